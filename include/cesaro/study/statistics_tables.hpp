#pragma once

// The CSV files of viscous studies, of draws, of structure functions and of repeats.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <limits>
#include <string>
#include <vector>

#include <cesaro/analysis/young_measure.hpp>
#include <cesaro/study/tables.hpp>

namespace cesaro::detail {

/// A table without rows is not written, and an earlier one goes.
inline void write_if_any(const std::filesystem::path& path, const std::vector<std::string>& header,
                         const std::vector<io::CsvRow>& rows) {
  if (rows.empty()) {
    std::filesystem::remove(path);
  } else {
    io::write_csv(path, header, rows);
  }
}

inline void write_dissipation(const std::filesystem::path& folder, const std::vector<StoredFamily>& families) {
  constexpr std::size_t columns = 4;
  std::vector<io::CsvRow> rows;
  for (const StoredFamily& family : families) {
    for (std::size_t k = 0; k < family.dissipation.size() / columns; ++k) {
      rows.push_back(with_numbers({family.name, family.batch_labels.at(k)},
                                  std::span{family.dissipation}.subspan(k * columns, columns)));
    }
  }
  write_if_any(folder / "dissipation.csv",
               {"flux", "member", "viscosity", "dissipated_energy", "physical_entropy", "numerical_entropy"}, rows);
}

inline void write_structure_functions(const std::filesystem::path& folder, const std::vector<StoredFamily>& families) {
  constexpr Index powers = 3;
  std::vector<io::CsvRow> rows;
  for (const StoredFamily& family : families) {
    for (std::size_t k = 0; k < family.structure_functions.size(); ++k) {
      const std::vector<double>& values = family.structure_functions[k];
      const Index distances = std::ssize(values) / (2 * powers);
      for (Index i = 0; i < std::ssize(values); ++i) {
        rows.push_back({family.name, family.batch_labels.at(k), i / distances < powers ? "density" : "velocity",
                        i / distances % powers + 1, i % distances + 1, values[i]});
      }
    }
  }
  write_if_any(folder / "structure_functions.csv", {"flux", "member", "quantity", "p", "cells", "value"}, rows);
}

/// The mean, over the cells of all windows, of the Wasserstein distance between the draws of members k − 1 and k.
inline double distribution_distance(const StoredFamily& family, std::size_t k) {
  const std::size_t members = family.batch_labels.size();
  const std::size_t draws = family.labels.size() / members;
  double sum = 0;
  std::size_t count = 0;
  for (const std::vector<double>& values : family.window_values) {
    const std::size_t cells = values.size() / (draws * members);
    for (std::size_t cell = 0; cell < cells; ++cell, ++count) {
      std::array<std::vector<double>, 2> samples;
      for (std::size_t i = 0; i < 2 * draws; ++i) {
        samples[i % 2].push_back(values[(i / 2 * members + k - i % 2) * cells + cell]);
      }
      sum += wasserstein_distance(samples[0], samples[1]);
    }
  }
  return count > 0 ? sum / static_cast<double>(count) : std::numeric_limits<double>::quiet_NaN();
}

/// From mesh k − 2 to k − 1, and again to k. NaN if the two differ: then the distances do not fall as its power.
inline double common_refinement(const std::vector<double>& meshes, std::size_t k) {
  const bool is_common = k > 1 && k < meshes.size() && meshes[k] * meshes[k - 2] == meshes[k - 1] * meshes[k - 1];
  return is_common ? meshes[k] / meshes[k - 1] : std::numeric_limits<double>::quiet_NaN();
}

/// How single draws and their statistics change from each mesh to the next.
inline void write_cauchy(const std::filesystem::path& folder, const std::vector<StoredFamily>& families) {
  constexpr std::size_t columns = 4;
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  const std::array<const char*, 4> statistics{"draws", "mean", "variance", "distribution"};
  std::vector<io::CsvRow> rows;
  for (const StoredFamily& family : families) {
    for (std::size_t statistic = 0; statistic < statistics.size(); ++statistic) {
      double before = none;
      for (std::size_t k = 1; k < family.statistics.size() / columns; ++k) {
        const double error =
            statistic < 3 ? family.statistics[k * columns + statistic] : distribution_distance(family, k);
        const double refinement = common_refinement(family.meshes, k);
        rows.push_back({family.name, statistics[statistic], family.batch_labels[k - 1], family.batch_labels[k], error,
                        std::log(before / error) / std::log(refinement),
                        statistic == 1 ? family.statistics[k * columns + 3] : none});
        before = error;
      }
    }
  }
  write_if_any(folder / "cauchy.csv", {"flux", "statistic", "coarse", "fine", "error", "rate", "monte_carlo_error"},
               rows);
}

/// For each criterion, how far the winner leads and how far the repeats moved it. Empty unless every family has a
/// repeat.
inline std::vector<Margin> margins_of(const std::vector<StoredFamily>& families, const Selection& selection) {
  const auto lacks_repeats = [](const StoredFamily& family) { return family.repeats.empty(); };
  std::vector<Margin> margins;
  for (const Criterion& criterion : criteria) {
    const auto spread_of = [&](const StoredFamily& family) {
      std::vector<double> values{family.time_averages.*criterion.value};
      for (const SelectionIntegrals<>& repeat : family.repeats) {
        values.push_back(repeat.*criterion.value);
      }
      return *std::max_element(values.begin(), values.end()) - *std::min_element(values.begin(), values.end());
    };
    const StoredFamily& winner = families[selection.*criterion.choice];
    Margin margin{.spread = spread_of(winner)};
    // The rival is the family that comes nearest to being within the spread.
    for (const StoredFamily& other : families) {
      const Margin against{other.name,
                           std::abs(winner.time_averages.*criterion.value - other.time_averages.*criterion.value),
                           std::max(spread_of(winner), spread_of(other))};
      if (&other != &winner && (margin.rival.empty() || against.lead - against.spread < margin.lead - margin.spread)) {
        margin = against;
      }
    }
    margins.push_back(margin);
  }
  return std::any_of(families.begin(), families.end(), lacks_repeats) ? std::vector<Margin>{} : margins;
}

inline const char* verdict(const Margin& margin) {
  if (margin.rival.empty()) {
    return "no rival";
  }
  return margin.is_distinguished() ? "distinguished" : "not distinguished";
}

inline void write_repeats(const std::filesystem::path& folder, const std::vector<StoredFamily>& families,
                          const StudyResult& result) {
  std::vector<io::CsvRow> rows;
  for (const StoredFamily& family : families) {
    for (Index k = 0; k < std::ssize(family.repeats); ++k) {
      rows.push_back(with_numbers({k + 1, family.name}, as_list(family.repeats[k])));
    }
  }
  write_if_any(folder / "repeats.csv", with_integral_names({"repeat", "flux"}), rows);
  rows.clear();
  for (std::size_t k = 0; k < result.margins.size(); ++k) {
    const Margin& margin = result.margins[k];
    rows.push_back({criteria[k].key, families[result.selection.*criteria[k].choice].name, margin.rival, margin.lead,
                    margin.spread, verdict(margin)});
  }
  write_if_any(folder / "spread.csv", {"criterion", "flux", "rival", "lead", "spread", "verdict"}, rows);
}

}  // namespace cesaro::detail
