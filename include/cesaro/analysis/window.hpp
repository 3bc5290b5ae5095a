#pragma once

#include <algorithm>
#include <cmath>

#include <cesaro/core/grid.hpp>

namespace cesaro {
namespace detail {

struct CellRange {
  Index begin = 0;
  Index end = 0;

  [[nodiscard]] Index size() const { return end - begin; }
};

/// The cells along an axis whose centres lie in the window, counted over the whole grid.
template <std::floating_point Real, int Dim>
CellRange cells_within(const Grid<Real, Dim>& grid, const Box<Real, Dim>& window, int axis) {
  const Real lower = window.lower[axis];
  const Real upper = window.upper[axis];
  require(lower < upper, "a window must have positive length, but runs from ", lower, " to ", upper);
  require(lower >= grid.domain().lower[axis] && upper <= grid.domain().upper[axis], "a window runs from ", lower,
          " to ", upper, " in ", "xyz"[axis], ", outside the domain, which runs from ", grid.domain().lower[axis],
          " to ", grid.domain().upper[axis]);
  CellRange range;
  while (range.begin < grid.cells()[axis] && grid.coordinate(axis, range.begin) < lower) {
    ++range.begin;
  }
  range.end = range.begin;
  while (range.end < grid.cells()[axis] && grid.coordinate(axis, range.end) <= upper) {
    ++range.end;
  }
  return range;
}

}  // namespace detail

/// `window`, grown about its centre along each axis on which it holds under `least_cells` cells. It then ends on cell
/// faces, and is shifted or cut where it would leave the domain.
template <std::floating_point Real, int Dim>
Box<Real, Dim> grown_window(const Grid<Real, Dim>& grid, Box<Real, Dim> window, Index least_cells = 10) {
  const Box<Real, Dim>& domain = grid.domain();
  for (int axis = 0; axis < Dim; ++axis) {
    const Index count = std::min(least_cells, grid.cells()[axis]);
    if (detail::cells_within(grid, window, axis).size() >= count) {
      continue;
    }
    const Real centre = ((window.lower[axis] + window.upper[axis]) / 2 - domain.lower[axis]) / grid.spacing(axis);
    const Index nearest = std::llround(centre - static_cast<Real>(count) / 2);
    const Index first = std::clamp(nearest, Index{0}, grid.cells()[axis] - count);
    const auto face = [&](Index index) {
      return std::min(domain.lower[axis] + static_cast<Real>(index) * grid.spacing(axis), domain.upper[axis]);
    };
    window.lower[axis] = face(first);
    window.upper[axis] = face(first + count);
  }
  return window;
}

}  // namespace cesaro
