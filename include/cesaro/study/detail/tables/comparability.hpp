#pragma once

// The criteria rank families by their integrals, which says something of their schemes only if all else is alike.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <cesaro/study/detail/tables/tables.hpp>

namespace cesaro::detail {

inline bool are_on_other_meshes(const StoredFamily& a, const StoredFamily& b) {
  const bool are_known = !a.refinements.empty() && !b.refinements.empty();
  return are_known ? a.refinements != b.refinements : a.meshes != b.meshes;
}

/// Whether the integrals at time 0 differ by over a thousandth of the energy. On other meshes they do so anyway, by
/// what averaging onto the coarsest leaves, and only θ can tell.
inline bool start_from_other_data(const StoredFamily& a, const StoredFamily& b) {
  constexpr double tolerance = 1e-3;
  if (std::abs(a.theta - b.theta) > tolerance * a.theta) {
    return true;
  }
  if (a.initial_integrals.empty() || b.initial_integrals.empty() || are_on_other_meshes(a, b)) {
    return false;
  }
  const SelectionIntegrals<> first = from_list(a.initial_integrals);
  const SelectionIntegrals<> second = from_list(b.initial_integrals);
  const double difference =
      std::max({a.theta * std::abs(first.entropy - second.entropy), std::abs(first.total_energy - second.total_energy),
                std::abs(first.energy_defect - second.energy_defect)});
  return difference > tolerance * first.total_energy;
}

/// Of `other`, beside the study's `first` family.
inline std::vector<std::string> comparison_cautions(const StoredFamily& first, const StoredFamily& other) {
  const std::string both = message("the families '", first.name, "' and '", other.name, "' ");
  std::vector<std::string> cautions;
  if (start_from_other_data(first, other)) {
    cautions.push_back(both + "start from different data, so the criteria and the distances compare different flows. " +
                       "Give both the same draws and noise");
  }
  if (are_on_other_meshes(first, other)) {
    cautions.push_back(both +
                       "are on different meshes, and averaging onto the coarsest adds to the energy defect, so " +
                       "the criteria do not compare their schemes alone. Give both the same meshes");
  } else if (first.labels.size() != other.labels.size()) {
    cautions.push_back(message(both, "have ", first.labels.size(), " and ", other.labels.size(), " member(s). The ",
                               "energy defect is 0 for one and grows with their number, so the criteria do not ",
                               "compare their schemes alone. Give both as many members"));
  }
  return cautions;
}

/// Adds them to each family's own, and returns them as the rows of `cautions.csv`. They depend on what else is in the
/// folder, and so are in no family's file.
inline std::vector<io::CsvRow> add_comparison_cautions(std::vector<StoredFamily>& families) {
  std::vector<io::CsvRow> rows;
  for (StoredFamily& family : families) {
    for (const std::string& caution : comparison_cautions(families.front(), family)) {
      family.cautions.push_back(caution);
      rows.push_back({family.name, caution});
    }
  }
  return rows;
}

}  // namespace cesaro::detail
