#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include <cesaro/solver/survey.hpp>
#include <cesaro/space/semi_discrete.hpp>

namespace cesaro {

/// How a solver chooses its steps. Fill it in by name: `{.cfl = 0.3}`.
struct StepControl {
  /// Δt = cfl / max((|u| + c)/Δx, (|v| + c)/Δy). The default is the flux's own: 0.45, or 0.1 for VFV.
  std::optional<double> cfl{};

  /// A fixed Δt in place of that. It is still cut to land on a requested time, and in a limited step.
  std::optional<double> dt{};

  Guards guards = Guards::on;

  /// The run fails once the step is under this share of the longest that the waves have allowed. 0 never does.
  double min_step_ratio = 1e-4;
};

namespace detail {

inline const StepControl& checked(const StepControl& control) {
  require(!(control.cfl && control.dt), "give a CFL number or a fixed dt, not both");
  require_positive(control.cfl.value_or(1), "the CFL number");
  require_positive(control.dt.value_or(1), "dt");
  require(control.min_step_ratio >= 0 && control.min_step_ratio < 1, "min_step_ratio must lie in [0, 1), but is ",
          control.min_step_ratio);
  return control;
}

/// The step that the waves allow.
template <std::floating_point Real, int Dim>
Real wave_step(const Survey<Real, Dim>& survey, const Grid<Real, Dim>& grid, double cfl) {
  Real rate = 0;
  for (int axis = 0; axis < Dim; ++axis) {
    rate = std::max(rate, survey.speed[axis] / grid.spacing(axis));
  }
  return static_cast<Real>(cfl) / rate;
}

/// The step that the flux's viscosity allows.
template <std::floating_point Real, int Dim>
Real diffusion_step(const Survey<Real, Dim>& survey) {
  return survey.diffusion_rate > 0 ? Real(0.5) / survey.diffusion_rate : std::numeric_limits<Real>::infinity();
}

/// The step within which Rusanov's flux keeps every cell admissible.
template <std::floating_point Real, int Dim>
Real limited_step(const Survey<Real, Dim>& survey, const Grid<Real, Dim>& grid) {
  Real inverse_spacings = 0;
  for (int axis = 0; axis < Dim; ++axis) {
    inverse_spacings += 1 / grid.spacing(axis);
  }
  return Real(0.5) / (*std::max_element(survey.speed.begin(), survey.speed.end()) * inverse_spacings);
}

/// The time, summed with Kahan's compensation: after many equal steps, rounding would leave a sliver of one.
template <std::floating_point Real>
struct Clock {
  Real time = 0;
  Real excess = 0;  ///< by how much rounding has put `time` ahead

  [[nodiscard]] Real until(Real target) const { return (target - time) + excess; }

  /// Whether a step reaches `target`, or falls short by no more than rounding.
  [[nodiscard]] bool lands(Real dt, Real target) const {
    return until(target) - dt < std::max(Real(1e-9) * dt, 2 * std::numeric_limits<Real>::epsilon() * target);
  }

  void advance(Real dt) {
    const Real step = dt - excess;
    const Real later = time + step;
    excess = (later - time) - step;
    time = later;
  }
};

}  // namespace detail
}  // namespace cesaro
