#pragma once

// The files of the members that `import` is given, and what they say of themselves.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/cli/detail/stored_time.hpp>
#include <cesaro/io/initial_file.hpp>
#include <cesaro/study/detail/folder/file_names.hpp>
#include <cesaro/study/detail/folder/owned_files.hpp>
#include <cesaro/study/detail/folder/stored_settings.hpp>

namespace cesaro::detail {

/// Loosely, for numbers in single precision.
inline bool are_alike(double a, double b, double scale) {
  return std::abs(a - b) <= 1e-6 * scale;
}

struct Snapshot {
  std::filesystem::path path;
  std::vector<Index> cells;
  std::optional<StoredTime> stored_time;
  std::optional<double> time;  ///< on the scale of the whole import, once `Recording::put_in_order` has set it
  std::optional<double> gamma;
  std::vector<double> domain;  ///< empty if it states none

  Snapshot(const std::filesystem::path& of, std::optional<double> isentropic_constant) : path{of} {
    const ForeignFile file{path};
    const InitialContents contents{file, isentropic_constant};
    cells = contents.axes.cells();
    gamma = contents.gamma ? contents.gamma : contents.foreign_gamma;
    domain = file.attribute_numbers("domain");
    domain.resize(domain.size() == 2 * cells.size() ? domain.size() : 0);
    stored_time = time_in(file);
  }
};

/// A member's snapshots.
struct Recording {
  std::filesystem::path path;
  std::vector<Snapshot> snapshots;

  Recording(const std::filesystem::path& member, std::optional<double> isentropic_constant) : path{member} {
    std::error_code absent;
    if (!std::filesystem::is_directory(path, absent)) {
      // A lone file can do without a time. In a folder, a dataset T is the last resort, and gets a caution.
      std::optional<StoredTime>& time = snapshots.emplace_back(path, isentropic_constant).stored_time;
      if (time && time->may_be_temperature) {
        time.reset();
      }
      return;
    }
    for (const std::string& name : names_in(path)) {
      if (is_snapshot(path / name)) {
        snapshots.emplace_back(path / name, isentropic_constant);
        require(snapshots.back().stored_time.has_value(), (path / name).string(),
                " has no time, which each file of a folder ",
                "needs: give it an attribute 'time', as write_initial(time=...) does");
      }
    }
    require(!snapshots.empty(), path.string(), " holds no HDF5 or netCDF-4 file to import",
            exists(path / "checkpoint.h5") ? ", but only the checkpoint of a run that has not ended" : "");
  }

  [[nodiscard]] std::vector<StoredTime> stored_times() const {
    std::vector<StoredTime> times;
    for (const Snapshot& snapshot : snapshots) {
      if (snapshot.stored_time) {
        times.push_back(*snapshot.stored_time);
      }
    }
    return times;
  }

  /// Gives the snapshots their times, and sorts them by those.
  void put_in_order(const TimeScale& scale) {
    for (Snapshot& snapshot : snapshots) {
      if (snapshot.stored_time) {
        const double time = scale.number_of(*snapshot.stored_time);
        require(std::isfinite(time) && time >= 0, "the time in ", snapshot.path.string(),
                " must be finite and not negative, but is ", time);
        snapshot.time = time;
      }
    }
    std::stable_sort(snapshots.begin(), snapshots.end(),
                     [](const Snapshot& a, const Snapshot& b) { return a.time < b.time; });
    // A run has its end both as a snapshot and as its solution, whose name comes later and which tells more.
    const auto kept = std::unique(snapshots.rbegin(), snapshots.rend(), is_repeat);
    snapshots.erase(snapshots.begin(), kept.base());
  }

  /// The name of the file or folder.
  [[nodiscard]] std::string label() const {
    const std::filesystem::path whole = std::filesystem::absolute(path).lexically_normal();
    return is_directory(whole) ? (whole / "").parent_path().filename() : whole.stem();
  }

 private:
  /// A file with the extension of one counts even if it is damaged, so that it is refused and not passed over.
  static bool is_snapshot(const std::filesystem::path& file) {
    std::error_code absent;
    if (file.filename().string().starts_with('.') || file.filename() == "checkpoint.h5" || is_directory(file, absent)) {
      return false;
    }
    constexpr std::array extensions{".h5", ".hdf5", ".hdf", ".nc", ".nc4", ".mat"};
    return std::count(extensions.begin(), extensions.end(), lower_case(file.extension().string())) > 0 ||
           (is_regular_file(file, absent) && bytes_of(file, 4) == "\x89HDF");
  }

  static bool is_repeat(const Snapshot& kept, const Snapshot& next) {
    if (kept.time != next.time) {
      return false;
    }
    const auto steps_of = [](const Snapshot& snapshot) { return text_attribute(io::Reader{snapshot.path}, "steps"); };
    require(is_hdf5_of_a_job(kept.path) && is_hdf5_of_a_job(next.path) && steps_of(kept) == steps_of(next),
            kept.path.string(), " and ", next.path.string(), " both have the time ", next.time.value_or(0),
            ": a member's folder holds one file for each time");
    return true;
  }
};

}  // namespace cesaro::detail
