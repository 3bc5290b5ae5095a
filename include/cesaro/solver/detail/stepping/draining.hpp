#pragma once

// The correction is linear, so it takes mass from the light cell beside a strong jump. Without viscosity that cell soon
// fails, and is repaired. With it, conduction keeps the cell's pressure up and the step shrinks with its density, so it
// would drain for ever and never fail. In a viscous run, these two signs of draining count as failure too.

#include <cesaro/space/kernel/pass.hpp>

namespace cesaro::detail {

/// Whether the rates would empty a cell of the row within `horizon`.
template <Number V>
[[gnu::noinline, gnu::flatten]] bool has_emptying_cell(const SweptRow<ScalarOf<V>>& swept, ScalarOf<V> horizon) {
  auto keeps_mass = V(0) == V(0);
  for (Index i = 0; i < swept.width; i += lane_count<V>) {
    const V density = multiply_add(V(horizon), load<V>(swept.rates + i), load<V>(swept.cells + i));
    keeps_mass = keeps_mass && (density > V(0) || lanes_from<V>(swept.width - i));
  }
  return !all_lanes(keeps_mass);
}

/// Where, in the run of lanes from `i`, a cell has not been hollowed out by a slow drain. A hollow cell has, along some
/// axis, under a tenth of one neighbour's density and under three quarters of the other's. No resolved flow has one.
template <Number V, int Dim>
[[gnu::always_inline]] inline auto are_filled(const SweptRow<ScalarOf<V>>& swept, Index i) {
  const auto density_in = [&](const ScalarOf<V>* row) { return load<V>(row + i); };
  auto filled = V(0) == V(0);
#pragma GCC unroll 4
  for (int axis = 0; axis < Dim; ++axis) {
    const V lower = density_in(swept.density.beside[2 * axis]);
    const V upper = density_in(swept.density.beside[2 * axis + 1]);
    filled = filled && density_in(swept.density.own) >= min(V(0.1) * max(lower, upper), V(0.75) * min(lower, upper));
  }
  return filled || lanes_from<V>(swept.width - i);
}

template <Number V, int Dim>
[[gnu::noinline, gnu::flatten]] bool has_hollow_cell(const SweptRow<ScalarOf<V>>& swept) {
  auto filled = V(0) == V(0);
  for (Index i = 0; i < swept.width; i += lane_count<V>) {
    filled = filled && are_filled<V, Dim>(swept, i);
  }
  return !all_lanes(filled);
}

/// In the full equations, a positive pressure bounds the speed of a cell that drains. In the isentropic ones nothing
/// does, and errors in its momentum would run away with it. So a stage is repaired where it outruns the fastest signal.
template <Number V, int Dim>
[[gnu::always_inline]] inline auto is_slower(const State<V, Dim>& state, ScalarOf<V> signal) {
  V momentum = abs(state.momentum[0]);
  for (int axis = 1; axis < Dim; ++axis) {
    momentum = max(momentum, abs(state.momentum[axis]));
  }
  return momentum <= V(signal) * state.density;
}

}  // namespace cesaro::detail
