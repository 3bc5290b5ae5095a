#pragma once

// The correction is linear, so it takes mass from the light cell beside a strong jump. Without viscosity that cell soon
// fails, and is repaired. With it, conduction keeps the cell's pressure up and the step shrinks with its density, so it
// would drain for ever and never fail. In a viscous run, these two signs of draining count as failure too.

#include <algorithm>
#include <vector>

#include <cesaro/engine/sweep/pass.hpp>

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
/// does, and errors in its momentum would run away with it. So a stage is repaired where it outruns the fastest signal
/// by more than gravity and the source explain.
template <Number V, int Dim>
[[gnu::always_inline]] inline auto is_slower(const State<V, Dim>& state, ScalarOf<V> signal) {
  V momentum = abs(state.momentum[0]);
  for (int axis = 1; axis < Dim; ++axis) {
    momentum = max(momentum, abs(state.momentum[axis]));
  }
  return momentum <= V(signal) * state.density;
}

/// The greatest |∂u/∂t| along any axis that a source gives to a cell of this rank's band.
template <std::floating_point Real, int Dim>
Real greatest_acceleration(const Source<Real, Dim>& source, const Grid<Real, Dim>& grid,
                           const FieldView<Real, Dim>& field, Real time) {
  std::vector<FluxRow<Real, Dim>> rows(2 * thread_count());
  std::vector<Real> of_rows(grid.rows());
  parallel_for(grid.rows(), [&](Index row, int thread) {
    Real* cells = rows[2 * thread].start();
    Real* rates = rows[2 * thread + 1].start();
    for (Index first = 0; first < grid.columns(); first += tile_columns<Dim>) {
      const Index width = std::min(tile_columns<Dim>, grid.columns() - first);
      for (Index i = 0; i < width; ++i) {
        store_state(cells + i, Frame<Dim>{}, load_state<Real>(field, row, first + i));
        store_state(rates + i, Frame<Dim>{}, State<Real, Dim>{});
      }
      row_function(source)(grid, {{first, 0, 0}, {width, 1, 1}}, row, time, cells, rates);
      for (Index i = 0; i < width; ++i) {
        const State<Real, Dim> state = load_state<Real>(cells + i, Frame<Dim>{});
        const State<Real, Dim> rate = load_state<Real>(rates + i, Frame<Dim>{});
        for (int axis = 0; axis < Dim; ++axis) {
          const Real force = rate.momentum[axis] - state.momentum[axis] / state.density * rate.density;
          of_rows[row] = std::max(of_rows[row], std::abs(force) / state.density);
        }
      }
    }
  });
  return *std::max_element(of_rows.begin(), of_rows.end());
}

}  // namespace cesaro::detail
