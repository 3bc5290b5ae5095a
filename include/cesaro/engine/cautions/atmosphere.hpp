#pragma once

// No scheme here balances gravity exactly, so an atmosphere at rest drifts. This estimates by how much, from the two
// layers of cells beside each side that gravity is normal to.

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <cesaro/engine/cautions/open_sides.hpp>
#include <cesaro/problems/problem.hpp>

namespace cesaro::detail {

/// Gas beside one side, whose weight its pressure carries. H = T/|g| is its scale height.
struct Stratification {
  double cell_heights;      ///< Δx/H
  double crossing_rate;     ///< c/H
  double temperature_step;  ///< |ΔT|/T from one cell to the next
  double mixing_rate;       ///< μ/(ρΔx²)
};

/// Nothing if the gas there is not within half its weight of a balance.
template <std::floating_point Real, int Dim>
std::optional<Stratification> stratification_at(int side, const Problem<Real, Dim>& problem,
                                                const Grid<Real, Dim>& grid, const FieldView<Real, Dim>& field) {
  const int axis = side / 2;
  if (problem.gravity[axis] == 0 || grid.cells()[axis] < 2 || problem.boundaries[side].is_periodic) {
    return std::nullopt;
  }
  const auto [lower_mass, lower_pressure, upper_mass, upper_pressure, momentum, volume] =
      integrals_beside(side, problem.gas, grid, field);
  const Real spacing = grid.spacing(axis);
  const Real temperature = (lower_pressure + upper_pressure) / (lower_mass + upper_mass);
  const Real signed_heights = problem.gravity[axis] * spacing / temperature;
  if (!is_hydrostatic(lower_pressure, upper_pressure, signed_heights)) {
    return std::nullopt;
  }
  return Stratification{
      static_cast<double>(std::abs(signed_heights)),
      static_cast<double>(std::sqrt(problem.gas.gamma() * temperature) * std::abs(signed_heights) / spacing),
      static_cast<double>(std::abs(upper_pressure / upper_mass - lower_pressure / lower_mass) / temperature),
      problem.viscosity.mu * static_cast<double>(volume / ((lower_mass + upper_mass) * spacing * spacing))};
}

/// The relative change of T to be expected by a time, to within a factor of about 3. The constants were fitted to
/// columns at rest between walls, with LDCU.
struct Drift {
  double rate = 0;         ///< from the truncation error within the gas, which adds up in proportion to the time
  double at_wall = 0;      ///< from the kink in T at a mirroring wall, which grows as the root of the time
  double mixing_rate = 0;  ///< conduction smooths that kink away, once it has crossed a cell

  [[nodiscard]] double by(double time) const {
    return rate * time + (mixing_rate * time < 1 ? at_wall * std::sqrt(time) : 0);
  }

  void include(const Stratification& gas, int order, bool mirrors_temperature) {
    // On a smooth profile, face values of odd order r differ by C(r − 1, (r − 1)/2) (Δx/H)^r/4^(r − 1). Minmod's do
    // as those of order 3.
    double jump = gas.cell_heights;
    for (int r = 3; r <= order + 1 - order % 2; r += 2) {
      jump *= gas.cell_heights * gas.cell_heights * (r - 2) / (4 * (r - 1));
    }
    rate = std::max(rate, 3 * jump * gas.crossing_rate);
    const double kink_drift = gas.temperature_step * std::sqrt(gas.crossing_rate) / (order < 5 ? 4 : 12);
    if (mirrors_temperature && kink_drift > at_wall) {
      at_wall = kink_drift;
      mixing_rate = gas.mixing_rate;
    }
  }
};

struct Atmosphere {
  Drift drift{};
  std::optional<int> free_side{};  ///< one that must carry the gas's weight or pressure, and cannot
};

/// All ranks call it.
template <std::floating_point Real, int Dim>
[[gnu::cold]] Atmosphere atmosphere_of(const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid,
                                       const FieldView<Real, Dim>& field, int order) {
  Atmosphere atmosphere;
  for (int side = 0; side < 2 * Dim; ++side) {
    const Boundary<Real, Dim>& boundary = problem.boundaries[side];
    if (const std::optional<Stratification> gas = stratification_at(side, problem, grid, field)) {
      atmosphere.drift.include(*gas, order, boundary.has_wall() && !boundary.wall_temperature && !problem.isentropic);
      if (boundary.is_free()) {
        atmosphere.free_side = side;
      }
    }
  }
  return atmosphere;
}

}  // namespace cesaro::detail
