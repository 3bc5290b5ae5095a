#pragma once

// From the flags to the requests of study/.

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/cli/detail/list.hpp>
#include <cesaro/cli/detail/own_data.hpp>
#include <cesaro/cli/detail/process.hpp>
#include <cesaro/cli/detail/values.hpp>
#include <cesaro/study/detail/jobs/run_job.hpp>
#include <cesaro/study/study.hpp>

namespace cesaro::detail {

/// The orders that the flags name. Without any, a study over orders takes all that the flux has, and anything else
/// the one nearest to 5.
inline std::vector<Index> orders_of(const RegisteredFlux& flux, const Options& options) {
  const auto is_nearer = [](int a, int b) { return std::abs(a - 5) < std::abs(b - 5); };
  if (!options.orders.empty()) {
    return options.orders;
  }
  if (options.has_one_order()) {
    return {*std::min_element(flux.orders.begin(), flux.orders.end(), is_nearer)};
  }
  return {flux.orders.begin(), flux.orders.end()};
}

template <int Dim>
std::vector<AnyScheme<double, Dim>> schemes_of(const RegisteredFlux& flux, const Options& options) {
  require(static_cast<bool>(flux.makers.in<Dim>()), "the flux '", flux.name, "' is not written for ", Dim, "-D");
  std::vector<AnyScheme<double, Dim>> schemes;
  for (const Index order : orders_of(flux, options)) {
    schemes.push_back(flux.makers.in<Dim>()({order, options.variables, options.integrator, options.hybrid}));
  }
  return schemes;
}

inline SettingsRecord scheme_choices(const Options& options) {
  SettingsRecord record{
      {"integrator", options.integrator.empty() ? "ssprk3" : options.integrator, Scope::own, "ssprk3"}};
  if (!options.variables.empty()) {
    record.add({"variables", options.variables});
  }
  if (options.hybrid) {
    record.add({"hybrid", "on"});
  }
  return record;
}

template <int Dim>
Family<Dim> family_of(const RegisteredFlux& flux, const Setup<Dim>& setup, const Options& options) {
  const std::vector<AnyScheme<double, Dim>> schemes = schemes_of<Dim>(flux, options);
  Family<Dim> family = family_of_orders(schemes);
  if (!options.meshes.empty()) {
    family = family_of_meshes(schemes[0], options.meshes, setup.grid);
  } else if (!options.viscosities.empty()) {
    family = family_of_viscosities(schemes[0], options.viscosities, setup.problem);
  }
  if (options.draws > 0) {
    family = over_draws<Dim>(family, options.draws,
                             [&](Index draw) { return problem_with_flags(setup.factory, options, draw); });
  }
  family.settings["flux"] = flux.name;
  return family;
}

template <int Dim>
StudyRequest<Dim> study_request(const Registry& registry, const Setup<Dim>& setup, const Options& options) {
  StudyRequest<Dim> request{
      setup.problem, setup.grid, {.control = step_control_of(options)}, {}, setup.of_data, scheme_choices(options)};
  StudySettings<Dim>& settings = request.settings;
  settings.samples = options.samples.value_or(settings.samples);
  settings.consistency = options.consistency;
  settings.structure_functions = options.structure_functions;
  settings.repeats = options.repeats;
  if (options.noise && !has_noisy_data(options)) {
    settings.repeat_noise = *options.noise;
  }
  for (const std::vector<double>& bounds : options.windows) {
    settings.windows.push_back(to_box<Dim>("--window", bounds));
  }
  for (const std::string& flux : options.fluxes) {
    request.families.emplace_back(options.family.value_or(flux), family_of(registry.flux(flux), setup, options));
  }
  // Families that are named after their fluxes are taken to differ in nothing else.
  request.family_named = [&](const std::string& name) -> std::optional<Family<Dim>> {
    const auto is_it = [&](const RegisteredFlux& flux) { return flux.name == name; };
    const auto flux = std::find_if(registry.fluxes.begin(), registry.fluxes.end(), is_it);
    if (options.family || flux == registry.fluxes.end()) {
      return std::nullopt;
    }
    return family_of(*flux, setup, options);
  };
  return request;
}

template <int Dim>
void carry_out(const Registry& registry, const Setup<Dim>& setup, const Options& options, Console& console) {
  Job job{
      options.out, {.resume = options.resume, .overwrite = options.overwrite}, &console, options.initial, options.text};
  job.options.checkpoint_seconds = options.checkpoint_seconds.value_or(job.options.checkpoint_seconds);
  job.options.stop = &Process::catch_stop_signals();
  const auto is_low = [](Index order) { return order < 5; };
  if (options.hybrid && std::ranges::all_of(orders_of(registry.flux(options.fluxes[0]), options), is_low)) {
    console.caution("--hybrid changes nothing below order 5");
  }
  if (options.command == Command::study) {
    run_study(study_request(registry, setup, options), job);
    return;
  }
  const RegisteredFlux& flux = registry.flux(options.fluxes[0]);
  RunRequest<Dim> request{setup.problem,
                          setup.grid,
                          schemes_of<Dim>(flux, options)[0],
                          step_control_of(options),
                          options.snapshots,
                          options.samples.value_or(0),
                          setup.of_data};
  request.settings.add({{"flux", flux.name}, {"order", orders_of(flux, options)[0]}});
  request.settings.add(scheme_choices(options));
  RunJob<Dim>{request, job}();
}

/// The problem that `--problem` names. Without it, that is a program's only problem, or over draws its first random
/// one.
inline ProblemEntry chosen_problem(const Registry& registry, const Options& options) {
  const std::vector<ProblemEntry> entries = problem_entries(registry);
  std::vector<std::string> names;
  for (const ProblemEntry& entry : entries) {
    if (!options.problem && (entries.size() == 1 || (options.draws > 0 && entry.values.is_random))) {
      return entry;
    }
    names.push_back(entry.name);
  }
  require(options.problem.has_value(), "give --problem NAME (see `", registry.name, " list`) or --initial FILE.h5");
  require_distinct("the program's list of problems", names);
  return entries[find_name("problem", *options.problem, names)];
}

inline void run_or_study(const Registry& registry, const Options& options, const Process& process) {
  Console console{process.out(), process.log(), options};
  std::optional<io::InitialFile> file;
  std::optional<ProblemEntry> entry;
  if (options.initial) {
    process.ranks()->together([&] { file.emplace(*options.initial); });
  } else {
    entry = chosen_problem(registry, options);
  }
  for_each_dimension([&]<int Dim>() {
    if (file && file->cells().size() == Dim) {
      carry_out(registry, setup_of_file<Dim>(*file, options, process.ranks(), console), options, console);
    } else if (entry && entry->dimension == Dim) {
      const std::vector<Index> cells = options.meshes.empty() ? options.cells : std::vector{options.meshes.front()};
      carry_out(registry, setup_of(registry.problems.in<Dim>()[entry->position], cells, options, process.ranks()),
                options, console);
    }
  });
}

}  // namespace cesaro::detail
