#pragma once

#include <limits>
#include <optional>
#include <vector>

#include <cesaro/analysis/statistics.hpp>
#include <cesaro/study/detail/measure/action.hpp>
#include <cesaro/study/detail/measure/measurement.hpp>
#include <cesaro/study/detail/tables/comparability.hpp>
#include <cesaro/study/detail/tables/margins.hpp>

namespace cesaro::detail {

/// The history of the integrals on which the criteria rest, and the tables of what those select.
template <int Dim>
class SelectionCriteria : public Measurement<Dim> {
 public:
  static constexpr std::array items{"time_averages"};

  explicit SelectionCriteria(const Subject<Dim>& subject) : Measurement<Dim>{subject} {
    if (subject.has_draws()) {
      average_over_draws_.emplace(subject.plan.grid, subject.plan.problem.gas);
    }
  }

  void add_sample(const Sample<double, Dim>& sample, Index number) {
    if (this->plan_.problem.isentropic) {
      action_.add(sample, number);
    }
    if (!average_over_draws_) {
      history_(sample);
      return;
    }
    for (const FieldView<double, Dim>& member : sample.members) {
      (*average_over_draws_)(
          {.grid = sample.grid, .gas = sample.gas, .field = member, .time = sample.time, .sample = number});
    }
  }

  void checkpoint(const FamilyArchive& archive) {
    if (this->plan_.problem.isentropic) {
      action_.checkpoint(archive.common().part("action"));
    }
    if (average_over_draws_) {
      average_over_draws_->checkpoint(archive.numbered(2));
    } else {
      history_.checkpoint(archive.numbered(2));
    }
  }

  [[nodiscard]] SelectionHistory<> history() const {
    return average_over_draws_ ? average_over_draws_->history() : history_;
  }

  /// A single time of a flow that has run has no time average.
  [[nodiscard]] std::vector<double> time_averages() const {
    const SelectionHistory<> whole = history();
    std::vector<double> averages = as_list({whole.time_average(), action_.value()}, this->plan_.problem.isentropic);
    if (this->subject_.has_one_time) {
      averages.assign(averages.size(), std::numeric_limits<double>::quiet_NaN());
    }
    return averages;
  }

  void write(FamilyFile<Dim>& file) const {
    const SelectionHistory<> whole = history();
    file.writer().attributes({{"theta", whole.theta()}, {"initial_integrals", as_list(whole.at(0))}});
    file.array("time_averages", time_averages());
    Table table{"history.csv", with_integral_names({"time"})};
    for (std::size_t sample = 0; sample < whole.times().size(); ++sample) {
      table.add({whole.times()[sample]}, as_list(whole.at(sample)));
    }
    file.table(table);
  }

  /// `criteria.csv` comes last, since Python takes the families that it names for those that all tables have.
  static std::vector<Table> tabulate(const StudyPlan<Dim>& /*plan*/, const StoredStudy& study) {
    Table averages = study_table("criteria.csv", with_integral_names({}, study.is_isentropic));
    Table repeats = study_table("repeats.csv", with_integral_names({}, study.is_isentropic));
    Table cautions = study_table("cautions.csv");
    for (const StoredFamily& family : study.families) {
      averages.add({family.name, family.theta}, as_list(family.integrals, study.is_isentropic));
      for (Index k = 0; k < std::ssize(family.repeats); ++k) {
        repeats.add({k + 1, family.name}, as_list(family.repeats[k], study.is_isentropic));
      }
      for (const std::string& caution : comparison_cautions(study, family)) {
        cautions.add({family.name, caution});
      }
    }
    Table selection = study_table("selection.csv");
    Table spread = study_table("spread.csv");
    const std::array criteria = study.criteria();
    for (std::size_t k = 0; k < criteria.size() && !study.candidates().empty(); ++k) {
      const std::string& winner = study.winner(criteria[k]).name;
      selection.add({criteria[k].key, winner});
      if (k < study.result.margins.size()) {
        const Margin& margin = study.result.margins[k];
        spread.add({criteria[k].key, winner, margin.rival, margin.lead, margin.spread, verdict(margin)});
      }
    }
    return {cautions, repeats, spread, selection, averages};
  }

 private:
  Action action_;
  SelectionHistory<> history_;
  std::optional<DrawHistory<double, Dim>> average_over_draws_;
};

}  // namespace cesaro::detail
