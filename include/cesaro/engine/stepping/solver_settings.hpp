#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/engine/declarations/solver_engine.hpp>
#include <cesaro/operator/detail/scheme_info.hpp>
#include <cesaro/operator/step_control.hpp>
#include <cesaro/problems/detail/problem_settings.hpp>

namespace cesaro::detail {

/// The signature, and the layout that tells two schemes of one signature apart.
inline SettingsRecord scheme_settings(const SchemeInfo& scheme) {
  StepPlan plan;
  scheme.integrator.plan(plan);
  SettingsRecord record;
  record.add_lately_stored("scheme_signature", scheme.signature);
  record.add_lately_stored("scheme_layout",
                           message(scheme.interpolation.stencil, "; ", plan.text(), "result ", plan.result()));
  return record;
}

/// `cfl` is the scheme's own, which counts if the control names none. `min_step_ratio` changes no step, and is left
/// out.
inline SettingsRecord step_settings(const StepControl& control, std::optional<double> cfl) {
  SettingsRecord record{{"guards", control.guards == Guards::on ? "on" : "off", Scope::shared}};
  if (control.dt) {
    record.add({"dt", *control.dt});
  } else if (control.cfl || cfl) {
    record.add({"cfl", control.cfl ? *control.cfl : *cfl});
  }
  if (control.max_dt) {
    record.add({"max_dt", *control.max_dt});
  }
  return record;
}

/// A hybrid's default step is not that of any one CFL number.
inline SettingsRecord hybrid_step_settings(const SchemeInfo& scheme, const StepControl& control) {
  const bool adapts = scheme.interpolation.hybrid && !control.cfl && !control.dt;
  return adapts ? SettingsRecord{{"cfl_follows_roughness", "on"}} : SettingsRecord{};
}

template <std::floating_point Real, int Dim>
SettingsRecord solver_settings(const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid, const SchemeInfo& scheme,
                               const StepControl& control) {
  SettingsRecord record = flow_settings(problem, grid);
  record.add(physics_settings(problem));
  record.add(step_settings(control, scheme.cfl));
  record.add(scheme_settings(scheme));
  record.add(hybrid_step_settings(scheme, control));
  return record;
}

/// The settings as a solver's checkpoint spells them. The end time is left out, since a solver may go on to any.
template <std::floating_point Real, int Dim>
[[gnu::cold]] std::vector<CheckpointSetting> checkpoint_settings(const Problem<Real, Dim>& problem,
                                                                 const Grid<Real, Dim>& grid, const SchemeInfo& scheme,
                                                                 const StepControl& control) {
  std::vector<CheckpointSetting> settings;
  SettingsRecord rest = solver_settings(problem, grid, scheme, control);
  for (const Setting& physical : physics_settings(problem)) {
    rest.take(physical.name);
  }
  for (const char* name : {"t_end", "nx", "ny", "nz"}) {
    rest.take(name);
  }
  for (const char* name : {"problem", "domain", "gamma", "boundary", "guards"}) {
    settings.push_back({name, rest.take(name)});
  }
  settings.push_back({"cells", grid.cells().text()});
  settings.push_back({"source", problem.source ? "custom" : "none"});
  settings.push_back({"scheme", rest.take("scheme_signature")});
  settings.push_back({"step", control.dt ? "dt " + rest.take("dt") : "cfl " + rest.take("cfl")});
  settings.push_back({"mantissa_bits", std::to_string(std::numeric_limits<Real>::digits)});

  const auto add_later_setting = [&](const char* name, const std::string& text, const std::string& if_absent) {
    settings.push_back({name, text, text == if_absent});
  };
  settings.push_back({"scheme_layout", rest.take("scheme_layout"), true});
  add_later_setting("reference", rest.take("reference"), "1,1");
  add_later_setting("physics", physics_text(physics_settings(problem)), "inviscid");
  add_later_setting("max_dt", rest.take("max_dt", "none"), "none");
  add_later_setting("source_rate", rest.take("source_rate", "0"), "0");
  add_later_setting("other_settings", rest.listed(), "");
  return settings;
}

}  // namespace cesaro::detail
