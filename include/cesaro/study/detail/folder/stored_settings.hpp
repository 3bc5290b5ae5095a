#pragma once

// The settings in a result or a checkpoint, which must be the same for a job to go on from it.

#include <array>
#include <filesystem>
#include <string>
#include <vector>

#include <cesaro/solver/step_control.hpp>
#include <cesaro/study/detail/folder/stored_values.hpp>

namespace cesaro::detail {

/// `cfl` is the scheme's own, which counts if the control names none.
inline io::Attributes step_settings(const StepControl& control, std::optional<double> cfl) {
  io::Attributes settings;
  if (control.dt) {
    settings["dt"] = *control.dt;
  } else if (control.cfl || cfl) {
    settings["cfl"] = control.cfl ? *control.cfl : *cfl;
  }
  if (control.max_dt) {
    settings["max_dt"] = *control.max_dt;
  }
  return settings;
}

/// Files of release 1.0 lack some settings. They pass where that release could only have had this value.
inline void require_same_settings(const std::filesystem::path& path, io::Attributes settings) {
  const io::Reader file{path};
  const io::Attributes implied{{"reference", std::vector{1.0, 1.0}}, {"integrator", "ssprk3"}};
  for (const auto& [name, value] : implied) {
    if (!file.attribute(name) && settings.contains(name) && settings[name] == value) {
      settings.erase(name);
    }
  }
  // These only tell apart what the other settings of that release fix.
  for (const char* name : {"family", "labels", "schemes", "initial_data_fingerprint"}) {
    if (!file.attribute(name)) {
      settings.erase(name);
    }
  }
  // Another family's draws have a noise and a seed of their own.
  if (file.attribute("draws") && !settings.contains("average_over")) {
    settings.erase("noise");
    settings.erase("seed");
  }
  // The plainest cause first.
  if (file.attribute("average_over") && settings.contains("t_end")) {
    const std::string earlier = text_attribute(file, "t_end");
    require(earlier == attribute_text(settings["t_end"]), path.string(), " was made with other settings: t_end is '",
            earlier,
            "' there. A study cannot go on to another end time, since its sample times would move: start it anew");
  }
  for (const char* name : {"problem", "gamma", "order", "orders", "viscosity", "viscosities", "variables", "integrator",
                           "initial_fingerprint"}) {
    if (settings.contains(name)) {
      file.require_settings({{name, settings[name]}});
    }
  }
  file.require_settings(settings);
}

/// As `settings`, but also refuses a file that has one of the settings that are only stored where they apply.
inline io::Attributes whole_settings(io::Attributes settings) {
  for (const char* name : {"max_dt", "variables", "parameters", "viscosity", "prandtl", "sutherland", "gravity",
                           "noise", "seed", "viscosities", "structure_functions"}) {
    settings.try_emplace(name, "unset");
  }
  return settings;
}

}  // namespace cesaro::detail
