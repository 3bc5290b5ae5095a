#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

namespace driver {

enum class Command { none, run, study, list };

/// The command line, with each value of the right type. What depends on the problem is checked in Setup.
struct Options {
  Command command = Command::none;

  std::optional<std::string> problem;
  std::optional<std::filesystem::path> initial;
  std::string boundary;
  std::vector<double> domain;
  std::vector<std::int64_t> cells;
  std::optional<double> t_end;
  std::optional<double> gamma;

  std::vector<std::string> fluxes;
  std::vector<std::int64_t> orders;
  std::optional<double> cfl;
  std::optional<double> dt;
  std::optional<double> min_step_ratio;
  bool no_guards = false;

  std::int64_t snapshots = 0;
  std::int64_t samples = 100;
  std::vector<std::vector<double>> windows;
  std::vector<std::int64_t> meshes;
  std::int64_t draws = 0;
  std::uint64_t seed = 1;
  bool consistency = false;

  std::filesystem::path out = "results";
  std::optional<int> threads;
  std::optional<double> checkpoint_seconds;
  bool resume = false;
  bool overwrite = false;
  bool quiet = false;
};

/// Bad usage is an InputError. Help and the version go to `help`, and leave the command as `none`.
Options parse_options(int argc, char** argv, std::ostream& help);

}  // namespace driver
