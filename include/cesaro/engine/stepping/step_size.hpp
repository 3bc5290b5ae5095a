#pragma once

// The length of a step, from the extrema of a field.

#include <algorithm>
#include <cmath>
#include <limits>

#include <cesaro/engine/cautions/caution_facts.hpp>
#include <cesaro/engine/stepping/step_rates.hpp>
#include <cesaro/operator/detail/physics.hpp>
#include <cesaro/operator/step_control.hpp>

namespace cesaro::detail {

inline const StepControl& checked(const StepControl& control) {
  require(!(control.cfl && control.dt), "give a CFL number or a fixed dt, not both");
  require_positive(control.cfl.value_or(1), "the CFL number");
  require_positive(control.dt.value_or(1), "dt");
  require_positive(control.max_dt.value_or(1), "the longest step");
  require(control.min_step_ratio >= 0 && control.min_step_ratio < 1, "min_step_ratio must lie in [0, 1), but is ",
          control.min_step_ratio);
  return control;
}

/// The greatest (|u| + c)/Δx along any axis.
template <std::floating_point Real, int Dim>
Real wave_rate(const FieldExtrema<Real, Dim>& extrema, const Grid<Real, Dim>& grid) {
  Real rate = 0;
  for (int axis = 0; axis < Dim; ++axis) {
    rate = std::max(rate, extrema.speed[axis] / grid.spacing(axis));
  }
  return rate;
}

/// The step that the waves allow, with the gas's viscosity: 1/Δt = 1/Δt_waves + D/¼. Alone, D allows 0.36 at order 9.
/// Δt_waves is also at most 1 over the rate of a hybrid's damping, which binds on long cells in a fast stream. Alone,
/// the damping would allow over twice that with SspRk3.
template <std::floating_point Real, int Dim>
Real wave_step(const FieldExtrema<Real, Dim>& extrema, const Grid<Real, Dim>& grid, double cfl) {
  const auto number = static_cast<Real>(cfl);
  const Real rate = std::max(wave_rate(extrema, grid), number * extrema.damping_rate);
  return number / (rate + finished_product(4 * number, extrema.viscous_rate));
}

/// A hybrid's default CFL number. Rough faces keep the margin of stability that the flux's own number has under SspRk3.
/// If faces turn rough within a longer step, that one step does no harm, since an instability needs many to grow.
template <std::floating_point Real, int Dim>
double hybrid_cfl(const FieldExtrema<Real, Dim>& extrema, const Grid<Real, Dim>& grid, const HybridLimits& limits,
                  double flux_cfl, bool was_rough) {
  constexpr double safety = 0.9;
  const double on_rough_faces = flux_cfl * std::max(limits.integrator_gain, 1.0);
  if (was_rough || !(extrema.central_rate > 0)) {
    return on_rough_faces;
  }
  const auto rates = static_cast<double>(wave_rate(extrema, grid) / extrema.central_rate);
  return std::max(on_rough_faces, safety * limits.central * rates);
}

/// The step that the flux's viscosity allows, to whose rate that of the gas's adds: 1/Δt = rate/½ + D/¼.
template <std::floating_point Real, int Dim>
Real diffusion_step(const FieldExtrema<Real, Dim>& extrema) {
  const Real rate = extrema.diffusion_rate + 2 * extrema.viscous_rate;
  return extrema.diffusion_rate > 0 ? Real(0.5) / rate : std::numeric_limits<Real>::infinity();
}

/// The step at a given CFL number, within the limits of both viscosities.
template <std::floating_point Real, int Dim>
Real stable_step(const FieldExtrema<Real, Dim>& extrema, const Grid<Real, Dim>& grid, double cfl) {
  return std::min(wave_step(extrema, grid, cfl), diffusion_step(extrema));
}

/// The step within which a source, at its stated rate, or gravity, from rest, does no more than a wave would.
template <std::floating_point Real, int Dim>
double forcing_step(const Physics<Real, Dim>& physics, const Grid<Real, Dim>& grid, double cfl) {
  double rate = physics.source.rate();
  for (int axis = 0; axis < Dim; ++axis) {
    rate = std::max(rate, std::sqrt(cfl * static_cast<double>(std::abs(physics.gravity[axis]) / grid.spacing(axis))));
  }
  return rate > 0 ? cfl / rate : std::numeric_limits<double>::infinity();
}

/// The step within which Rusanov's flux keeps every cell admissible.
template <std::floating_point Real, int Dim>
Real limited_step(const FieldExtrema<Real, Dim>& extrema, const Grid<Real, Dim>& grid) {
  return Real(0.5) / (extrema.fastest_signal() * inverse_spacings(grid));
}

/// The stability numbers of a step of length `dt`, from the field's extrema.
template <std::floating_point Real, int Dim>
StepFacts step_facts(const FieldExtrema<Real, Dim>& extrema, const Grid<Real, Dim>& grid, double source_rate, Real dt) {
  StepFacts facts{.cfl = static_cast<double>(dt * wave_rate(extrema, grid)),
                  .central = static_cast<double>(dt * extrema.central_rate),
                  .central_damping = static_cast<double>(dt * extrema.damping_rate),
                  .flux_diffusion = static_cast<double>(dt * extrema.diffusion_rate),
                  .viscous_diffusion = static_cast<double>(dt * extrema.viscous_rate),
                  .source = static_cast<double>(dt) * source_rate};
  for (int axis = 0; axis < Dim; ++axis) {
    facts.courant += static_cast<double>(dt * extrema.speed[axis] / grid.spacing(axis));
  }
  return facts;
}

}  // namespace cesaro::detail
