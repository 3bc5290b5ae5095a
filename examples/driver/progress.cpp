#include "progress.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <sstream>

#include <unistd.h>

namespace driver {
namespace {

std::string duration_text(double seconds) {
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

}  // namespace

Progress::Progress(std::ostream& log, bool quiet)
    : log_{&log}, quiet_{quiet}, is_terminal_{isatty(STDERR_FILENO) != 0} {}

Progress::~Progress() {
  erase_bar();
}

void Progress::update(const std::string& label, double fraction) {
  using namespace std::chrono_literals;
  const Clock::time_point now = Clock::now();
  if (!first_fraction_) {
    first_fraction_ = fraction;
    start_ = now;
    next_report_ = now + (is_terminal_ ? 200ms : 5s);
  }
  if (quiet_ || now < next_report_ || fraction <= *first_fraction_) {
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
  line << std::setw(3) << static_cast<int>(100 * fraction) << "%  " << label << ", " << duration_text(left) << " left";
  *log_ << line.str() + (is_terminal_ ? "\033[K" : "\n") << std::flush;
  shows_bar_ = is_terminal_;
}

void Progress::note(const std::string& text) {
  if (!quiet_) {
    erase_bar();
    *log_ << text << std::endl;
  }
}

void Progress::warn(const std::string& text) {
  erase_bar();
  *log_ << "warning: " << text << std::endl;
}

void Progress::watch_step(const std::string& scheme, double time, double dt, double step_ratio) {
  if (step_ratio < 0.01 && warned_.insert(scheme).second) {
    std::ostringstream text;
    text << std::setprecision(3) << scheme << ": at time " << time << " the time step is down to " << dt << ", 1/"
         << std::round(1 / step_ratio) << " of what the waves allowed. It collapses near vacuum, above all with vfv, "
         << "and the run may be slow";
    warn(text.str());
  }
}

void Progress::erase_bar() {
  if (shows_bar_) {
    *log_ << "\r\033[K" << std::flush;
    shows_bar_ = false;
  }
}

}  // namespace driver
