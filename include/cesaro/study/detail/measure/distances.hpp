#pragma once

#include <span>
#include <vector>

#include <cesaro/analysis/norms.hpp>
#include <cesaro/study/detail/measure/measurement.hpp>
#include <cesaro/study/detail/measure/young_measures.hpp>

namespace cesaro::detail {

/// The distances between the limits of each two families, from what Averages and YoungMeasures wrote.
template <int Dim>
class Distances : public Measurement<Dim> {
 public:
  using Measurement<Dim>::Measurement;

  static std::vector<Table> tabulate(const StudyPlan<Dim>& plan, const StoredStudy& study) {
    Table table = study_table("distances.csv");
    for (const StoredFamily& second : study.families) {
      for (const StoredFamily& first : std::span{study.families.data(), &second}) {
        const Plane<> density = stored_plane(plan.grid, first, first.average() + "/density");
        table.add({first.name, second.name, "l1_density",
                   l1_distance(plan.grid, density, stored_plane(plan.grid, second, second.average() + "/density"))});
        for (std::size_t k = 0; k < plan.windows.size(); ++k) {
          table.add({first.name, second.name, message("wasserstein_window_", k + 1),
                     wasserstein_distance(window_values(first, k), window_values(second, k))});
        }
      }
    }
    return {table};
  }
};

}  // namespace cesaro::detail
