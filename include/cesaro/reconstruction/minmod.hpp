#pragma once

#include <cesaro/core/error.hpp>
#include <cesaro/reconstruction/reconstruction.hpp>

namespace cesaro {

/// Order 2: the generalised minmod slope of each conserved variable.
class Minmod {
 public:
  static constexpr int order = 2;
  static constexpr int radius = 2;
  static constexpr bool characteristic = false;

  Minmod() = default;

  /// θ runs from 1, the most dissipative, to 2. The default is 1.3.
  explicit Minmod(double theta) : theta_{theta} {
    detail::require(theta >= 1 && theta <= 2, "minmod's theta must lie between 1 and 2, but is ", theta);
  }

  [[nodiscard]] std::array<double, 1> parameters() const { return {theta_}; }

  template <Number V>
  [[gnu::always_inline]] Sides<V> operator()(const Jumps<V, radius>& jumps) const {
    return {half_slope(jumps[0], jumps[1]), -half_slope(jumps[1], jumps[2])};
  }

 private:
  /// ½ minmod(θa, ½(a + b), θb). The mean has the sign of a and b wherever they share one, so a clamp does it.
  template <Number V>
  [[nodiscard, gnu::always_inline]] V half_slope(const V& a, const V& b) const {
    const V half_theta(theta_ / 2);
    const V highest = max(half_theta * min(a, b), V(0));
    const V lowest = min(half_theta * max(a, b), V(0));
    return max(lowest, min(V(0.25) * (a + b), highest));
  }

  double theta_ = 1.3;
};

}  // namespace cesaro
