#pragma once

#include <array>
#include <limits>
#include <string>

#include <cesaro/core/archive.hpp>
#include <cesaro/problems/problem.hpp>
#include <cesaro/solver/detail/scheme_info.hpp>
#include <cesaro/solver/step_control.hpp>

namespace cesaro::detail {

/// What tells two schemes of one signature apart.
inline std::string scheme_layout(const SchemeInfo& scheme) {
  StepPlan plan;
  scheme.integrator.plan(plan);
  return message(scheme.interpolation.stencil, "; ", plan.text(), "result ", plan.result());
}

/// What a problem adds to the Euler equations, but for its source.
template <std::floating_point Real, int Dim>
std::string physics_text(const Problem<Real, Dim>& problem) {
  const Viscosity& viscosity = problem.viscosity;
  std::string text = viscosity ? "viscosity " + exact_list(std::array{viscosity.mu, viscosity.prandtl}) : "inviscid";
  if (viscosity && viscosity.sutherland) {
    text += " by Sutherland " + exact_list(std::array{*viscosity.sutherland, viscosity.temperature.value_or(0)});
  }
  return text + (problem.gravity == Point<Real, Dim>{} ? "" : "; gravity " + exact_list(problem.gravity));
}

/// All that must be the same for a solver to go on from a checkpoint, as far as it can be told.
template <std::floating_point Real, int Dim>
void checkpoint_settings(Archive auto& archive, const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid,
                         const SchemeInfo& scheme, const StepControl& control) {
  archive.setting("problem", problem.name);
  archive.setting("cells", grid.cells().text());
  archive.setting("domain", exact_list(problem.domain.bounds()));
  archive.setting("gamma", exact_text(problem.gas.gamma()));
  archive.setting("boundary", problem.boundaries.name());
  archive.setting("source", problem.source ? "custom" : "none");
  archive.setting("scheme", scheme.signature);
  archive.setting("step",
                  control.dt ? "dt " + exact_text(*control.dt) : "cfl " + exact_text(control.cfl.value_or(scheme.cfl)));
  archive.setting("guards", control.guards == Guards::on ? "on" : "off");
  archive.setting("mantissa_bits", std::to_string(std::numeric_limits<Real>::digits));

  const Reference& reference = problem.gas.reference();
  added_setting(archive, "scheme_layout", scheme_layout(scheme));
  added_setting(archive, "reference", exact_list(std::array{reference.density, reference.pressure}),
                reference == Reference{});
  added_setting(archive, "physics", physics_text(problem), physics_text(problem) == "inviscid");
  added_setting(archive, "max_dt", control.max_dt ? exact_text(*control.max_dt) : "none", !control.max_dt);
  added_setting(archive, "source_rate", exact_text(problem.source.rate()), problem.source.rate() == 0);
}

}  // namespace cesaro::detail
