#pragma once

// The integrals and the criteria, as tables name them.

#include <array>
#include <string>
#include <vector>

#include <cesaro/analysis/selection.hpp>

namespace cesaro::detail {

struct Criterion {
  const char* key;
  const char* title;
  std::size_t Selection::*choice;
  double SelectionIntegrals<>::*value;
};

inline constexpr std::array criteria{
    Criterion{"greatest_entropy", "(i) greatest entropy", &Selection::greatest_entropy, &SelectionIntegrals<>::entropy},
    Criterion{"least_defect", "(ii) least energy defect", &Selection::least_defect,
              &SelectionIntegrals<>::energy_defect},
    Criterion{"greatest_defect", "(iii) greatest energy defect", &Selection::greatest_defect,
              &SelectionIntegrals<>::energy_defect},
    Criterion{"least_bregman", "(iv) least Bregman distance", &Selection::least_bregman,
              &SelectionIntegrals<>::bregman}};

inline std::vector<std::string> with_integral_names(std::vector<std::string> names) {
  names.insert(names.end(), {"entropy", "total_energy", "mean_energy", "energy_defect", "bregman"});
  return names;
}

inline std::vector<double> as_list(const SelectionIntegrals<>& integrals) {
  return {integrals.entropy, integrals.total_energy, integrals.mean_energy, integrals.energy_defect, integrals.bregman};
}

inline SelectionIntegrals<> from_list(const std::vector<double>& list) {
  return {list.at(0), list.at(1), list.at(2), list.at(3), list.at(4)};
}

}  // namespace cesaro::detail
