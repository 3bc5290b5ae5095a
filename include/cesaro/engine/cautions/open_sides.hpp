#pragma once

#include <array>
#include <cmath>
#include <optional>

#include <cesaro/core/detail/integrate.hpp>
#include <cesaro/problems/problem.hpp>

namespace cesaro::detail {

/// Integrals over the two layers of cells beside a side: ρ and p of the lower layer, ρ and p of the upper one, and the
/// momentum along the side's axis and the volume of both. All ranks call it.
template <std::floating_point Real, int Dim>
[[gnu::cold, gnu::noinline]] std::array<Real, 6> integrals_beside(int side, const IdealGas<Real>& gas,
                                                                  const Grid<Real, Dim>& grid,
                                                                  const FieldView<Real, Dim>& field) {
  const int axis = side / 2;
  const Index lower_layer = side % 2 == 0 ? 0 : grid.cells()[axis] - 2;
  return integrate<6, Real>(grid, [&](Index row, Index column) {
    std::array<Real, 6> terms{};
    const Index layer = grid.first_cell(axis) + grid.block().cell_at(row, column)[axis] - lower_layer;
    if (layer == 0 || layer == 1) {
      const Primitive<Real, Dim> flow = gas.primitive(load_state<Real>(field, row, column));
      terms[2 * layer] = flow.density;
      terms[2 * layer + 1] = flow.pressure;
      terms[4] = flow.density * flow.velocity[axis];
      terms[5] = 1;
    }
    return terms;
  });
}

/// A free side through which gas enters below the speed of sound, opposite a side that holds a state. Nothing then
/// fixes the flow that enters, and in 2-D and 3-D disturbances gain on each round between the two sides. At order 5,
/// noise grew tenfold in about five passages of the gas at Mach 0.3, and hardly at all at Mach 0.05. All ranks call it.
template <std::floating_point Real, int Dim>
[[gnu::cold]] std::optional<int> free_subsonic_inlet(const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid,
                                                     const FieldView<Real, Dim>& field) {
  for (int side = 0; side < 2 * Dim && Dim > 1; ++side) {
    const Boundary<Real, Dim>& opposite = problem.boundaries[side ^ 1];
    if (problem.boundaries[side].is_free() && opposite.is_open() && !opposite.is_free()) {
      const auto [lower_mass, lower_pressure, upper_mass, upper_pressure, momentum, volume] =
          integrals_beside(side, problem.gas, grid, field);
      const Real impedance =
          std::sqrt(problem.gas.gamma() * (lower_mass + upper_mass) * (lower_pressure + upper_pressure));
      const Real inward_mach = (side % 2 == 0 ? momentum : -momentum) / impedance;
      if (inward_mach > Real(0.02) && inward_mach < 1) {
        return side;
      }
    }
  }
  return std::nullopt;
}

}  // namespace cesaro::detail
