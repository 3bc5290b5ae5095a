#pragma once

// What each criterion selects, and how sure that is.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <cesaro/study/detail/tables/criteria.hpp>
#include <cesaro/study/detail/tables/stored_family.hpp>

namespace cesaro::detail {

/// A tie goes to the first.
inline Selection selection_of(const StoredStudy& study) {
  const std::vector<const StoredFamily*> candidates = study.candidates();
  Selection selection{};
  for (const Criterion& criterion : study.criteria()) {
    const auto is_better = [&](const StoredFamily* a, const StoredFamily* b) {
      return criterion.sign * a->integrals.*criterion.value < criterion.sign * b->integrals.*criterion.value;
    };
    if (!candidates.empty()) {
      selection.*criterion.choice =
          *std::min_element(candidates.begin(), candidates.end(), is_better) - study.families.data();
    }
  }
  return selection;
}

/// For each criterion, how far the winner leads and how far the repeats moved it. Empty unless every family has a
/// repeat.
inline std::vector<Margin> margins_of(const StoredStudy& study) {
  const auto lacks_repeats = [](const StoredFamily& family) { return family.repeats.empty(); };
  if (std::any_of(study.families.begin(), study.families.end(), lacks_repeats)) {
    return {};
  }
  std::vector<Margin> margins;
  for (const Criterion& criterion : study.criteria()) {
    const auto spread_of = [&](const StoredFamily& family) {
      std::vector<double> values{family.integrals.*criterion.value};
      for (const Integrals& repeat : family.repeats) {
        values.push_back(repeat.*criterion.value);
      }
      return *std::max_element(values.begin(), values.end()) - *std::min_element(values.begin(), values.end());
    };
    const StoredFamily& winner = study.winner(criterion);
    Margin margin{.spread = spread_of(winner)};
    // The rival is the family that comes nearest to being within the spread.
    for (const StoredFamily& other : study.families) {
      const Margin against{other.name, std::abs(winner.integrals.*criterion.value - other.integrals.*criterion.value),
                           std::max(spread_of(winner), spread_of(other))};
      if (&other != &winner && (margin.rival.empty() || against.lead - against.spread < margin.lead - margin.spread)) {
        margin = against;
      }
    }
    margins.push_back(margin);
  }
  return margins;
}

inline const char* verdict(const Margin& margin) {
  if (margin.rival.empty()) {
    return "no rival";
  }
  return margin.is_distinguished() ? "distinguished" : "not distinguished";
}

/// What the tables do not show about the selection.
inline std::vector<std::string> notes_on_selection(const StoredStudy& study) {
  const std::vector<StoredFamily>& families = study.families;
  std::vector<std::string> notes;
  for (const Criterion& criterion : study.criteria()) {
    const StoredFamily& winner = study.winner(criterion);
    const bool is_entropy = criterion.value == &Integrals::entropy;
    const double rounding = 1e-13 * winner.time_averages.total_energy / (is_entropy ? winner.theta : 1);
    const auto is_level = [&](const StoredFamily& other) {
      const double lead = std::abs(winner.integrals.*criterion.value - other.integrals.*criterion.value);
      return &other != &winner && lead <= rounding;
    };
    if (std::any_of(families.begin(), families.end(), is_level)) {
      notes.push_back(message("Only rounding decides criterion ", criterion.title));
    }
  }
  std::vector<std::string> unrepeated;
  for (const StoredFamily& family : families) {
    if (family.repeats.empty()) {
      unrepeated.push_back(family.name);
    }
  }
  if (!unrepeated.empty() && unrepeated.size() < families.size()) {
    notes.push_back(
        message("There is no spread.csv until these have ", term::repeats, " too: ", joined(unrepeated, ", ")));
  }
  return notes;
}

}  // namespace cesaro::detail
