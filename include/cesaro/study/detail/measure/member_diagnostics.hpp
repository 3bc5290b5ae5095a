#pragma once

#include <functional>
#include <string>
#include <type_traits>
#include <vector>

#include <cesaro/analysis/time_average.hpp>
#include <cesaro/solver/ensemble.hpp>
#include <cesaro/study/detail/measure/entropy_budget.hpp>

namespace cesaro::detail {

template <int Dim>
using MeanDensity = TimeAverage<std::decay_t<decltype(density)>, double, Dim>;

struct MemberNumbers {
  Index steps = 0;
  Index limited_steps = 0;
  double duration = 0;  ///< of the steps in its time average
  double sutherland_temperature = 0;
  BudgetTotals budget{};
  Index is_unresolved = 0;  ///< as wide as the rest, so that all can be sent as an array of numbers
  double rough_share = 1;
};

/// A member that has reached the end time. The views are on its own grid.
template <int Dim>
struct MemberEnd {
  FieldView<double, Dim> state;
  Strided<const double> mean_density;
  MemberNumbers numbers;
  std::function<Plane<>()> roughness{};  ///< empty for a draw that ran beside others
};

/// The one loop over samples and steps, compiled once for all its callers.
template <int Dim>
void run_batch(Ensemble<double, Dim>& batch, Index samples,
               const std::function<void(const Step<double, Dim>&)>& on_step,
               const std::function<void(const Sample<double, Dim>&)>& on_sample) {
  batch.run(Samples{samples}, on_step, on_sample);
}

/// What is measured of each member of one batch, step by step.
template <int Dim>
class MemberDiagnostics {
 public:
  MemberDiagnostics(const std::vector<Grid<double, Dim>>& grids, bool is_isentropic)
      : mean_density_{density, grids}, durations_(grids.size()), budgets_(grids.size(), EntropyBudget{is_isentropic}) {}

  void see(const Step<double, Dim>& step, const Ensemble<double, Dim>& batch) {
    mean_density_(step);
    durations_[step.member] += step.dt;
    budgets_[step.member].see(batch[step.member]);
  }

  /// Call it before the batch runs, or goes on.
  void begin(const Ensemble<double, Dim>& batch) {
    for (Index k = 0; k < batch.size(); ++k) {
      budgets_[k].begin(batch[k]);
    }
  }

  /// The views are valid until the batch or this object changes.
  [[nodiscard]] std::vector<MemberEnd<Dim>> ends(const Ensemble<double, Dim>& batch) {
    std::vector<MemberEnd<Dim>> ends;
    for (Index k = 0; k < batch.size(); ++k) {
      // A step of no length changes no average, but makes that of a run without steps the average of its start.
      mean_density_(instant(batch[k], k));
      ends.push_back(
          {batch[k].state(),
           strided<Dim>(mean_density_.value(k)),
           {batch[k].steps(), batch[k].limited_steps(), durations_[k], Inside::sutherland_temperature(batch[k]),
            budgets_[k].totals(), budgets_[k].cautions(batch[k]).empty() ? 0 : 1, batch[k].rough_share()},
           [&solver = batch[k]] { return solver.roughness(); }});
    }
    return ends;
  }

  [[nodiscard]] std::vector<std::string> cautions(const Ensemble<double, Dim>& batch) const {
    std::vector<std::string> cautions = batch.cautions();
    for (Index k = 0; k < batch.size(); ++k) {
      add_cautions(cautions, budgets_[k].cautions(batch[k]));
    }
    return cautions;
  }

  static Step<double, Dim> instant(const typename Ensemble<double, Dim>::MemberSolver& solver, Index member) {
    return {solver.grid(), solver.problem().gas, solver.state(), solver.state(), solver.time(), 0, member};
  }

  /// The time averages have a place of their own in a checkpoint.
  [[nodiscard]] MeanDensity<Dim>& mean_density() { return mean_density_; }

  void checkpoint(Archive auto archive) {
    archive.values("durations", durations_);
    for (std::size_t k = 0; k < budgets_.size(); ++k) {
      budgets_[k].checkpoint(archive.part(message("budget_", k)));
    }
  }

 private:
  MeanDensity<Dim> mean_density_;
  std::vector<double> durations_;
  std::vector<EntropyBudget> budgets_;
};

}  // namespace cesaro::detail
