#pragma once

#include <chrono>
#include <optional>
#include <ostream>
#include <set>
#include <string>

namespace driver {

/// A bar with the time left on a terminal, and an occasional line elsewhere.
class Progress {
 public:
  Progress(std::ostream& log, bool quiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// `fraction` is of the whole job. The pace is taken from the first call on, so that it is right after resuming.
  void update(const std::string& label, double fraction);

  /// A line of its own. A warning shows even when quiet.
  void note(const std::string& text);
  void warn(const std::string& text);

  /// Warns, once for each scheme, of a step that has shrunk to a hundredth.
  void watch_step(const std::string& scheme, double time, double dt, double step_ratio);

 private:
  using Clock = std::chrono::steady_clock;

  void erase_bar();

  std::ostream* log_;
  bool quiet_;
  bool is_terminal_;
  bool shows_bar_ = false;
  std::optional<double> first_fraction_;
  Clock::time_point start_;
  Clock::time_point next_report_;
  std::set<std::string> warned_;
};

}  // namespace driver
