#pragma once

// A study's CSV files. Their column `flux` holds the family's name.

#include <array>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include <cesaro/analysis/cesaro_errors.hpp>
#include <cesaro/io/csv.hpp>
#include <cesaro/study/detail/tables/criteria.hpp>
#include <cesaro/study/detail/tables/stored_family.hpp>

namespace cesaro::detail {

inline io::CsvRow with_numbers(io::CsvRow row, std::span<const double> numbers) {
  row.insert(row.end(), numbers.begin(), numbers.end());
  return row;
}

/// A table without rows is not written, and an earlier one goes.
inline void write_if_any(const std::filesystem::path& path, const std::vector<std::string>& header,
                         const std::vector<io::CsvRow>& rows) {
  if (rows.empty()) {
    std::filesystem::remove(path);
  } else {
    io::write_csv(path, header, rows);
  }
}

/// A row for each member of each family that has these `numbers`.
inline void write_by_member(const std::filesystem::path& path, std::vector<std::string> columns,
                            const std::vector<StoredFamily>& families, std::vector<std::string> StoredFamily::*labels,
                            std::vector<double> StoredFamily::*numbers) {
  const std::size_t width = columns.size();
  std::vector<io::CsvRow> rows;
  for (const StoredFamily& family : families) {
    const std::span all{family.*numbers};
    for (std::size_t k = 0; k < all.size() / width; ++k) {
      rows.push_back(with_numbers({family.name, (family.*labels).at(k)}, all.subspan(k * width, width)));
    }
  }
  columns.insert(columns.begin(), {"flux", "member"});
  write_if_any(path, columns, rows);
}

inline void write_history(const std::filesystem::path& path, const SelectionHistory<>& history) {
  std::vector<io::CsvRow> rows;
  for (std::size_t sample = 0; sample < history.times().size(); ++sample) {
    rows.push_back(with_numbers({history.times()[sample]}, as_list(history.at(sample))));
  }
  io::write_csv(path, with_integral_names({"time"}), rows);
}

inline void write_criteria(const std::filesystem::path& folder, const StudyResult& result) {
  std::vector<io::CsvRow> averages;
  averages.reserve(result.families.size());
  for (const FamilyResult& family : result.families) {
    averages.push_back(with_numbers({family.name, family.theta}, as_list(family.time_averages)));
  }
  std::vector<io::CsvRow> selection;
  selection.reserve(criteria.size());
  for (const Criterion& criterion : criteria) {
    selection.push_back({criterion.key, result.families[result.selection.*criterion.choice].name});
  }
  io::write_csv(folder / "selection.csv", {"criterion", "flux"}, selection);
  io::write_csv(folder / "criteria.csv", with_integral_names({"flux", "theta"}), averages);
}

inline void write_convergence(const std::filesystem::path& folder, const std::vector<StoredFamily>& families) {
  std::vector<io::CsvRow> errors;
  std::vector<io::CsvRow> fits;
  for (const StoredFamily& family : families) {
    for (std::size_t n = 1; n <= family.cesaro_errors.size(); ++n) {
      errors.push_back({family.name, static_cast<Index>(n), family.cesaro_errors[n - 1]});
    }
    const PowerLaw fit = fit_power_law(family.cesaro_errors);
    fits.push_back({family.name, fit.constant, fit.rate});
  }
  io::write_csv(folder / "convergence.csv", {"flux", "n", "error"}, errors);
  io::write_csv(folder / "fits.csv", {"flux", "constant", "rate"}, fits);
}

inline void write_consistency(const std::filesystem::path& folder, const std::vector<StoredFamily>& families) {
  write_by_member(folder / "consistency.csv", {"energy", "continuity", "momentum", "entropy", "least_specific_entropy"},
                  families, &StoredFamily::labels, &StoredFamily::consistency);
}

}  // namespace cesaro::detail
