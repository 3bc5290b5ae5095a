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
    Table table{.name = "distances.csv", .header = {"flux_a", "flux_b", "distance", "value"}, .is_optional = false};
    for (const StoredFamily& second : study.families) {
      for (const StoredFamily& first : std::span{study.families.data(), &second}) {
        const Plane<> density = mean_density(plan.grid, first);
        table.add(
            {first.name, second.name, "l1_density", l1_distance(plan.grid, density, mean_density(plan.grid, second))});
        for (std::size_t k = 0; k < plan.windows.size(); ++k) {
          table.add({first.name, second.name, message("wasserstein_window_", k + 1),
                     wasserstein_distance(window_values(first, k), window_values(second, k))});
        }
      }
    }
    return {table};
  }

 private:
  /// Each rank reads its own band, and all learn of a failure before they go on to a sum.
  static Plane<> mean_density(const Grid<double, Dim>& grid, const StoredFamily& family) {
    Plane<> values(grid.rows(), grid.columns());
    grid.communicator().together(
        [&] { io::Reader{family.path}.plane(message("cesaro_", family.labels.size(), "/density"), grid, values); });
    return values;
  }
};

}  // namespace cesaro::detail
