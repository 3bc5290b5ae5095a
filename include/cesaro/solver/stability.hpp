#pragma once

// Von Neumann's analysis of the linear upwind scheme with its correction, under any integrator.

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include <cesaro/space/aweno.hpp>
#include <cesaro/time/step_plan.hpp>

namespace cesaro::detail {

/// Δx/u times the rate of change of the wave exp(iθx/Δx), at an odd order.
inline std::complex<double> upwind_symbol(int order, double theta) {
  const int radius = order / 2;
  std::complex<double> face_value = 0;
  for (int cell = -radius; cell <= radius; ++cell) {
    double lagrange = 1;
    for (int other = -radius; other <= radius; ++other) {
      lagrange *= other == cell ? 1 : (0.5 - other) / (cell - other);
    }
    face_value += lagrange * std::polar(1.0, (cell - 0.5) * theta);
  }
  double derivative = 0;
  for (int i = 0; i <= radius; ++i) {
    derivative += 2 * static_cast<double>(staggered_weight(radius, i)) * std::sin((i + 0.5) * theta);
  }
  return std::complex<double>{0, -derivative} * face_value;
}

/// The greatest Δt Σ_axes (|u| + c)/Δx at which no wave grows. A limited slope is not linear, so an even order counts
/// as the one below. It is near 0 for an integrator that is unstable at any step.
inline double stable_courant_number(int order, const StepPlan& plan) {
  constexpr int waves = 128;
  double stable = 16;
  for (int k = waves; k >= 1; --k) {
    const std::complex<double> symbol = upwind_symbol(std::max(order - 1 + order % 2, 1), std::numbers::pi * k / waves);
    while (stable > 1e-3 && std::norm(plan.amplification(stable * symbol)) > 1 + 1e-13) {
      stable *= stable > 8 || stable < 0.5 ? 0.9 : 0.998;
    }
  }
  return stable;
}

}  // namespace cesaro::detail
