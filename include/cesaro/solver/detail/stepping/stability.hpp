#pragma once

// Von Neumann's analysis of the linear upwind scheme with its correction, and of the central one, under any integrator.

#include <algorithm>
#include <cmath>
#include <complex>
#include <functional>
#include <numbers>
#include <optional>

#include <cesaro/core/detail/stencil_weights.hpp>
#include <cesaro/space/aweno.hpp>
#include <cesaro/time/detail/step_plan.hpp>
#include <cesaro/time/runge_kutta.hpp>

namespace cesaro::detail {

/// Δx times the wavenumber that the staggered derivative finds in the wave exp(iθx/Δx).
inline double staggered_symbol(int radius, double theta) {
  double derivative = 0;
  for (int i = 0; i <= radius; ++i) {
    derivative += 2 * static_cast<double>(staggered_weight(radius, i)) * std::sin((i + 0.5) * theta);
  }
  return derivative;
}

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
  return std::complex<double>{0, -staggered_symbol(radius, theta)} * face_value;
}

/// Likewise for a hybrid's central flux, with `sigma` of an upwind flux's damping.
inline std::complex<double> central_symbol(int radius, double sigma, double theta) {
  std::complex<double> symbol = 0;
  for (int i = 0; i < radius; ++i) {
    const double damping = 4 * static_cast<double>(upwind_weight(radius, i)) * std::sin((i + 0.5) * theta);
    const double derivative = 2 * static_cast<double>(central_weight(radius, i + 1)) * std::sin((i + 1) * theta);
    symbol -= std::complex<double>{sigma * damping * std::sin(theta / 2), derivative};
  }
  return symbol;
}

/// The greatest Δt u/Δx at which no wave grows. It is near 0 for an integrator that is unstable at any step.
inline double stable_number(const std::function<std::complex<double>(double)>& symbol_of, const StepPlan& plan) {
  constexpr int waves = 128;
  double stable = 16;
  for (int k = waves; k >= 1; --k) {
    const std::complex<double> symbol = symbol_of(std::numbers::pi * k / waves);
    while (stable > 1e-3 && std::norm(plan.amplification(stable * symbol)) > 1 + 1e-13) {
      stable *= stable > 8 || stable < 0.5 ? 0.9 : 0.998;
    }
  }
  return stable;
}

/// The greatest Δt Σ_axes (|u| + c)/Δx. A limited slope is not linear, so an even order counts as the one below.
inline double stable_courant_number(int order, const StepPlan& plan) {
  return stable_number([&](double theta) { return upwind_symbol(std::max(order - 1 + order % 2, 1), theta); }, plan);
}

struct HybridLimits {
  double central;          ///< the greatest Δt times FieldExtrema::central_rate, on smooth faces
  double integrator_gain;  ///< how much longer a step than SspRk3 the integrator allows on rough faces
};

/// Eddies are hardly damped, and a sound wave along the diagonal is damped along every axis.
inline HybridLimits hybrid_limits(int order, int radius, double sigma, int dimensions, const StepPlan& plan) {
  const auto limit_with = [&](double damping) {
    return stable_number([&](double theta) { return central_symbol(radius, damping, theta); }, plan);
  };
  StepPlan usual;
  usual.record(SspRk3{});
  return {std::min(limit_with(0), limit_with(sigma * std::sqrt(dimensions))),
          stable_courant_number(order, plan) / stable_courant_number(order, usual)};
}

/// Upwinding, viscosity and a drag all damp the shortest wave most, and there their rates add.
struct StableLimits {
  double courant = 1;
  double damping = 2;          ///< the greatest Δt times the sum of those rates
  double upwind_damping = 2;   ///< the rate of upwinding, over Σ (|u| + c)/Δx
  double viscous_damping = 4;  ///< the rate of viscosity, over D
  std::optional<HybridLimits> hybrid{};

  StableLimits() = default;

  StableLimits(int order, int viscous_radius, const StepPlan& plan)
      : courant{stable_courant_number(order, plan)},
        damping{0},
        upwind_damping{std::abs(upwind_symbol(std::max(order - 1 + order % 2, 1), std::numbers::pi))},
        viscous_damping{std::pow(staggered_symbol(viscous_radius - 1, std::numbers::pi), 2)} {
    constexpr double step = 1.0 / 64;
    while (damping < 32 && std::abs(plan.amplification(-(damping + step))) <= 1) {
      damping += step;
    }
  }
};

}  // namespace cesaro::detail
