#pragma once

// Finite differences in the cells, for unit spacing.

#include <vector>

#include <cesaro/formulas/detail/stencil_weights.hpp>
#include <cesaro/formulas/number.hpp>

namespace cesaro::detail {

/// weight·(f[ahead] − f[behind]), with the two cells counted from the one in which the derivative is taken.
struct Difference {
  long double weight;
  Index behind;
  Index ahead;
};

/// A stencil is the sum of these.
using Differences = std::vector<Difference>;

/// The derivative of order 2·radius.
inline Differences central_differences(int radius) {
  Differences terms;
  for (int m = 1; m <= radius; ++m) {
    terms.push_back({central_weight(radius, m), -m, m});
  }
  return terms;
}

/// The derivative of order 1 or 2 from cells ahead, where `direction` is 1, or from cells behind, where it is −1.
inline Differences one_sided_differences(int order, Index direction) {
  const auto sign = static_cast<long double>(direction);
  if (order == 1) {
    return {{sign, 0, direction}};
  }
  return {{2 * sign, 0, direction}, {-sign / 2, 0, 2 * direction}};
}

/// The central derivative less a cruder one: that of the next radius down, or for radius 1 the one-sided one. It is
/// small beside the derivative only where the mesh resolves the field.
inline Differences mismatch_differences(int radius) {
  if (radius == 1) {
    return {{0.5L, -1, 0}, {-0.5L, 0, 1}};
  }
  Differences terms = central_differences(radius);
  for (const Difference& cruder : central_differences(radius - 1)) {
    terms[cruder.ahead - 1].weight -= cruder.weight;
  }
  return terms;
}

}  // namespace cesaro::detail
