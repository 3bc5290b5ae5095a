#pragma once

// A policy must give each lane what it would give that lane alone. One that branches on `any` or `all` of its lanes
// compiles, but does not. So each is tried before its first use: on lanes of unrelated cases, and on each case alone.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include <cesaro/core/detail/random.hpp>
#include <cesaro/space/kernel/row_kernels.hpp>
#include <cesaro/space/source.hpp>

namespace cesaro::detail {

template <Number V, int Dim>
using LaneResults = std::array<State<ScalarOf<V>, Dim>, lane_count<V>>;

template <Number V, int Dim>
LaneResults<V, Dim> first_lanes_of(const ScalarOf<V>* row) {
  LaneResults<V, Dim> results;
  for (Index lane = 0; lane < lane_count<V>; ++lane) {
    results[lane] = load_state<ScalarOf<V>>(row + lane, Frame<Dim>{});
  }
  return results;
}

/// The bound is loose, since a short cut that a policy takes when all lanes agree may round differently.
template <std::floating_point Real, int Dim>
bool differ_beyond_rounding(const State<Real, Dim>& a, const State<Real, Dim>& b) {
  Real size = 0;
  Real difference = 0;
  for (int i = 0; i < a.size; ++i) {
    if (std::isnan(a[i]) != std::isnan(b[i])) {
      return true;
    }
    size = std::max(size, std::abs(a[i]));
    difference = std::max(difference, std::abs(a[i] - b[i]));
  }
  return difference > std::sqrt(std::numeric_limits<Real>::epsilon()) * size;
}

/// `results_of(first, step)` runs a policy with the case `first + lane·step` in each lane, where `step` is 1 or 0.
template <Number V, int Dim, std::invocable<Index, Index> ResultsOf>
bool mixes_lanes(Index cases, const ResultsOf& results_of) {
  try {
    for (Index first = 0; first < cases && lane_count<V> != 1; first += lane_count<V>) {
      const LaneResults<V, Dim> together = results_of(first, 1);
      for (Index lane = 0; lane < std::min(lane_count<V>, cases - first); ++lane) {
        if (differ_beyond_rounding(together[lane], results_of(first + lane, 0)[0])) {
          // A policy that does not even repeat itself, such as a random forcing, cannot be judged.
          return !differ_beyond_rounding(together[lane], results_of(first, 1)[lane]);
        }
      }
    }
  } catch (...) {
    // The policy may refuse made-up states. If it throws on real ones too, the first step reports that.
    return false;
  }
  return false;
}

inline void require_lanes_apart(bool are_mixed, const char* policy) {
  require(!are_mixed, policy,
          " gives a cell a result that depends on the cells in the other vector lanes, as a branch ",
          "on lanes does. Write select(condition, a, b), min or max in place of if, ?:, std::min, any or all");
}

/// A state whose ρ and p are within the factor e^spread of those `around`, and whose velocity is within 2·spread·√T.
template <std::floating_point Real, int Dim>
Primitive<Real, Dim> scattered(Primitive<Real, Dim> around, double spread, const RandomKey& key) {
  const auto noise = [&](int label) { return static_cast<Real>(spread * (2 * key[label].uniform() - 1)); };
  for (int axis = 0; axis < Dim; ++axis) {
    around.velocity[axis] += 2 * noise(axis) * std::sqrt(around.pressure / around.density);
  }
  around.density *= std::exp(noise(Dim));
  around.pressure *= std::exp(noise(Dim + 1));
  return around;
}

/// The cases are stencils of cells from smooth to rough, at speeds of both signs that are below and above sound's.
template <Number V, int Dim>
void try_scheme_on_lanes(const RowKernels<ScalarOf<V>, Dim>& kernels, const IdealGas<ScalarOf<V>>& gas) {
  using Real = ScalarOf<V>;
  constexpr Index cases = 64;
  constexpr Index run = lane_count<V>;
  const Index length = std::max({2 * kernels.radius, 2 * kernels.correction_radius + 1, 2 * kernels.hybrid.radius});
  std::vector<State<Real, Dim>> states;
  for (Index number = 0; number < cases; ++number) {
    const RandomKey key = RandomKey{1}[number];
    const Primitive<Real, Dim> mean = scattered(Primitive<Real, Dim>{1, {}, 1}, 1.5, key[-1]);
    const double roughness = std::pow(0.01, key[-2].uniform());
    for (Index k = 0; k < length; ++k) {
      states.push_back(gas.conserved(scattered(mean, roughness, key[k])));
    }
  }

  // The stencil's cells lie one after another in one row, with a run of lanes each, and go on in the next when it is
  // full.
  constexpr Index runs_in_row = tile_columns<Dim> / run;
  std::vector<CellRow<Real, Dim>> rows((length + runs_in_row - 1) / runs_in_row);
  std::vector<FluxRow<Real, Dim>> out(1);
  std::vector<Real*> stencil;
  for (Index k = 0; k < length; ++k) {
    stencil.push_back(rows[k / runs_in_row].start() + k % runs_in_row * run);
  }
  const std::array<Index, 1> one_run{0};
  const auto lay_out = [&](Index first, Index step) {
    for (Index k = 0; k < length; ++k) {
      for (Index lane = 0; lane < run; ++lane) {
        store_state(stencil[k] + lane, Frame<Dim>{}, states[(first + lane * step) * length + k]);
      }
      add_primitives<V, Dim>(gas, true, false, stencil[k], run);
    }
  };
  const auto two_point = [&](Index first, Index step) {
    lay_out(first, step);
    Real* fluxes = out[0].start();
    const std::array<Real*, 2> edges{fluxes + run, fluxes + 2 * run};
    if (kernels.edges) {
      kernels.edges(stencil.data(), one_run, fluxes, edges[0]);
      kernels.edges(stencil.data() + 1, one_run, edges[1], fluxes);
    }
    kernels.two_point({stencil.data(), {}, one_run, fluxes, gas, true, {one_run.data()}, {edges[0], edges[1]}});
    return first_lanes_of<V, Dim>(fluxes);
  };
  const auto corrected = [&](Index first, Index step) {
    lay_out(first, step);
    kernels.correct(stencil.data(), one_run);
    return first_lanes_of<V, Dim>(stencil[0]);
  };
  const auto central = [&](Index first, Index step) {
    lay_out(first, step);
    Real* fluxes = out[0].start();
    std::fill_n(fluxes + run, run, Real(0));
    kernels.hybrid.fluxes(
        {{stencil.data(), {}, one_run, fluxes, gas, true, {one_run.data()}}, fluxes + run, {}, false});
    return first_lanes_of<V, Dim>(fluxes);
  };
  const auto marks = [&](Index first, Index step) {
    lay_out(first, step);
    SensorRow<Real, Dim> row{{}, {}, {}, one_run, gas, false, out[0].start() + 3 * run};
    row.lines.fill(stencil.data());
    row.spacing.fill(1);
    kernels.hybrid.sense(row);
    return first_lanes_of<V, Dim>(row.marks);
  };
  require_lanes_apart(kernels.hybrid && mixes_lanes<V, Dim>(cases, central), "the split flux");
  require_lanes_apart(kernels.hybrid && mixes_lanes<V, Dim>(cases, marks), "the sensor");
  require_lanes_apart(mixes_lanes<V, Dim>(cases, two_point), "the flux or the reconstruction");
  require_lanes_apart(kernels.correct && mixes_lanes<V, Dim>(cases, corrected), "the correction");
}

/// The cases are the cells of the field's middle row, scattered about their states so that they differ.
template <Number V, int Dim>
void try_source_on_lanes(const Source<ScalarOf<V>, Dim>& source, const Grid<ScalarOf<V>, Dim>& grid,
                         const IdealGas<ScalarOf<V>>& gas, const FieldView<ScalarOf<V>, Dim>& field, ScalarOf<V> time) {
  using Real = ScalarOf<V>;
  const Index row = grid.rows() / 2;
  std::vector<FluxRow<Real, Dim>> rows(2);
  Real* cells = rows[0].start();
  Real* rates = rows[1].start();
  const auto terms = [&](Index first, Index step) {
    const Index width = step == 0 ? 1 : std::min(lane_count<V>, grid.columns() - first);
    for (Index lane = 0; lane < lane_count<V>; ++lane) {
      const Index column = first + std::min(lane, width - 1);
      const Primitive<Real, Dim> flow = gas.primitive(load_state<Real>(field, row, column));
      store_state(cells + lane, Frame<Dim>{}, gas.conserved(scattered(flow, 0.2, RandomKey{2}[column])));
      store_state(rates + lane, Frame<Dim>{}, State<Real, Dim>{});
    }
    row_function(source)(grid, {{first, 0, 0}, {width, 1, 1}}, row, time, cells, rates);
    return first_lanes_of<V, Dim>(rates);
  };
  require_lanes_apart(mixes_lanes<V, Dim>(grid.columns(), terms), "the source");
}

}  // namespace cesaro::detail
