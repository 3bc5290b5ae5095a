#pragma once

#include <array>
#include <cstddef>
#include <limits>

#include <cesaro/core/error.hpp>
#include <cesaro/core/lanes.hpp>

namespace cesaro::detail {

inline constexpr double default_weno_epsilon = 1e-12;

inline double checked_weno_epsilon(double epsilon) {
  require(epsilon >= 1e-30 && epsilon <= 1e20, "WENO's epsilon must lie between 1e-30 and 1e20, but is ", epsilon);
  return epsilon;
}

/// The numbers 1 + (τ/b_k)^Power, all times one positive factor.
template <int Power, Number V, std::size_t Count>
[[gnu::always_inline]] inline std::array<V, Count> weight_boosts(const V& tau, const std::array<V, Count>& b) {
  static_assert(Power == 1 || Power == 2);
  constexpr int last = static_cast<int>(Count) - 1;
  // Each b may be anything from 1e-30 to 1e28.
  constexpr bool product_is_in_range = 30 * Power * (last + 1) < std::numeric_limits<ScalarOf<V>>::max_exponent10;
  std::array<V, Count> boosts;
  if constexpr (product_is_in_range) {
    // Over the common denominator Π b, with no division. others[k] is the product of all b but b[k].
    std::array<V, Count> others;
    others[1] = b[0];
#pragma GCC unroll 16
    for (int k = 2; k <= last; ++k) {
      others[k] = others[k - 1] * b[k - 1];
    }
    const V product = others[last] * b[last];
    V later = tau;
#pragma GCC unroll 16
    for (int k = last; k >= 0; --k) {
      const V ratio = k > 0 ? others[k] * later : later;
      boosts[k] = Power == 1 ? ratio + product : multiply_add(ratio, ratio, product * product);
      later *= b[k];
    }
  } else {
    // Once τ dwarfs the least b, its size no longer matters: capping it avoids overflow at no cost in accuracy.
    V least = b[0];
#pragma GCC unroll 16
    for (int k = 1; k <= last; ++k) {
      least = min(least, b[k]);
    }
    const V capped = min(abs(tau), least * V(sizeof(ScalarOf<V>) == sizeof(float) ? 1e10 : 1e100));
#pragma GCC unroll 16
    for (int k = 0; k <= last; ++k) {
      const V ratio = capped / b[k];
      boosts[k] = Power == 1 ? ratio + V(1) : multiply_add(ratio, ratio, V(1));
    }
  }
  return boosts;
}

/// Σα_k P_k / Σα_k, with α_k = d_k (1 + (τ/b_k)^Power) and b_k = β_k + ε.
template <int Power, Number V, std::size_t Count>
[[gnu::always_inline]] inline V weighted_mean(const std::array<V, Count>& candidates,
                                              const std::array<long double, Count>& linear_weights, const V& tau,
                                              const std::array<V, Count>& b) {
  const std::array<V, Count> boosts = weight_boosts<Power>(tau, b);
  V total = boosts[0];
  V sum = boosts[0] * candidates[0];
#pragma GCC unroll 16
  for (std::size_t k = 1; k < Count; ++k) {
    const V alpha = V(static_cast<ScalarOf<V>>(linear_weights[k] / linear_weights[0])) * boosts[k];
    total += alpha;
    sum = multiply_add(alpha, candidates[k], sum);
  }
  return sum / total;
}

}  // namespace cesaro::detail
