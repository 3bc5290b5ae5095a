#pragma once

// What the sweep is given, and what it hands back.

#include <array>
#include <functional>
#include <optional>

#include <cesaro/engine/guards/troubled_cells.hpp>
#include <cesaro/engine/sweep/fetch_row.hpp>
#include <cesaro/engine/sweep/layers.hpp>
#include <cesaro/euler/detail/isentrope.hpp>
#include <cesaro/formulas/viscosity.hpp>
#include <cesaro/operator/kernels/row_kernels.hpp>
#include <cesaro/space/source.hpp>

namespace cesaro {

template <std::floating_point Real, int Dim>
struct Problem;

}  // namespace cesaro

namespace cesaro::detail {

/// The equations and their boundaries.
template <std::floating_point Real, int Dim>
struct Physics {
  IdealGas<Real> gas;
  Boundaries<Real, Dim> boundaries;
  Source<Real, Dim> source{};
  Viscosity viscosity{};
  Point<Real, Dim> gravity{};
  bool is_isentropic = false;

  [[nodiscard]] bool has_gravity() const { return gravity != Point<Real, Dim>{}; }
};

/// The one way from a Problem to the sweep, for a Solver and for a SemiDiscrete.
template <std::floating_point Real, int Dim>
Physics<Real, Dim> physics_of(const Problem<Real, Dim>& problem) {
  return {problem.gas, problem.boundaries, problem.source, problem.viscosity, problem.gravity, problem.isentropic};
}

/// The relative densities of a row, and of the neighbours on the two sides along each axis. The neighbours hold only in
/// a viscous pass.
template <std::floating_point Real>
struct RowDensities {
  const Real* own = nullptr;
  std::array<const Real*, 6> beside{};
};

/// One row of a tile, as the sweep hands it over: U and 𝓛(U), each variable `variable_pitch` after the last.
template <std::floating_point Real>
struct SweptRow {
  Index row;
  Index first_column;
  Index width;
  const Real* cells;
  const Real* rates;
  int thread;
  RowDensities<Real> density{};
};

/// What is asked of one pass over a field.
template <std::floating_point Real, int Dim>
struct Pass {
  const RowKernels<Real, Dim>& kernels;
  FieldView<Real, Dim> field;
  Real time;
  std::function<void(const SweptRow<Real>&)> sink;
  std::array<FieldView<Real, Dim>, 2> sink_fields;  ///< those that the sink will touch
  Real limited_dt = 0;                              ///< if positive, a forward Euler step of it is kept admissible
  Real density_horizon = 0;  ///< the density is then kept positive over this time too, if it is longer
  const TroubledCells* flags = nullptr;
};

/// What all passes share.
template <std::floating_point Real, int Dim>
struct SweepSetting {
  Grid<Real, Dim> grid;
  Physics<Real, Dim> physics;
  Halo<Real, Dim> halo;
  bool guards;
  IdealGas<Real> relative_gas{physics.gas.gamma()};  ///< with a reference of 1, as the rows have
  Units<Real, Dim> units{grid, physics.gas.reference()};
  LayerShape<Real, Dim> shape{grid.block(), halo.width()};
  Transport<Real> transport{};
  std::optional<Isentrope<Real>> isentrope{};
  std::array<bool, 6> has_wall{};  ///< for each side of the band
};

}  // namespace cesaro::detail
