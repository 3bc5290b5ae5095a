#pragma once

// The correction is linear, so it takes mass from the light cell beside a strong jump. Without viscosity that cell soon
// fails, and is repaired. With it, conduction keeps the cell's pressure up and the step shrinks with its density, so it
// would drain for ever and never fail. In a viscous run, these two signs of draining count as failure too.

#include <algorithm>
#include <array>

#include <cesaro/space/kernel/pass.hpp>

namespace cesaro::detail {

/// Whether the rates would empty a cell of the row within `horizon`.
template <Number V>
[[gnu::noinline, gnu::flatten]] bool has_emptying_cell(SweptRow<ScalarOf<V>> swept, ScalarOf<V> horizon) {
  auto keeps_mass = V(0) == V(0);
  for (Index i = 0; i < swept.width; i += lane_count<V>) {
    const Index available = swept.width - i;
    const V density = load<V>(swept.cells + i, 1, available);
    keeps_mass = keeps_mass && multiply_add(V(horizon), load<V>(swept.rates + i, 1, available), density) > V(0);
  }
  return !all_lanes(keeps_mass);
}

/// Finds the cells of one row that a slow drain has hollowed out: along some axis, they have under a tenth of one
/// neighbour's density, and under three quarters of the other's. No resolved flow has such a cell.
template <Number V, int Dim>
class HollowCells {
 public:
  using Real = ScalarOf<V>;

  /// The halo must be that of `field`.
  HollowCells(const Block& band, const FieldView<Real, Dim>& field, const Halo<Real, Dim>& halo, Index row)
      : columns_{band.extent[0]}, own_{plane_of(field, 0).at(row, 0)} {
    const Cell start = band.cell_at(row, 0);
    for (int side = 0; side < 2 * Dim; ++side) {
      const int axis = side / 2;
      const Index upwards = axis == 0 ? columns_ : 1;
      const Cell next = shifted(start, axis, side % 2 == 0 ? -1 : upwards);
      const bool is_ghost = next[axis] < 0 || next[axis] == band.extent[axis];
      beside_[side] = is_ghost ? halo.ghost_row(next, axis, 0) : plane_of(field, 0).at(band.row_of(next), 0);
    }
  }

  /// Where, in the run of lanes from `column`, a cell is not hollow.
  [[nodiscard, gnu::always_inline]] auto are_filled(Index column) const {
    const Index available = columns_ - column;
    const V density = load<V>(own_ + column, 1, available);
    const auto is_filled_between = [&](const V& lower, const V& upper) {
      return density >= min(V(0.1) * max(lower, upper), V(0.75) * min(lower, upper));
    };
    auto filled = is_filled_between(along_x(column, -1), along_x(column, 1));
    for (int axis = 1; axis < Dim; ++axis) {
      filled = filled && is_filled_between(load<V>(beside_[2 * axis] + column, 1, available),
                                           load<V>(beside_[2 * axis + 1] + column, 1, available));
    }
    return filled;
  }

  [[nodiscard, gnu::noinline, gnu::flatten]] bool any_in(Index first, Index count) const {
    auto filled = V(0) == V(0);
    for (Index column = first; column < first + count; column += lane_count<V>) {
      filled = filled && are_filled(column);
    }
    return !all_lanes(filled);
  }

 private:
  /// The neighbours on one side. Lanes past the row's end repeat those of its last cell.
  [[nodiscard, gnu::always_inline]] V along_x(Index column, Index direction) const {
    if (column > 0 && column + lane_count<V> < columns_) [[likely]] {
      return load<V>(own_ + column + direction);
    }
    std::array<Real, lane_count<V>> lanes;
    for (Index lane = 0; lane < lane_count<V>; ++lane) {
      const Index next = std::min(column + lane, columns_ - 1) + direction;
      lanes[lane] = next < 0 || next == columns_ ? *beside_[next < 0 ? 0 : 1] : own_[next];
    }
    return load<V>(lanes.data());
  }

  Index columns_;
  const Real* own_;
  std::array<const Real*, 2 * static_cast<std::size_t>(Dim)> beside_;  // in x one ghost cell, and else a row
};

}  // namespace cesaro::detail
