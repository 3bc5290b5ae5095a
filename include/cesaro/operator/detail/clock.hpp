#pragma once

#include <algorithm>
#include <concepts>
#include <limits>

namespace cesaro::detail {

/// The time, summed with Kahan's compensation: after many equal steps, rounding would leave a sliver of one.
template <std::floating_point Real>
struct Clock {
  Real time = 0;
  Real excess = 0;  ///< by how much rounding has put `time` ahead

  [[nodiscard]] Real until(Real target) const { return (target - time) + excess; }

  /// Whether a step reaches `target`, or falls short by no more than rounding.
  [[nodiscard]] bool lands(Real dt, Real target) const {
    return until(target) - dt < std::max(Real(1e-9) * dt, 2 * std::numeric_limits<Real>::epsilon() * target);
  }

  void advance(Real dt) {
    const Real step = dt - excess;
    const Real later = time + step;
    excess = (later - time) - step;
    time = later;
  }
};

}  // namespace cesaro::detail
