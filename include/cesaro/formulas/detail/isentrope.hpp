#pragma once

// The isentropic gas, p = Kρ^γ, needs no state and no flux of its own. After every stage its energy is set from its
// density and momentum, so the rates of those two depend on them alone.

#include <cmath>
#include <limits>

#include <cesaro/formulas/state.hpp>

namespace cesaro::detail {

template <std::floating_point Real>
struct Isentrope {
  Real gamma;
  Real log_constant;  ///< ln(K/(γ − 1))

  [[nodiscard]] Real constant() const { return (gamma - 1) * std::exp(log_constant); }

  /// The state with E = |m|²/(2ρ) + Kρ^γ/(γ − 1). It is admissible if ρ > 0, since near vacuum E keeps enough above
  /// the kinetic energy for the pressure to outlast rounding.
  template <Number V, int Dim>
  [[nodiscard, gnu::always_inline]] State<V, Dim> operator()(State<V, Dim> state) const {
    using Limits = std::numeric_limits<Real>;
    const V kinetic = V(0.5) * dot(state.momentum, state.momentum) / state.density;
    const V positive = select(state.density > V(0) && is_finite(state.density), state.density, V(1));
    const V internal = exp(multiply_add(V(gamma), log(positive), V(log_constant)));
    state.energy = kinetic + max(internal, multiply_add(V(16 * Limits::epsilon()), kinetic, V(Limits::min())));
    return state;
  }

  /// The rate of that E, from those of ρ and m: (γp/((γ − 1)ρ) − ½|u|²) ∂ρ/∂t + u·∂m/∂t.
  template <Number V, int Dim>
  [[nodiscard]] V energy_rate(const Primitive<V, Dim>& flow, const State<V, Dim>& rates) const {
    const V enthalpy = V(gamma / (gamma - 1)) * flow.pressure / flow.density;
    return (enthalpy - V(0.5) * dot(flow.velocity, flow.velocity)) * rates.density + dot(flow.velocity, rates.momentum);
  }
};

}  // namespace cesaro::detail
