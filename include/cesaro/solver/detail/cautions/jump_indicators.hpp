#pragma once

// The features of a field at which some schemes are known to go wrong, found from pairs of neighbouring cells.

#include <algorithm>
#include <array>
#include <cmath>

#include <cesaro/euler/ideal_gas.hpp>
#include <cesaro/space/kernel/halo.hpp>

namespace cesaro::detail {

struct JumpIndicators {
  double contact = 1;          ///< the greatest ratio of densities at nearly equal pressure
  double resting_contact = 1;  ///< the greatest such ratio where hardly any gas crosses the face
  bool has_aligned_shock = false;

  void merge(const JumpIndicators& other) {
    contact = std::max(contact, other.contact);
    resting_contact = std::max(resting_contact, other.resting_contact);
    has_aligned_shock = has_aligned_shock || other.has_aligned_shock;
  }

  template <std::floating_point Real, int Dim>
  void add(const IdealGas<Real>& gas, const Primitive<Real, Dim>& lower, const Primitive<Real, Dim>& upper, int axis) {
    const auto ratio = [](Real a, Real b) { return static_cast<double>(std::max(a, b) / std::min(a, b)); };
    const Real slower_sound = std::min(gas.sound_speed(lower), gas.sound_speed(upper));
    if (ratio(lower.pressure, upper.pressure) < 1.25) {
      contact = std::max(contact, ratio(lower.density, upper.density));
      if (std::abs(lower.velocity[axis] + upper.velocity[axis]) / 2 < Real(0.1) * slower_sound) {
        resting_contact = std::max(resting_contact, ratio(lower.density, upper.density));
      }
    }
    // A shock changes only the velocity normal to it. These bounds are those of a shock of about Mach 2.
    const Real compression = lower.velocity[axis] - upper.velocity[axis];
    bool is_aligned = Dim > 1;
    for (int other = 0; other < Dim; ++other) {
      is_aligned &= other == axis || std::abs(lower.velocity[other] - upper.velocity[other]) < Real(0.2) * compression;
    }
    has_aligned_shock |=
        is_aligned && compression > Real(1.2) * slower_sound && ratio(lower.pressure, upper.pressure) > 4;
  }
};

/// Measures the jumps between the cells of one row and their lower neighbours, and to the ghost cells beyond the band's
/// upper sides.
template <std::floating_point Real, int Dim>
JumpIndicators jump_indicators_of_row(const Grid<Real, Dim>& grid, const IdealGas<Real>& gas,
                                      const FieldView<Real, Dim>& field, const Halo<Real, Dim>& halo, Index row) {
  using Cells = std::array<const Real*, variable_count<Dim>>;
  const Block& band = grid.block();
  const auto cells_from = [&](const Cell& cell, int axis) {
    const bool is_ghost = cell[axis] < 0 || cell[axis] == band.extent[axis];
    Cells cells;
    for (int i = 0; i < variable_count<Dim>; ++i) {
      cells[i] = is_ghost ? halo.ghost_row(cell, axis, i) : plane_of(field, i).at(band.row_of(cell), cell[0]);
    }
    return cells;
  };
  JumpIndicators jump_indicators;
  const auto add_faces = [&](const Cell& start, int axis, Index faces) {
    // The jump to the ghost cell of an isothermal wall only stands for the wall's temperature.
    const auto is_isothermal = [&](int side) { return halo.is_outer(side) && halo.boundary(side).wall_temperature; };
    if ((start[axis] == 0 && is_isothermal(2 * axis)) ||
        (start[axis] == band.extent[axis] && is_isothermal(2 * axis + 1))) {
      return;
    }
    const Cells lower = cells_from(shifted(start, axis, -1), axis);
    const Cells upper = cells_from(start, axis);
    for (Index k = 0; k < faces; ++k) {
      const auto jumps = [&](int i) {
        return std::max(lower[i][k], upper[i][k]) > 2 * std::min(lower[i][k], upper[i][k]);
      };
      // Order 1 spreads a shock's rise in density over several cells, but the energy still jumps at its foot.
      if (jumps(0) || jumps(Dim + 1)) [[unlikely]] {
        const auto flow = [&](const Cells& cells) {
          return gas.primitive(State<Real, Dim>::generate([&](int i) { return cells[i][k]; }));
        };
        jump_indicators.add(gas, flow(lower), flow(upper), axis);
      }
    }
  };
  const Cell start = band.cell_at(row, 0);
  add_faces(start, 0, 1);
  add_faces(shifted(start, 0, 1), 0, band.extent[0] - 1);
  add_faces(shifted(start, 0, band.extent[0]), 0, 1);
  for (int axis = 1; axis < Dim; ++axis) {
    add_faces(start, axis, band.extent[0]);
    if (start[axis] + 1 == band.extent[axis]) {
      add_faces(shifted(start, axis, 1), axis, band.extent[0]);
    }
  }
  return jump_indicators;
}

}  // namespace cesaro::detail
