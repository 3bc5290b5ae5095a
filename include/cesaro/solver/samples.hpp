#pragma once

#include <concepts>

#include <cesaro/core/archive.hpp>
#include <cesaro/core/error.hpp>
#include <cesaro/formulas/lanes.hpp>

namespace cesaro {

/// Equal intervals from 0 to the end time, and so one more sample time than intervals.
class Samples {
 public:
  /// Takes 1 to a million intervals.
  explicit Samples(Index intervals = 100) : intervals_{intervals} {
    detail::require(intervals >= 1 && intervals <= 1'000'000,
                    "the number of intervals must lie between 1 and 1000000, but is ", intervals);
  }

  /// The number of intervals.
  [[nodiscard]] Index intervals() const { return intervals_; }

  /// The number of the last sample. A run of no duration has one sample alone.
  template <std::floating_point Real>
  [[nodiscard]] Index last(Real t_end) const {
    return t_end > 0 ? intervals_ : 0;
  }

  /// The time of a sample, by its number from 0.
  template <std::floating_point Real>
  [[nodiscard]] Real time(Index sample, Real t_end) const {
    return t_end * (static_cast<Real>(sample) / static_cast<Real>(intervals_));
  }

 private:
  Index intervals_;
};

namespace detail {

/// Where a run over sample times stands.
struct SampleCursor {
  Index intervals = 0;
  Index next = 0;

  void begin(const Samples& samples) {
    require(intervals == 0 || intervals == samples.intervals(), "this run began with ", intervals,
            " sample intervals, and cannot go on with ", samples.intervals());
    intervals = samples.intervals();
  }

  void checkpoint(Archive auto& archive) {
    archive.value("intervals", intervals);
    archive.value("next_sample", next);
  }
};

}  // namespace detail
}  // namespace cesaro
