#pragma once

#include <algorithm>
#include <cmath>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/io/detail/import/number_encoding.hpp>

namespace cesaro::detail {

/// The positions that a file gives along one axis: the centres of the cells, or their edges if there is one more.
class Coordinates {
 public:
  /// Needs two or more `points`.
  Coordinates(std::string name, const std::vector<double>& points, Index cells, const NumberEncoding& encoding)
      : name_{std::move(name)},
        step_{(points.back() - points.front()) / static_cast<double>(points.size() - 1)},
        rounding_{2 * std::max(encoding.rounding(points.front()), encoding.rounding(points.back()))} {
    const double margin = std::ssize(points) == cells ? std::abs(step_) / 2 : 0;
    lower_ = std::min(points.front(), points.back()) - margin;
    upper_ = std::max(points.front(), points.back()) + margin;
    for (std::size_t k = 0; k < points.size(); ++k) {
      const double even = points.front() + static_cast<double>(k) * step_;
      is_even_ = is_even_ && std::abs(points[k] - even) <= tolerance();
      is_monotonic_ = is_monotonic_ && (k == 0 || (points[k] - points[k - 1]) / step_ > 0);
      const bool is_unwritten = std::isnan(points[k]) && std::isnan(points.front());
      is_constant_ = is_constant_ && (is_unwritten || std::abs(points[k] - points.front()) <= rounding_);
    }
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool is_even() const { return is_even_; }
  [[nodiscard]] bool is_monotonic() const { return is_monotonic_; }
  [[nodiscard]] bool is_constant() const { return is_constant_; }
  [[nodiscard]] bool descends() const { return step_ < 0; }

  [[nodiscard]] bool spans(double lower, double upper) const {
    return std::abs(lower - lower_) <= tolerance() && std::abs(upper - upper_) <= tolerance();
  }

  [[nodiscard]] bool coincides_with(const Coordinates& other) const {
    return spans(other.lower_, other.upper_) || other.spans(lower_, upper_);
  }

  /// The outer edges of the cells, with no more digits than they need.
  [[nodiscard]] std::vector<double> bounds() const { return {shortened(lower_), shortened(upper_)}; }

 private:
  /// A hundredth of a cell lets coordinates through that were printed with few digits.
  [[nodiscard]] double tolerance() const { return std::abs(step_) / 100 + rounding_; }

  [[nodiscard]] double shortened(double bound) const {
    const double slack = std::abs(step_) * 1e-6 + rounding_;
    double shorter = 0;
    for (int digits = 1; digits <= 17 && std::abs(shorter - bound) > slack; ++digits) {
      std::stringstream text;
      text.imbue(std::locale::classic());
      text.precision(digits);
      text << bound;
      text >> shorter;
    }
    return shorter;
  }

  std::string name_;
  double step_;
  double rounding_;
  double lower_ = 0;
  double upper_ = 0;
  bool is_even_ = true;
  bool is_monotonic_ = true;
  bool is_constant_ = true;
};

}  // namespace cesaro::detail
