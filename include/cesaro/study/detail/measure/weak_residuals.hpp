#pragma once

#include <limits>
#include <vector>

#include <cesaro/analysis/consistency.hpp>
#include <cesaro/study/detail/measure/measurement.hpp>

namespace cesaro::detail {

/// How far each member is from solving the Euler equations weakly, if the study asks for it.
template <int Dim>
class WeakResiduals : public Measurement<Dim> {
 public:
  static constexpr std::array items{"consistency"};

  explicit WeakResiduals(const Subject<Dim>& subject)
      : Measurement<Dim>{subject},
        consistency_{default_bumps(subject.plan.problem.domain, subject.plan.problem.t_end)} {}

  void add_step(const Step<double, Dim>& step) {
    if (this->plan_.settings.consistency) {
      consistency_(step);
    }
  }

  void checkpoint(const FamilyArchive& archive) { consistency_.checkpoint(archive.common().part("consistency")); }

  void write(FamilyFile<Dim>& file) const {
    if (!this->plan_.settings.consistency) {
      return;
    }
    Columns residuals = columns();
    for (Index member = 0; member < member_count(this->subject_.family); ++member) {
      const ConsistencyErrors<> errors = consistency_.errors(member);
      const double unless_isentropic = this->plan_.problem.isentropic ? std::numeric_limits<double>::quiet_NaN() : 1;
      residuals.add_row({{"energy", errors.energy},
                         {"continuity", errors.continuity},
                         {"momentum", errors.momentum},
                         {"entropy", unless_isentropic * errors.entropy},
                         {"least_specific_entropy", unless_isentropic * errors.least_specific_entropy}});
    }
    file.array("consistency", residuals.numbers, residuals.rows());
  }

  static std::vector<Table> tabulate(const StudyPlan<Dim>& /*plan*/, const StoredStudy& study) {
    return {table_by_member(study, "consistency", columns(), &StoredFamily::labels)};
  }

 private:
  static Columns columns() {
    return Columns{{"energy", "continuity", "momentum", "entropy", "least_specific_entropy"}};
  }

  Consistency<Bump<double, Dim>, double, Dim> consistency_;
};

}  // namespace cesaro::detail
