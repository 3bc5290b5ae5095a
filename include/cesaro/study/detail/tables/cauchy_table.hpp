#pragma once

#include <array>
#include <cmath>
#include <filesystem>
#include <limits>
#include <vector>

#include <cesaro/analysis/young_measure.hpp>
#include <cesaro/study/detail/tables/tables.hpp>

namespace cesaro::detail {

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
  constexpr std::size_t columns = 5;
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

}  // namespace cesaro::detail
