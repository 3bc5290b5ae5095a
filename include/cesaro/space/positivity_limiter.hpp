#pragma once

#include <cesaro/flux/rusanov.hpp>
#include <cesaro/space/one_copy.hpp>
#include <cesaro/space/rows.hpp>

namespace cesaro::detail {

/// The second guard. Blends the flux h with the Rusanov flux of the cells A and B, just enough that A − κh and
/// B + κh keep half the density, and then half the pressure, that they would have with Rusanov's alone.
template <Number V, int Dim>
State<V, Dim> limit_flux(const IdealGas<ScalarOf<V>>& gas, const State<V, Dim>& a, const State<V, Dim>& b,
                         const V& kappa, State<V, Dim> h) {
  const FaceValue<V, Dim> left{gas, a};
  const FaceValue<V, Dim> right{gas, b};
  const State<V, Dim> low = Rusanov{}(Face<V, Dim>{left, right, {gas, left, right}, gas, 1});

  auto finite = is_finite(h[0]);
  for (int i = 1; i < h.size; ++i) {
    finite = finite && is_finite(h[i]);
  }
  h = select(finite, h, low);

  const auto keep_half_of = [&](const auto& quantity) {
    const auto share = [&](const State<V, Dim>& cell, const V& factor) {
      const V safe = quantity(cell + factor * low);
      const V wanted = quantity(cell + factor * h);
      const V t = V(0.5) * safe / (safe - wanted);
      return select(wanted >= V(0.5) * safe, V(1), select(t > V(0), t, V(0)));
    };
    const V t = min(share(a, -kappa), share(b, kappa));
    h = select(t < V(1), low + t * (h - low), h);
  };
  keep_half_of([](const State<V, Dim>& state) { return state.density; });
  keep_half_of([&](const State<V, Dim>& state) { return gas.primitive(state).pressure; });
  return h;
}

template <Number V, int Dim>
CESARO_DETAIL_ONE_COPY void limit_row(IdealGas<ScalarOf<V>> gas, const ScalarOf<V>* left, const ScalarOf<V>* right,
                                      Frame<Dim> frame, Index faces, ScalarOf<V> kappa, ScalarOf<V>* fluxes) {
  for (Index i = 0; i < faces; i += lane_count<V>) {
    const State<V, Dim> a = load_state<V>(left + i, frame);
    const State<V, Dim> b = load_state<V>(right + i, frame);
    store_state(fluxes + i, frame, limit_flux(gas, a, b, V(kappa), load_state<V>(fluxes + i, frame)));
  }
}

}  // namespace cesaro::detail
