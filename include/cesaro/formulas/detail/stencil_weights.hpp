#pragma once

namespace cesaro::detail {

/// a_m, where Σ_{m=1..radius} a_m (f(m) − f(−m)) is the central derivative of order 2·radius at 0.
constexpr long double central_weight(int radius, int m) {
  long double ratio = 1;
  for (int k = 1; k <= m; ++k) {
    ratio *= static_cast<long double>(radius - k + 1) / (radius + k);
  }
  return (m % 2 == 1 ? ratio : -ratio) / m;
}

/// d_i, where Σ_{i<radius} d_i (f(i + ½) − f(−i − ½)) is what the upwind flux of order 2·radius − 1 lacks of the
/// central one.
constexpr long double upwind_weight(int radius, int i) {
  long double weight = 0.5L / radius;
  for (int k = 1; k <= i; ++k) {
    weight *= -static_cast<long double>(radius - k) / (radius + k);
  }
  return weight;
}

}  // namespace cesaro::detail
