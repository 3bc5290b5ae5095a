#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <cesaro/core/grid.hpp>
#include <cesaro/core/lanes.hpp>
#include <cesaro/core/plane.hpp>
#include <cesaro/core/threads.hpp>

namespace cesaro::detail {

/// Calls `work(row, column)` for each run of lanes in this rank's band, on all threads.
template <std::floating_point Real, int Dim, std::invocable<Index, Index> Work>
void for_each_lanes(const Grid<Real, Dim>& grid, const Work& work) {
  parallel_for(grid.rows(), [&](Index row, int /*thread*/) {
    for (Index column = 0; column < grid.columns(); column += lane_count<Lanes<Real>>) {
      work(row, column);
    }
  });
}

/// The plane of `value(row, column)`, which returns lanes.
template <std::floating_point Real, int Dim, std::invocable<Index, Index> Value>
Plane<Real> tabulate(const Grid<Real, Dim>& grid, const Value& value) {
  Plane<Real> table(grid.rows(), grid.columns());
  const auto plane = strided<Dim>(table);
  for_each_lanes(grid, [&](Index row, Index column) { plane.store(row, column, value(row, column)); });
  return table;
}

/// Cell sums of `Count` integrands, which `integrands(row, column)` returns as an array of `V`.
/// Rows are summed alone and then in their order, so the bits depend on neither threads nor ranks.
template <std::size_t Count, Number V, std::floating_point Real, int Dim, std::invocable<Index, Index> Integrands>
std::array<Real, Count> integrate(const Grid<Real, Dim>& grid, const Integrands& integrands) {
  using Sums = std::array<long double, Count>;
  std::vector<Sums> row_sums(grid.rows());
  parallel_for(grid.rows(), [&](Index row, int /*thread*/) {
    Sums sums{};
    std::array<V, Count> lanes;
    lanes.fill(V(0));
    const auto add_lanes = [&](const std::array<V, Count>& values, Index used) {
      for (std::size_t k = 0; k < Count; ++k) {
        const auto terms = unpack(values[k]);
        for (Index lane = 0; lane < used; ++lane) {
          sums[k] += terms[lane];
        }
      }
    };
    for (Index column = 0; column < grid.columns(); column += lane_count<V>) {
      const std::array<V, Count> values = integrands(row, column);
      if (grid.columns() - column < lane_count<V>) {
        add_lanes(values, grid.columns() - column);
        break;
      }
      for (std::size_t k = 0; k < Count; ++k) {
        lanes[k] += values[k];
      }
    }
    add_lanes(lanes, lane_count<V>);
    row_sums[row] = sums;
  });

  const auto all_rows = grid.communicator().concatenate(std::move(row_sums));
  std::array<Real, Count> integrals{};
  for (std::size_t k = 0; k < Count; ++k) {
    long double total = 0;
    for (const Sums& sums : all_rows) {
      total += sums[k];
    }
    integrals[k] = static_cast<Real>(total * grid.cell_volume());
  }
  return integrals;
}

}  // namespace cesaro::detail
