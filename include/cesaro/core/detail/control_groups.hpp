#pragma once

// The limits that Linux's control groups set, as under Slurm, Docker or Kubernetes. Elsewhere there are none.

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>
#include <vector>

#include <cesaro/core/error.hpp>

namespace cesaro::detail {

struct ControlGroups {
  std::string root = "/sys/fs/cgroup";
  std::string list = "/proc/self/cgroup";  ///< its lines are "NUMBER:CONTROLLERS:PATH", and a path may have colons too

  /// The folders of this process's groups for a controller, and of the groups above them, each with a final slash.
  [[nodiscard, gnu::cold]] std::vector<std::string> folders(const std::string& controller) const {
    std::vector<std::string> found;
    std::ifstream lines{list};
    for (std::string line; std::getline(lines, line);) {
      const std::size_t first = line.find(':') + 1;
      const std::size_t second = line.find(':', first);
      const std::string controllers = line.substr(first, second - first);
      // Version 2 has one tree for all controllers, and names none.
      const bool counts =
          controllers.empty() || (',' + controllers + ',').find(',' + controller + ',') != std::string::npos;
      std::string path = line.substr(second + 1);
      path += path.ends_with('/') ? "" : "/";
      while (counts && !path.empty()) {
        found.push_back(message(root, controllers.empty() ? "" : "/", controllers, path));
        path.pop_back();
        path.resize(path.rfind('/') + 1);
      }
    }
    return found;
  }
};

/// How many cores' worth of time the groups allow, which may be infinite.
[[gnu::cold]] inline double processor_quota(const ControlGroups& groups = {}) {
  double least = std::numeric_limits<double>::infinity();
  for (const std::string& folder : groups.folders("cpu")) {
    double quota = 0;
    double period = 0;
    std::ifstream{folder + "cpu.max"} >> quota >> period;
    std::ifstream{folder + "cpu.cfs_quota_us"} >> quota;
    std::ifstream{folder + "cpu.cfs_period_us"} >> period;
    least = quota > 0 && period > 0 ? std::min(least, quota / period) : least;
  }
  return least;
}

}  // namespace cesaro::detail
