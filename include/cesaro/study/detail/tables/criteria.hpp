#pragma once

// The integrals and the criteria, as tables name them.

#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include <cesaro/analysis/selection.hpp>

namespace cesaro::detail {

/// The time averages by which a family is ranked. They are NaN for one that was imported at a single time.
struct Integrals : SelectionIntegrals<> {
  double action = std::numeric_limits<double>::quiet_NaN();  ///< of the isentropic gas

  [[nodiscard]] bool are_known() const { return !std::isnan(total_energy); }
};

struct Criterion {
  const char* key;
  const char* title;
  std::size_t Selection::*choice;
  double Integrals::*value;
  double sign;  ///< the least of this times the value is selected
};

inline std::array<Criterion, 4> criteria_of(bool is_isentropic) {
  std::array criteria{
      Criterion{"greatest_entropy", "(i) greatest entropy", &Selection::greatest_entropy, &Integrals::entropy, -1},
      Criterion{"least_defect", "(ii) least energy defect", &Selection::least_defect, &Integrals::energy_defect, 1},
      Criterion{"greatest_defect", "(iii) greatest energy defect", &Selection::greatest_defect,
                &Integrals::energy_defect, -1},
      Criterion{"least_bregman", "(iv) least Bregman distance", &Selection::least_bregman, &Integrals::bregman, 1}};
  if (is_isentropic) {
    criteria.front() = {"least_energy", "(i) least energy", criteria.front().choice, &Integrals::total_energy, 1};
    criteria.back() = {"least_action", "(iv) least action", criteria.back().choice, &Integrals::action, 1};
  }
  return criteria;
}

inline std::vector<std::string> with_integral_names(std::vector<std::string> names, bool with_action = false) {
  names.insert(names.end(), {"entropy", "total_energy", "mean_energy", "energy_defect", "bregman"});
  if (with_action) {
    names.emplace_back("action");
  }
  return names;
}

inline std::vector<double> as_list(const SelectionIntegrals<>& integrals) {
  return {integrals.entropy, integrals.total_energy, integrals.mean_energy, integrals.energy_defect, integrals.bregman};
}

inline std::vector<double> as_list(const Integrals& integrals, bool with_action) {
  std::vector<double> list = as_list(integrals);
  if (with_action) {
    list.push_back(integrals.action);
  }
  return list;
}

inline Integrals from_list(const std::vector<double>& list) {
  Integrals integrals{{list.at(0), list.at(1), list.at(2), list.at(3), list.at(4)}};
  integrals.action = list.size() > 5 ? list[5] : integrals.action;
  return integrals;
}

}  // namespace cesaro::detail
