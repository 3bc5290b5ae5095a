#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <sys/stat.h>

namespace cesaro::detail {

/// Files that can be found by any path or link that leads to them. It asks the file system once for each file and once
/// for each search, where `std::filesystem::equivalent` would ask for every pair.
class FileSet {
 public:
  explicit FileSet(const std::vector<std::filesystem::path>& paths) {
    for (const std::filesystem::path& path : paths) {
      if (const std::optional<Identity> identity = identity_of(path)) {
        paths_.emplace(*identity, path);
      }
    }
  }

  /// The path under which the same file was given, if it was.
  [[nodiscard]] std::optional<std::filesystem::path> find(const std::filesystem::path& path) const {
    const std::optional<Identity> identity = identity_of(path);
    const auto found = identity ? paths_.find(*identity) : paths_.end();
    return found == paths_.end() ? std::nullopt : std::optional{found->second};
  }

 private:
  using Identity = std::pair<dev_t, ino_t>;

  static std::optional<Identity> identity_of(const std::filesystem::path& path) {
    struct stat status {};
    return ::stat(path.c_str(), &status) == 0 ? std::optional{Identity{status.st_dev, status.st_ino}} : std::nullopt;
  }

  std::map<Identity, std::filesystem::path> paths_;
};

}  // namespace cesaro::detail
