#pragma once

#include <vector>

#include <cesaro/analysis/cesaro_errors.hpp>
#include <cesaro/study/detail/measure/measurement.hpp>

namespace cesaro::detail {

/// The distance e_n of each Cesàro average from the last, and its power law. Draws keep no partial average, so have
/// none.
template <int Dim>
class CesaroConvergence : public Measurement<Dim> {
 public:
  static constexpr std::array items{"cesaro_errors"};

  using Measurement<Dim>::Measurement;

  void add_end(const BatchEnd<Dim>& end) {
    if (!this->subject_.has_draws()) {
      errors_ = cesaro_errors(end.sample);
    }
  }

  void write(FamilyFile<Dim>& file) const { file.array("cesaro_errors", errors_); }

  static std::vector<Table> tabulate(const StudyPlan<Dim>& /*plan*/, const StoredStudy& study) {
    Table errors = study_table("convergence.csv");
    Table fits = study_table("fits.csv");
    for (const StoredFamily& family : study.families) {
      for (Index n = 1; n <= std::ssize(family.cesaro_errors); ++n) {
        errors.add({family.name, n, family.cesaro_errors[n - 1]});
      }
      const PowerLaw fit = fit_power_law(family.cesaro_errors);
      fits.add({family.name, fit.constant, fit.rate});
    }
    return {errors, fits};
  }

 private:
  std::vector<double> errors_;
};

}  // namespace cesaro::detail
