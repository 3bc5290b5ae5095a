#pragma once

// The CSV files of viscous studies, of structure functions and of repeats.

#include <filesystem>
#include <string>
#include <vector>

#include <cesaro/study/detail/tables/tables.hpp>

namespace cesaro::detail {

inline void write_dissipation(const std::filesystem::path& folder, const std::vector<StoredFamily>& families) {
  write_by_member(folder / "dissipation.csv",
                  {"viscosity", "dissipated_energy", "physical_entropy", "numerical_entropy"}, families,
                  &StoredFamily::batch_labels, &StoredFamily::dissipation);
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
