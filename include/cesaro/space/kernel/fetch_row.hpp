#pragma once

// From a field and its halo to a row of the sweep.

#include <algorithm>
#include <array>

#include <cesaro/space/kernel/halo.hpp>
#include <cesaro/space/kernel/rows.hpp>

namespace cesaro::detail {

/// Copies `width` cells from `start`, with `ghosts` more at each end where the halo has them: beyond the band in y or
/// z, only with its edges, and beyond it in both, never.
template <std::floating_point Real, int Dim>
void fetch_row(const FieldView<Real, Dim>& field, const Halo<Real, Dim>& halo, const Block& band, const Cell& start,
               Index width, Index ghosts, Real* cells) {
  for (int axis = Dim - 1; axis > 0; --axis) {
    if (start[axis] >= 0 && start[axis] < band.extent[axis]) {
      continue;
    }
    if (const Halo<Real, Dim>* edge = halo.edge_at(start, axis)) {
      Block layer = band;
      layer.extent[axis] = 1;
      fetch_row(halo.layer_at(start, axis), *edge, layer, shifted(start, axis, -start[axis]), width, ghosts, cells);
      return;
    }
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      std::copy_n(halo.ghost_row(start, axis, variable), width, cells + variable * variable_pitch<Dim>);
    }
    return;
  }
  const Index row = band.row_of(start);
  const Index begin = start[0] - ghosts;
  const Index end = start[0] + width + ghosts;
  const Index inner_begin = std::max(begin, Index{0});
  const Index inner_end = std::min(end, field.columns());
  for (int variable = 0; variable < variable_count<Dim>; ++variable) {
    const auto to = [&](Index column) { return cells + variable * variable_pitch<Dim> + (column - start[0]); };
    const auto& plane = plane_of(field, variable);
    if (plane.column_stride == 1) {
      std::copy_n(plane.at(row, inner_begin), inner_end - inner_begin, to(inner_begin));
    } else {
      for (Index column = inner_begin; column < inner_end; ++column) {
        *to(column) = *plane.at(row, column);
      }
    }
    for (Index column = begin; column < inner_begin; ++column) {
      *to(column) = halo.layer(0, -1 - column, variable)[row];
    }
    for (Index column = inner_end; column < end; ++column) {
      *to(column) = halo.layer(1, column - inner_end, variable)[row];
    }
  }
}

/// The rows of the sweep are relative to the gas's Reference, and so is every constant in every policy.
template <std::floating_point Real, int Dim>
struct Units {
  bool are_ones;
  Real speed;
  State<Real, Dim> inverse;

  /// Turns a difference of relative fluxes along an axis into a rate in the user's units.
  std::array<Point<Real, Dim>, variable_count<Dim>> rate_per_difference;

  Units(const Grid<Real, Dim>& grid, const Reference& reference)
      : are_ones{reference == Reference{}}, speed{static_cast<Real>(reference.speed())} {
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      const auto unit = static_cast<Real>(variable > Dim ? reference.pressure
                                                         : reference.density * (variable > 0 ? reference.speed() : 1));
      inverse[variable] = 1 / unit;
      for (int axis = 0; axis < Dim; ++axis) {
        rate_per_difference[variable][axis] = unit * speed / grid.spacing(axis);
      }
    }
  }

  void make_relative(Real* cells, Index count) const {
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      Eigen::Map<Eigen::Array<Real, Eigen::Dynamic, 1>>{cells + variable * variable_pitch<Dim>, count} *=
          inverse[variable];
    }
  }
};

}  // namespace cesaro::detail
