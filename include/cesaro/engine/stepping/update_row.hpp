#pragma once

// What is done with a row of 𝓛(U) while it is still in the cache.

#include <cesaro/engine/guards/undershoots.hpp>
#include <cesaro/engine/sweep/pass.hpp>

namespace cesaro::detail {

/// out = base + weight·(start + Δt·𝓛 − base). `start` is the row's own cells, unless a field is given.
template <Number V, int Dim>
[[gnu::noinline, gnu::flatten]] void update_row(const SweptRow<ScalarOf<V>>& row, ScalarOf<V> dt, ScalarOf<V> weight,
                                                const FieldView<ScalarOf<V>, Dim>& base,
                                                const FieldRef<ScalarOf<V>, Dim>& out, bool starts_at_base) {
  const SweptRow<ScalarOf<V>> swept = row;
#pragma GCC unroll 1
  for (int variable = 0; variable < variable_count<Dim>; ++variable) {
    const auto* old = plane_of(base, variable).at(swept.row, swept.first_column);
    const auto* start = starts_at_base ? old : swept.cells + variable * variable_pitch<Dim>;
    const auto* rates = swept.rates + variable * variable_pitch<Dim>;
    auto* updated = plane_of(out, variable).at(swept.row, swept.first_column);
    const auto update = [&](Index i, Index available) {
      V value = multiply_add(V(dt), load<V>(rates + i), load<V>(start + i, 1, available));
      if (weight != 1) {
        const V first = load<V>(old + i, 1, available);
        value = multiply_add(V(weight), value - first, first);
      }
      store_lanes(updated + i, 1, available, value);
    };
    Index i = 0;
#pragma GCC unroll 4
    for (; i + lane_count<V> <= swept.width; i += lane_count<V>) {
      update(i, lane_count<V>);
    }
    if (i < swept.width) {
      update(i, swept.width - i);
    }
  }
}

/// Sets the energy of `width` cells of a row from their density and momentum. Returns whether any is faster than
/// `speed`.
template <Number V, int Dim>
CESARO_DETAIL_ONE_COPY bool set_isentropic_energy(Isentrope<ScalarOf<V>> isentrope,
                                                  const FieldRef<ScalarOf<V>, Dim>& field, Index row,
                                                  Index first_column, Index width, ScalarOf<V> speed) {
  auto are_all_slower = V(0) == V(0);
  for (Index i = 0; i < width; i += lane_count<V>) {
    const auto place = [&](int variable) { return plane_of(field, variable).at(row, first_column + i); };
    const auto state = State<V, Dim>::generate([&](int variable) { return load<V>(place(variable), 1, width - i); });
    store_lanes(place(Dim + 1), 1, width - i, isentrope(state).energy);
    are_all_slower = are_all_slower && is_slower(state, speed);
  }
  return !all_lanes(are_all_slower);
}

}  // namespace cesaro::detail
