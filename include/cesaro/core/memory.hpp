#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <fstream>
#include <iomanip>
#include <limits>
#include <string>
#include <vector>

#ifdef __linux__
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

#include <cesaro/core/detail/control_groups.hpp>
#include <cesaro/core/grid.hpp>

namespace cesaro {
namespace detail {

/// A limit on memory, and what it belongs to. All ranks that have the same key share it.
struct SharedLimit {
  std::array<std::uint64_t, 3> key;  ///< the machine, and the device and the number of the control group's file
  double bytes;
};

/// The limits on memory of this process's control groups, and of the groups above them.
[[gnu::cold]] inline std::vector<SharedLimit> control_group_limits([[maybe_unused]] const ControlGroups& groups = {}) {
  std::vector<SharedLimit> limits;
#ifdef __linux__
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  for (const std::string& folder : groups.folders("memory")) {
    for (const std::string& file : {folder + "memory.max", folder + "memory.limit_in_bytes"}) {
      double bytes = 0;
      struct stat status {};
      if (std::ifstream{file} >> bytes && stat(file.c_str(), &status) == 0) {
        limits.push_back({{std::hash<std::string>{}(host.data()), status.st_dev, status.st_ino}, bytes});
      }
    }
  }
#endif
  return limits;
}

/// The least of this rank's shares of its limits. All ranks call it.
[[gnu::cold]] inline double own_share(const std::vector<SharedLimit>& limits, const Communicator& ranks) {
  const std::vector<SharedLimit> limits_of_all_ranks = ranks.concatenate(limits);
  double least = std::numeric_limits<double>::infinity();
  for (const SharedLimit& own : limits) {
    const auto sharers = std::count_if(limits_of_all_ranks.begin(), limits_of_all_ranks.end(),
                                       [&](const SharedLimit& other) { return other.key == own.key; });
    least = std::min(least, own.bytes / static_cast<double>(sharers));
  }
  return least;
}

/// The bytes that this rank may use: its share of the machine's memory or of its control group's, or its own lower
/// limit. All ranks call it.
[[gnu::cold]] inline double allowed_memory(const Communicator& ranks) {
  double allowed = own_share(control_group_limits(), ranks);
#ifdef __linux__
  const double machine_bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  allowed = std::min(allowed, machine_bytes / ranks.size_on_machine());
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      allowed = std::min(allowed, static_cast<double>(limit.rlim_cur));
    }
  }
#endif
  return allowed;
}

}  // namespace detail

/// Throws an InputError, with the estimate, unless `numbers_per_cell` values for each cell of a rank's band fit in
/// the memory allowed.
template <std::floating_point Real, int Dim>
[[gnu::cold]] void require_memory(const Grid<Real, Dim>& grid, double numbers_per_cell) {
  const double allowed = detail::allowed_memory(grid.communicator());
  grid.communicator().together([&] {
    constexpr double gibibyte = 1 << 30;
    const double cells = static_cast<double>(grid.rows()) * static_cast<double>(grid.columns());
    const double needed = numbers_per_cell * sizeof(Real) * cells;
    detail::require(needed <= allowed, std::setprecision(3), "this needs about ", needed / gibibyte,
                    " GiB of memory in each process on a grid of ", grid.cells().text(), " cells, but ",
                    allowed / gibibyte, " GiB are allowed");
  });
}

}  // namespace cesaro
