#pragma once

// Which files of a folder are results. They are known by their names, and no other file is ever touched.

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include <fnmatch.h>

#include <cesaro/study/detail/folder/stored_settings.hpp>

namespace cesaro::detail {

enum class JobKind { run, study, report };

/// In the order of their names, with longer numbers after shorter ones.
inline std::vector<std::filesystem::path> files_matching(const std::filesystem::path& folder,
                                                         const std::vector<std::string>& patterns,
                                                         const std::string& suffix = "") {
  std::vector<std::pair<std::size_t, std::string>> names;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator{folder, absent}) {
    const std::string name = entry.path().filename();
    const auto matches = [&](const std::string& pattern) {
      return fnmatch((pattern + suffix).c_str(), name.c_str(), 0) == 0;
    };
    if (std::any_of(patterns.begin(), patterns.end(), matches)) {
      names.emplace_back(name.size(), name);
    }
  }
  std::sort(names.begin(), names.end());
  std::vector<std::filesystem::path> found;
  found.reserve(names.size());
  for (const auto& entry : names) {
    found.push_back(folder / entry.second);
  }
  return found;
}

/// As "snapshot_0012".
inline std::string numbered_name(const std::string& stem, Index number) {
  const std::string digits = std::to_string(number);
  return stem + '_' + std::string(4 - std::min<std::size_t>(digits.size(), 4), '0') + digits;
}

/// The patterns of such names.
inline std::vector<std::string> numbered_patterns(const std::string& stem, const std::vector<std::string>& extensions) {
  std::vector<std::string> patterns;
  for (std::string digits = "[0-9][0-9][0-9][0-9]"; digits.size() <= 9 * std::size_t{5}; digits += "[0-9]") {
    for (const std::string& extension : extensions) {
      patterns.push_back(message(stem, '_', digits, extension));
    }
  }
  return patterns;
}

/// The subfolders that are families' own, sorted: those `named`, those of release 1.0, and those whose file says so.
/// A user's copy of one, under another name, is not among them.
inline std::vector<std::string> families_in(const std::filesystem::path& folder, std::vector<std::string> named) {
  named.insert(named.end(), {"lcdcu", "ldcu", "vfv"});
  std::vector<std::string> families;
  for (const std::filesystem::path& subfolder : files_matching(folder, {"*"})) {
    const std::string name = subfolder.filename();
    bool is_family = std::count(named.begin(), named.end(), name) > 0;
    for (const std::filesystem::path& file : files_matching(subfolder, {"study.h5", "checkpoint.h5"})) {
      try {
        is_family = is_family || text_attribute(io::Reader{file}, "family") == name;
      } catch (const InputError&) {
        continue;  // what cannot be read is not known to be ours
      }
    }
    if (is_family) {
      families.push_back(name);
    }
  }
  std::sort(families.begin(), families.end());
  return families;
}

inline std::vector<std::filesystem::path> results_in(const std::filesystem::path& folder, JobKind kind,
                                                     const std::vector<std::string>& families,
                                                     const std::string& suffix = "") {
  std::vector<std::filesystem::path> found;
  const auto add = [&](const std::filesystem::path& place, const std::vector<std::string>& patterns) {
    const auto files = files_matching(place, patterns, suffix);
    found.insert(found.end(), files.begin(), files.end());
  };
  if (kind == JobKind::run) {
    add(folder, {"solution.h5", "solution.xdmf", "last_good.h5", "last_good.xdmf", "checkpoint.h5", "snapshots.xdmf"});
    add(folder, numbered_patterns("snapshot", {".h5", ".xdmf"}));
    // Beside no other result, files of these names are the user's.
    if (!found.empty() || !suffix.empty()) {
      add(folder, numbered_patterns("solution", {".h5", ".xdmf"}));
      add(folder, {"history.csv"});
    }
  } else if (kind == JobKind::study) {
    add(folder, {"criteria.csv", "selection.csv", "convergence.csv", "fits.csv", "distances.csv", "consistency.csv",
                 "cautions.csv"});
    for (const std::string& family : families_in(folder, families)) {
      add(folder / family, {"study.h5", "study.xdmf", "history.csv", "checkpoint.h5"});
      add(folder / family, numbered_patterns("repeat", {".h5", ".checkpoint.h5"}));
    }
    if (!found.empty() || !suffix.empty()) {
      add(folder, {"dissipation.csv", "structure_functions.csv", "cauchy.csv", "repeats.csv", "spread.csv"});
    }
  } else {
    add(folder, {"report.html", "report_snapshots.gif"});
    for (const std::string figure : {"solution", "histories", "density", "cesaro", "variance", "time_average",
                                     "cesaro_time_average", "energy_defect", "pdfs", "convergence", "consistency",
                                     "history", "dissipation", "structure_functions", "cauchy", "spectra"}) {
      add(folder, {"report_" + figure + ".png"});
    }
  }
  return found;
}

}  // namespace cesaro::detail
