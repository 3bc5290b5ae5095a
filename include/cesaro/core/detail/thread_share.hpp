#pragma once

#include <algorithm>
#include <limits>

namespace cesaro::detail {

/// Decides how many threads to use on a machine that others use too. A thread that has lost its core keeps the whole
/// team waiting for milliseconds, and the others spin meanwhile. So a team that stalls is made smaller, and now and
/// then a larger one is tried. Times are in seconds.
class ThreadShare {
 public:
  [[nodiscard]] int team(int most, double now) {
    if (limit_ < most && now >= next_trial_) {
      limit_ += std::max(limit_ / 3, 1);
      last_trial_ = now;
      next_trial_ = now + least_patience;
    }
    return std::min(limit_, most);
  }

  /// Takes note of a parallel region, and of the processor time of its busiest thread, which may fall short of the
  /// truth by a `tick` of the clock that measured it.
  void record(int team, double start, double end, double longest_work, double tick = 0) {
    const double stall = end - start - longest_work - tick;
    debt_ += (stall > least_stall ? stall : 0) - tolerated_share * (end - start);
    debt_ = std::max(debt_, 0.0);
    if (debt_ > greatest_debt) {
      const bool has_failed_a_trial = start - last_trial_ < trial_length;
      patience_ = has_failed_a_trial ? std::min(2 * patience_, greatest_patience) : least_patience;
      limit_ = std::max(team * 3 / 4, 1);
      next_trial_ = end + patience_;
      debt_ = 0;
    }
  }

 private:
  static constexpr double least_stall = 5e-4;     // longer than a barrier or a wake-up, shorter than a time slice
  static constexpr double tolerated_share = 0.3;  // one thread that shares its core stalls the team half of the time
  static constexpr double greatest_debt = 0.01;
  static constexpr double trial_length = 1;
  static constexpr double least_patience = 0.25;
  static constexpr double greatest_patience = 4;

  int limit_ = std::numeric_limits<int>::max();
  double debt_ = 0;  // the stalls beyond the tolerated share
  double patience_ = least_patience;
  double last_trial_ = -std::numeric_limits<double>::infinity();
  double next_trial_ = 0;
};

}  // namespace cesaro::detail
