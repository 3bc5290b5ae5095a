#pragma once

// Whether a launcher started this process as one of several, from what launchers put in the environment.

#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

#include <cesaro/core/detail/names.hpp>

namespace cesaro::detail {

/// The variable that shows that there are other processes, or null. A Slurm job's own script has SLURM_NTASKS too, so
/// only those of a step count.
inline const char* sign_of_other_processes() {
  const auto exceeds = [](const char* name, long least) {
    const char* value = std::getenv(name);
    return value != nullptr && std::strtol(value, nullptr, 10) > least;
  };
  for (const char* count : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PALS_LOCAL_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (exceeds(count, 1)) {
      return count;
    }
  }
  for (const char* rank : {"PMIX_RANK", "PMI_RANK", "PMI_ID", "PALS_RANKID", "ALPS_APP_PE", "SLURM_PROCID"}) {
    if (exceeds(rank, 0)) {
      return rank;
    }
  }
  return nullptr;
}

/// MPI takes half a second to start, so a process without a launcher leaves it alone.
inline bool has_launcher() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_ID", "PALS_RANKID", "ALPS_APP_PE"}) {
    if (std::getenv(name) != nullptr) {
      return true;
    }
  }
  return sign_of_other_processes() != nullptr;
}

/// The value of `--mpi on|off`. Another word is left for the parser to refuse.
inline std::optional<bool> mpi_flag(int argc, char** argv) {
  std::optional<bool> choice;
  for (int k = 1; k < argc; ++k) {
    const std::string_view word = argv[k];
    const std::string whole =
        lower_case(word == "--mpi" && k + 1 < argc ? message(word, '=', argv[k + 1]) : std::string{word});
    if (whole == "--mpi=on" || whole == "--mpi=off") {
      choice = whole == "--mpi=on";
    }
  }
  return choice;
}

}  // namespace cesaro::detail
