#pragma once

// Von Neumann's analysis of a scheme's linearised policies, and of a hybrid's central flux, under any integrator.

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <optional>

#include <cesaro/core/detail/function_ref.hpp>
#include <cesaro/core/detail/one_copy.hpp>
#include <cesaro/formulas/aweno.hpp>
#include <cesaro/formulas/detail/stencil_weights.hpp>
#include <cesaro/formulas/time/runge_kutta.hpp>
#include <cesaro/operator/detail/scheme_info.hpp>
#include <cesaro/operator/detail/step_plan.hpp>

namespace cesaro::detail {

/// Δx times the wavenumber that the staggered derivative finds in the wave exp(iθx/Δx).
inline double staggered_symbol(int radius, double theta) {
  double derivative = 0;
  for (int i = 0; i <= radius; ++i) {
    derivative += 2 * static_cast<double>(staggered_weight(radius, i)) * std::sin((i + 0.5) * theta);
  }
  return derivative;
}

/// The factor by which a stencil multiplies the wave exp(iθx/Δx).
inline std::complex<double> response_of(const LinearStencil& stencil, double theta) {
  std::complex<double> response = 0;
  for (int k = 0; k < stencil.size; ++k) {
    response += stencil.weights[k] * std::polar(1.0, (k - 0.5 * (stencil.size - 1)) * theta);
  }
  return response;
}

/// Δx/|u| times the rate of change of the wave exp(iθx/Δx), under a flux that takes the value on the upwind side.
/// `direction` is the sign of u.
inline std::complex<double> upwind_symbol(const LinearScheme& scheme, double direction, double theta) {
  const std::complex<double> difference{0, 2 * std::sin(theta / 2)};
  const std::complex<double> upwind_cell = std::polar(1.0, -direction * theta / 2);
  const LinearStencil& offset = direction > 0 ? scheme.left_offset : scheme.right_offset;
  const std::complex<double> face_value = upwind_cell + response_of(offset, theta) * difference;
  return -direction * difference * response_of(scheme.correction, theta) * face_value;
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
CESARO_DETAIL_NO_CLONES inline double stable_number(FunctionRef<std::complex<double>(double)> symbol_of,
                                                    const StepPlan& plan) {
  constexpr int waves = 128;
  double stable = 16;
  for (int k = waves; k >= 1; --k) {
    const std::complex<double> symbol = symbol_of(std::numbers::pi * k / waves);
    // The weights are known to about 1e-10, so a smaller growth than this is no evidence of an instability.
    const double uncertainty = 1e-9 * std::norm(symbol);
    while (stable > 1e-3 && std::norm(plan.amplification(stable * symbol)) > 1 + 1e-13 + stable * uncertainty) {
      stable *= stable > 8 || stable < 0.5 ? 0.9 : 0.998;
    }
  }
  return stable;
}

/// The greatest Δt Σ_axes (|u| + c)/Δx, for waves in both directions.
inline double upwind_limit(const LinearScheme& scheme, const StepPlan& plan) {
  const auto limit_towards = [&](double direction) {
    return stable_number([&](double theta) { return upwind_symbol(scheme, direction, theta); }, plan);
  };
  return std::min(limit_towards(1), limit_towards(-1));
}

inline double upwind_limit_under_ssprk3(const LinearScheme& scheme) {
  StepPlan plan;
  plan.record(SspRk3{});
  return upwind_limit(scheme, plan);
}

struct HybridLimits {
  double central;          ///< the greatest Δt times FieldExtrema::central_rate, on smooth faces
  double integrator_gain;  ///< how much longer a step than SspRk3 the integrator allows on rough faces
  double central_damping;  ///< the rate at which the shortest wave is damped, over FieldExtrema::damping_rate
};

/// Upwinding, viscosity and a drag all damp the shortest wave most, and there their rates add.
struct StableLimits {
  /// A limit under this one stands for a scheme that is unstable at any step: ever longer waves grow as the step falls.
  static constexpr double least_usable = 0.1;

  double courant = 1;
  double damping = 2;            ///< the greatest Δt times the sum of those rates
  double upwind_damping = 2;     ///< the rate of upwinding, over Σ (|u| + c)/Δx
  double viscous_damping = 4;    ///< the rate of viscosity, over D
  bool amplifies_waves = false;  ///< the policies in space do, so that no integrator is stable with them
  std::optional<HybridLimits> hybrid{};

  StableLimits() = default;

  [[gnu::cold]] StableLimits(const SchemeInfo& scheme, int viscous_radius, int dimensions)
      : damping{0}, viscous_damping{std::pow(staggered_symbol(viscous_radius - 1, std::numbers::pi), 2)} {
    const LinearScheme& linear = scheme.interpolation.linear;
    StepPlan plan;
    scheme.integrator.plan(plan);
    courant = upwind_limit(linear, plan);
    upwind_damping = std::abs(upwind_symbol(linear, 1, std::numbers::pi));
    amplifies_waves = courant < least_usable && upwind_limit_under_ssprk3(linear) < least_usable;
    constexpr double step = 1.0 / 64;
    while (damping < 32 && std::abs(plan.amplification(-(damping + step))) <= 1) {
      damping += step;
    }
    if (const std::optional<HybridInfo>& central = scheme.interpolation.hybrid) {
      const auto limit_with = [&](double sigma) {
        return stable_number([&](double theta) { return central_symbol(central->radius, sigma, theta); }, plan);
      };
      // Eddies are hardly damped, and a sound wave along the diagonal is damped along every axis.
      hybrid = {std::min(limit_with(0), limit_with(central->sigma * std::sqrt(dimensions))),
                courant / upwind_limit_under_ssprk3(linear),
                std::abs(central_symbol(central->radius, 1, std::numbers::pi))};
    }
  }
};

}  // namespace cesaro::detail
