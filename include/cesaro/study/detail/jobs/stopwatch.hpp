#pragma once

#include <chrono>

#include <cesaro/core/archive.hpp>

namespace cesaro::detail {

/// The seconds spent in solving, summed over resumed runs.
class Stopwatch {
 public:
  void start() { mark_ = Clock::now(); }

  /// Adds the time since `start` or the last lap.
  void lap() {
    const Clock::time_point now = Clock::now();
    seconds_ += std::chrono::duration<double>{now - mark_}.count();
    mark_ = now;
  }

  [[nodiscard]] double seconds() const { return seconds_; }

  void checkpoint(Archive auto archive) { archive.value("seconds", seconds_); }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point mark_ = Clock::now();
  double seconds_ = 0;
};

}  // namespace cesaro::detail
