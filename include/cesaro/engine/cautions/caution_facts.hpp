#pragma once

// What a solver tells its CautionMonitor: about the start of the run, about each step, and about the guards.

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/core/detail/names.hpp>
#include <cesaro/engine/cautions/atmosphere.hpp>
#include <cesaro/operator/detail/stable_limits.hpp>
#include <cesaro/problems/problem.hpp>

namespace cesaro::detail {

/// What is known of a step before it is taken.
struct StepFacts {
  double courant = 0;            ///< Δt Σ_axes (|u| + c)/Δx
  double cfl = 0;                ///< Δt max_axes (|u| + c)/Δx
  double central = 0;            ///< Δt times FieldExtrema::central_rate
  double central_damping = 0;    ///< Δt times FieldExtrema::damping_rate
  double flux_diffusion = 0;     ///< Δt times the rate of the flux's own viscosity
  double viscous_diffusion = 0;  ///< Δt D
  double source = 0;             ///< Δt times the source's rate
  double ratio = 1;              ///< see Solver::step_ratio
  double steps_left = 0;         ///< at this length, to the problem's end time
  bool is_fixed = false;
  bool is_upwind = true;  ///< false for a hybrid with so few rough faces that their limit does not count

  /// About how many times shorter the gas's viscosity makes the step than the waves and the flux would.
  [[nodiscard]] double viscous_slowdown() const {
    return 4 * viscous_diffusion / std::max(cfl / 0.45, 2 * flux_diffusion);
  }
};

/// What is known of a run before it starts.
struct StartFacts {
  int dimensions = 2;
  bool is_viscous = false;
  StableLimits stable{};
  Reference reference{};
  Reference greatest{};  ///< the greatest initial density and pressure
  Atmosphere atmosphere{};
  std::optional<int> free_inlet{};  ///< see free_subsonic_inlet
  std::vector<std::string> problem_cautions{};
};

/// What the guards have done so far.
struct GuardCounts {
  Index steps = 0;
  Index redone_steps = 0;
  double repaired_share = 0;      ///< of the cells, summed over the steps
  bool redoing_shortens = false;  ///< a step, which in 1-D it does not at the default CFL number
};

/// The problem's own, and those of its walls.
template <std::floating_point Real, int Dim>
[[gnu::cold]] std::vector<std::string> cautions_of(const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid) {
  std::vector<std::string> cautions = problem.cautions ? problem.cautions(grid) : std::vector<std::string>{};
  for (int side = 0; side < 2 * Dim; ++side) {
    if (problem.boundaries[side].is_no_slip && !problem.viscosity) {
      add_cautions(cautions, {message("a no-slip wall has no viscosity to act by, so any boundary layer is numerical. ",
                                      "Give ", term::viscosity, ", or ", term::slip_wall)});
    }
  }
  return cautions;
}

}  // namespace cesaro::detail
