#pragma once

#include <string>
#include <vector>

#include <cesaro/analysis/cesaro_average.hpp>
#include <cesaro/analysis/selection.hpp>
#include <cesaro/euler/observation.hpp>

namespace cesaro {

/// The mean and the variance in each cell of the planes added so far, by Welford's recurrence, which unlike
/// E[u²] − E[u]² does not cancel.
template <std::floating_point Real = double, int Dim = 2>
class MeanAndVariance {
 public:
  /// Starts without members.
  explicit MeanAndVariance(const Grid<Real, Dim>& grid)
      : grid_{grid}, mean_{detail::zero_plane(grid)}, squares_{detail::zero_plane(grid)} {}

  /// Takes one more plane into the statistics.
  template <PlaneLike A>
  void add(const A& member) {
    using V = Lanes<Real>;
    const auto values = detail::plane_on(grid_, member);
    const auto means = detail::strided<Dim>(mean_);
    const auto squares = detail::strided<Dim>(squares_);
    const V share(1 / static_cast<Real>(++count_));
    detail::for_each_lanes(grid_, [&](Index row, Index column) {
      const V value = values.template load<V>(row, column);
      const V old_mean = means.template load<V>(row, column);
      const V new_mean = old_mean + share * (value - old_mean);
      means.store(row, column, new_mean);
      squares.store(row, column, squares.template load<V>(row, column) + (value - old_mean) * (value - new_mean));
    });
  }

  /// The mean in each cell.
  [[nodiscard]] const Plane<Real>& mean() const { return mean_; }

  /// The variance of the members themselves, with the divisor N, not N − 1.
  [[nodiscard]] Plane<Real> variance() const {
    detail::require(count_ > 0, "the variance has no members");
    return squares_ / static_cast<Real>(count_);
  }

  /// Saves or restores all that it holds; see Archive.
  void checkpoint(Archive auto archive) {
    archive.value("count", count_);
    archive.plane("mean", grid_, mean_);
    archive.plane("squares", grid_, squares_);
  }

 private:
  Grid<Real, Dim> grid_;
  Plane<Real> mean_;
  Plane<Real> squares_;
  Index count_ = 0;
};

/// The selection integrals of members that come one after another. They are not linear in the members, so one running
/// average is kept for each sample time: memory grows with the samples, and not with the draws.
template <std::floating_point Real = double, int Dim = 2>
class DrawHistory {
 public:
  /// Starts without draws.
  DrawHistory(const Grid<Real, Dim>& grid, const IdealGas<Real>& gas) : grid_{grid}, gas_{gas} {}

  /// Adds a draw to the average at its sample time.
  void operator()(const Draw<Real, Dim>& draw) {
    detail::require(draw.gas.gamma() == gas_.gamma(), "a draw has gamma ", draw.gas.gamma(), ", and its history ",
                    gas_.gamma());
    if (draw.sample == std::ssize(times_)) {
      averages_.emplace_back(grid_, gas_);
      times_.push_back(draw.time);
    }
    detail::require(draw.sample >= 0 && draw.sample < std::ssize(times_) && times_[draw.sample] == draw.time,
                    "all draws must have the same sample times, in order");
    averages_[draw.sample].add(draw.field);
  }

  /// The history of the draws so far, which must all be finished.
  [[nodiscard]] SelectionHistory<Real> history() const {
    SelectionHistory<Real> history;
    for (std::size_t sample = 0; sample < times_.size(); ++sample) {
      detail::require(averages_[sample].count() == averages_[0].count(), "a draw is not finished");
      history.add(times_[sample], averages_[sample]);
    }
    return history;
  }

  /// Saves or restores all that it holds; see Archive.
  void checkpoint(Archive auto archive) {
    archive.values("time", times_);
    while (averages_.size() > times_.size()) {
      averages_.pop_back();
    }
    for (std::size_t sample = 0; sample < times_.size(); ++sample) {
      if (sample == averages_.size()) {
        averages_.emplace_back(grid_, gas_);
      }
      averages_[sample].checkpoint(archive.part("sample_" + std::to_string(sample)));
    }
  }

 private:
  Grid<Real, Dim> grid_;
  IdealGas<Real> gas_;
  std::vector<Real> times_;
  std::vector<CesaroAverage<Real, Dim>> averages_;
};

}  // namespace cesaro
