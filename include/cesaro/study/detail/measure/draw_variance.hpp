#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <vector>

#include <cesaro/analysis/norms.hpp>
#include <cesaro/analysis/statistics.hpp>
#include <cesaro/study/detail/measure/measurement.hpp>

namespace cesaro::detail {

/// The L¹ norm of the standard error of a mean. One draw gives no estimate.
template <int Dim>
double monte_carlo_error(const Grid<double, Dim>& grid, const MeanAndVariance<double, Dim>& of, Index draws) {
  const double spread = integral_of_root(grid, of.variance());
  return draws > 1 ? spread / std::sqrt(static_cast<double>(draws - 1)) : std::numeric_limits<double>::quiet_NaN();
}

/// Over draws, the variance of each conserved variable, and the Monte Carlo error of the mean density.
template <int Dim>
class DrawVariance : public Measurement<Dim> {
 public:
  static constexpr std::array items{"variance"};

  explicit DrawVariance(const Subject<Dim>& subject) : Measurement<Dim>{subject} {
    if (subject.has_draws()) {
      variables_ = std::vector(variable_count<Dim>, MeanAndVariance{subject.plan.grid});
    }
    if (subject.has_draws() && subject.grids.size() > 1) {
      pooled_.emplace(subject.plan.grid);
    }
  }

  void add_end(const BatchEnd<Dim>& end) {
    for (int variable = 0; variable < std::ssize(variables_); ++variable) {
      for (const FieldView<double, Dim>& member : end.sample.members) {
        variables_[variable].add(member[variable]);
      }
    }
    if (pooled_) {
      Plane<> sum = zero_plane(end.sample.grid);
      for (const FieldView<double, Dim>& member : end.sample.members) {
        sum += member.density();
      }
      pooled_->add(Plane<>{sum / static_cast<double>(end.members.size())});
    }
  }

  void checkpoint(const FamilyArchive& archive) {
    for (std::size_t variable = 0; variable < variables_.size(); ++variable) {
      variables_[variable].checkpoint(archive.numbered(4).part(variable_names<Dim>()[variable]));
    }
    if (pooled_) {
      pooled_->checkpoint(archive.common().part("statistics").part("pooled"));
    }
  }

  void write(FamilyFile<Dim>& file) const {
    for (std::size_t variable = 0; variable < variables_.size(); ++variable) {
      file.plane("variance/" + variable_names<Dim>()[variable], variables_[variable].variance());
    }
    if (!variables_.empty()) {
      const double error =
          monte_carlo_error(this->plan_.grid, pooled_ ? *pooled_ : variables_[0], this->subject_.family.draws);
      file.writer().attributes({{"monte_carlo_error", error}});
    }
  }

 private:
  std::vector<MeanAndVariance<double, Dim>> variables_;

  /// Statistics of each draw's mean density over its members. Members are not independent, so the error is taken of
  /// this.
  std::optional<MeanAndVariance<double, Dim>> pooled_;
};

}  // namespace cesaro::detail
