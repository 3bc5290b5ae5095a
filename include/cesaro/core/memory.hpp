#pragma once

#include <algorithm>
#include <fstream>
#include <iomanip>
#include <limits>
#include <string>

#ifdef __linux__
#include <sys/resource.h>
#include <unistd.h>
#endif

#include <cesaro/core/error.hpp>
#include <cesaro/core/grid.hpp>

namespace cesaro {
namespace detail {

/// The least limit that `file` sets in a control group or in those above it.
inline double control_group_limit(const std::string& root, std::string group, const std::string& file) {
  double least = std::numeric_limits<double>::infinity();
  while (true) {
    double limit = 0;
    if (std::ifstream{message(root, group, '/', file)} >> limit) {
      least = std::min(least, limit);
    }
    const auto slash = group.rfind('/');
    if (slash == std::string::npos) {
      return least;
    }
    group.resize(slash);
  }
}

/// The bytes that this process may use: its share of the machine's memory, or a lower limit of the process or its
/// control group.
inline double allowed_memory([[maybe_unused]] int processes) {
  double allowed = std::numeric_limits<double>::infinity();
#ifdef __linux__
  allowed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE)) / processes;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      allowed = std::min(allowed, static_cast<double>(limit.rlim_cur));
    }
  }
  std::ifstream groups{"/proc/self/cgroup"};
  for (std::string line; std::getline(groups, line);) {
    const std::string group = line.substr(line.rfind(':') + 1);
    if (line.starts_with("0::")) {
      allowed = std::min(allowed, control_group_limit("/sys/fs/cgroup", group, "memory.max"));
    } else if (line.find(":memory:") != std::string::npos) {
      allowed = std::min(allowed, control_group_limit("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"));
    }
  }
#endif
  return allowed;
}

}  // namespace detail

/// Throws an InputError, with the estimate, unless `numbers_per_cell` values for each cell of a rank's band fit in
/// the memory allowed.
template <std::floating_point Real, int Dim>
void require_memory(const Grid<Real, Dim>& grid, double numbers_per_cell) {
  grid.communicator().together([&] {
    constexpr double gibibyte = 1 << 30;
    const double cells = static_cast<double>(grid.rows()) * static_cast<double>(grid.columns());
    const double needed = numbers_per_cell * sizeof(Real) * cells;
    const double allowed = detail::allowed_memory(grid.communicator().size_on_machine());
    detail::require(needed <= allowed, std::setprecision(3), "this needs about ", needed / gibibyte,
                    " GiB of memory in each process on a grid of ", grid.cells().text(), " cells, but ",
                    allowed / gibibyte, " GiB are allowed");
  });
}

}  // namespace cesaro
