#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <cesaro/study/detail/measure/measurement.hpp>

namespace cesaro::detail {

/// Each viscous member's budget, as a mean over any draws, and whether the mesh resolves its viscosity.
template <int Dim>
class Dissipation : public Measurement<Dim> {
 public:
  static constexpr std::array items{"dissipation"};

  explicit Dissipation(const Subject<Dim>& subject)
      : Measurement<Dim>{subject},
        budgets_{columns(subject.plan, std::ssize(subject.grids))},
        unresolved_(subject.grids.size()) {}

  void add_end(const BatchEnd<Dim>& end) {
    const auto batches = static_cast<double>(std::max(this->subject_.family.draws, Index{1}));
    for (Index k = 0; k < budgets_.rows(); ++k) {
      const BudgetTotals& budget = end.members[k].numbers.budget;
      budgets_.at(k, "viscosity") = budget.viscosity;
      budgets_.at(k, "dissipated_energy") += budget.dissipated_energy / batches;
      if (this->plan_.problem.isentropic) {
        budgets_.at(k, "numerical_energy") += budget.numerical_entropy / batches;
      } else {
        budgets_.at(k, "physical_entropy") += budget.physical_entropy / batches;
        budgets_.at(k, "numerical_entropy") += budget.numerical_entropy / batches;
      }
      unresolved_[k] += end.members[k].numbers.is_unresolved;
    }
  }

  void checkpoint(const FamilyArchive& archive) {
    CheckpointArchive own = archive.common();
    if (!lacks(own, "budgets")) {
      own.values("budgets", budgets_.numbers);
    }
    if (!lacks(own, "unresolved")) {
      own.values("unresolved", unresolved_);
    }
  }

  void write(FamilyFile<Dim>& file) const {
    const std::vector<std::string> labels = batch_labels_of(this->subject_.family);
    std::vector<std::string> unresolved;
    bool is_viscous = false;
    for (Index k = 0; k < budgets_.rows(); ++k) {
      is_viscous = is_viscous || budgets_.at(k, "viscosity") > 0;
      if (unresolved_[k] > 0) {
        unresolved.push_back(labels[k]);
      }
    }
    if (is_viscous) {
      file.array("dissipation", budgets_.numbers, budgets_.rows());
      file.writer().attributes({{"unresolved", joined(unresolved, ",")}});
    }
  }

  static std::vector<Table> tabulate(const StudyPlan<Dim>& plan, const StoredStudy& study) {
    return {table_by_member(study, "dissipation", columns(plan, 0), &StoredFamily::batch_labels)};
  }

  static Columns columns(const StudyPlan<Dim>& plan, Index rows) {
    if (plan.problem.isentropic) {
      return Columns{{"viscosity", "dissipated_energy", "numerical_energy"}, rows};
    }
    return Columns{{"viscosity", "dissipated_energy", "physical_entropy", "numerical_entropy"}, rows};
  }

 private:
  Columns budgets_;
  std::vector<Index> unresolved_;  // for each member, in how many batches
};

}  // namespace cesaro::detail
