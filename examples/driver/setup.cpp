#include "setup.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <utility>

#include <cesaro/io/initial_file.hpp>
#include <cesaro/io/solution.hpp>
#include <cesaro/problems/catalogue.hpp>

#include "schemes.hpp"

namespace driver {
namespace {

using cesaro::Index;

template <int Dim>
cesaro::Cells<Dim> to_cells(const std::vector<Index>& counts, const cesaro::Box<double, Dim>& domain) {
  require(counts.size() <= Dim, "--cells takes ", Dim == 1 ? "one number" : "NX or NXxNY", " for a problem in ", Dim,
          "-D");
  if constexpr (Dim == 1) {
    return cesaro::Cells{counts.empty() ? 400 : counts[0]};
  } else {
    const double aspect = domain.length(1) / domain.length(0);
    const Index nx = counts.empty() ? std::llround(128 / std::min(aspect, 1.0)) : counts[0];
    const Index ny = counts.size() == 2 ? counts[1] : std::llround(std::max(static_cast<double>(nx) * aspect, 1.0));
    return {nx, ny};
  }
}

template <int Dim>
Setup<Dim> complete(cesaro::Problem<double, Dim> problem, const std::vector<Index>& counts, const Options& options,
                    const Process& process) {
  problem.t_end = options.t_end.value_or(problem.t_end);
  const cesaro::Grid grid{problem.domain, to_cells(counts, problem.domain), process.ranks()};
  cesaro::StepControl control{.cfl = options.cfl, .dt = options.dt};
  control.guards = options.no_guards ? cesaro::Guards::off : cesaro::Guards::on;
  control.min_step_ratio = options.min_step_ratio.value_or(control.min_step_ratio);
  cesaro::io::Attributes settings = cesaro::io::describe(problem, grid);
  settings["guards"] = options.no_guards ? "off" : "on";
  return {std::move(problem), grid, control, settings};
}

/// FNV-1a of a file's bytes, so that a run is not resumed with other initial data.
std::string fingerprint(const std::filesystem::path& path, const Process& process) {
  std::uint64_t hash = 0xcbf29ce484222325U;
  process.on_root([&] {
    std::ifstream file{path, std::ios::binary};
    for (std::istreambuf_iterator<char> byte{file}, end; byte != end; ++byte) {
      hash = (hash ^ static_cast<unsigned char>(*byte)) * 0x100000001b3U;
    }
  });
  return std::to_string(process.ranks()->concatenate(std::vector{hash}).front());
}

template <int Dim>
Setup<Dim> from_file(const cesaro::io::InitialFile& file, const Options& options, const Process& process) {
  const std::array<cesaro::Boundaries<double, Dim>, 3> boundaries{cesaro::Free{}, cesaro::Periodic{}, cesaro::Wall{}};
  cesaro::Problem<double, Dim> problem{.name = "initial", .initial = file};
  for (const auto& candidate : boundaries) {
    if (candidate.name() == options.boundary) {
      problem.boundaries = candidate;
    }
  }
  if (!options.domain.empty()) {
    problem.domain = to_box<Dim>("--domain", options.domain);
  } else if (const auto bounds = file.domain()) {
    problem.domain = to_box<Dim>("the file's domain", *bounds);
  }
  if (const auto gamma = options.gamma ? options.gamma : file.gamma()) {
    problem.gas = cesaro::IdealGas{*gamma};
  }
  Setup<Dim> setup = complete(problem, file.cells(), options, process);
  setup.settings["initial_fingerprint"] = fingerprint(*options.initial, process);
  setup.settings["initial_data_fingerprint"] = file.fingerprint(setup.grid);
  for (const std::string& caution : file.cautions(setup.grid, problem.gas)) {
    process.log() << "caution: " << caution << '\n';
  }
  return setup;
}

}  // namespace

std::variant<Setup<1>, Setup<2>> make_setup(const Options& options, const Process& process) {
  using AnySetup = std::variant<Setup<1>, Setup<2>>;
  if (options.problem) {
    const std::vector<Index> counts = options.meshes.empty() ? options.cells : std::vector{options.meshes.front()};
    const auto set_up = [&](const auto& problem) -> AnySetup { return complete(problem, counts, options, process); };
    return std::visit(set_up, cesaro::problems::find(*options.problem, options.gamma));
  }
  std::optional<cesaro::io::InitialFile> file;
  process.ranks()->together([&] { file.emplace(*options.initial); });
  return file->cells().size() == 1 ? AnySetup{from_file<1>(*file, options, process)}
                                   : AnySetup{from_file<2>(*file, options, process)};
}

cesaro::io::Attributes with_flux(cesaro::io::Attributes settings, const std::string& flux, const Options& options) {
  settings["flux"] = flux;
  if (options.dt) {
    settings["dt"] = *options.dt;
  } else {
    settings["cfl"] = cfl_of(flux, options);
  }
  return settings;
}

double cfl_of(const std::string& flux, const Options& options) {
  return options.cfl.value_or(cesaro::paper_scheme(flux, 1).cfl());
}

cesaro::io::CheckpointOptions checkpoint_options(const Options& options, cesaro::io::Attributes settings) {
  cesaro::io::CheckpointOptions result{.stop = &Process::catch_stop_signals(), .settings = std::move(settings)};
  result.seconds = options.checkpoint_seconds.value_or(result.seconds);
  return result;
}

}  // namespace driver
