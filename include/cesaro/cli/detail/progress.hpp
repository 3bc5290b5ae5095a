#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <iomanip>
#include <optional>
#include <ostream>
#include <sstream>
#include <string>

#include <unistd.h>

namespace cesaro::detail {

inline std::string duration_text(double seconds) {
  const auto whole = std::llround(std::min(seconds, 1e12));
  std::ostringstream text;
  if (whole >= 3600) {
    text << whole / 3600 << " h " << whole % 3600 / 60 << " min";
  } else if (whole >= 60) {
    text << whole / 60 << " min " << whole % 60 << " s";
  } else {
    text << whole << " s";
  }
  return text.str();
}

/// A bar with the time left on a terminal, and an occasional line elsewhere.
class ProgressBar {
 public:
  explicit ProgressBar(std::ostream& log) : log_{&log}, is_terminal_{isatty(STDERR_FILENO) != 0} {}
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { erase(); }

  /// `fraction` is of the whole job. The pace is taken from the first call on, so that it is right after resuming.
  void update(const std::string& label, double fraction) {
    using namespace std::chrono_literals;
    const Clock::time_point now = Clock::now();
    if (!first_fraction_) {
      first_fraction_ = fraction;
      start_ = now;
      next_report_ = now + (is_terminal_ ? 200ms : 5s);
    }
    if (now < next_report_ || fraction <= *first_fraction_) {
      return;
    }
    const Clock::duration elapsed = now - start_;
    next_report_ = now + (is_terminal_ ? 200ms : std::clamp<Clock::duration>(elapsed / 4, 10s, 10min));
    const double left = std::chrono::duration<double>{elapsed}.count() * (1 - fraction) / (fraction - *first_fraction_);

    std::ostringstream line;
    if (is_terminal_) {
      constexpr int width = 24;
      const int filled = std::clamp(static_cast<int>(width * fraction), 0, width);
      line << "\r[" << std::string(filled, '#') << std::string(width - filled, '-') << "] ";
    }
    line << std::setw(3) << static_cast<int>(100 * fraction) << "%  " << label << ", " << duration_text(left)
         << " left";
    *log_ << line.str() + (is_terminal_ ? "\033[K" : "\n") << std::flush;
    shows_bar_ = is_terminal_;
  }

  /// Clears the progress line, so that other text can be printed.
  void erase() {
    if (shows_bar_) {
      *log_ << "\r\033[K" << std::flush;
      shows_bar_ = false;
    }
  }

 private:
  using Clock = std::chrono::steady_clock;

  std::ostream* log_;
  bool is_terminal_;
  bool shows_bar_ = false;
  std::optional<double> first_fraction_;
  Clock::time_point start_;
  Clock::time_point next_report_;
};

}  // namespace cesaro::detail
