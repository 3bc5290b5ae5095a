#pragma once

#include <array>

#include <cesaro/reconstruction/reconstruction.hpp>
#include <cesaro/reconstruction/weno_coefficients.hpp>

namespace cesaro::detail {

/// The differences of a stencil as one side of the face sees them. The right side sees their mirror image.
template <Number V, int Order, bool Mirrored>
class StencilDifferences {
 public:
  static constexpr int degree = WenoCoefficients<Order>::degree;

  /// Both sides build the same table, so the compiler works it out once.
  [[gnu::always_inline]] explicit StencilDifferences(const Jumps<V, degree + 1>& jumps) {
#pragma GCC unroll 16
    for (int m = 0; m <= degree; ++m) {
#pragma GCC unroll 16
      for (int i = 0; i < Order - m; ++i) {
        table_[m][i] = m == 0 ? jumps[i] : table_[m - 1][i + 1] - table_[m - 1][i];
      }
    }
  }

  /// The difference of order m + 1 that starts `first_cell` cells from the side's own, but for its `sign`.
  [[gnu::always_inline]] V operator()(int m, int first_cell) const {
    const int start = degree + first_cell;
    return table_[m][Mirrored ? Order - 1 - m - start : start];
  }

  /// Mirroring negates the differences of odd order. That is left to their coefficients, where it costs nothing.
  static constexpr int sign(int m) {
    return Mirrored && m % 2 == 0 ? -1 : 1;
  }

 private:
  std::array<Jumps<V, degree + 1>, degree + 1> table_;
};

/// β_k + ε of each sub-stencil, as a sum of squares, all times one positive factor.
template <Number V, int Order, bool Mirrored>
[[gnu::always_inline]] inline auto smoothness(const StencilDifferences<V, Order, Mirrored>& differences,
                                              double epsilon) {
  constexpr const auto& coefficients = weno_coefficients<Order>;
  constexpr int degree = coefficients.degree;
  std::array<V, coefficients.count> b;
#pragma GCC unroll 16
  for (int k = 0; k <= degree; ++k) {
    const auto& stencil = coefficients.stencils[k];
    std::array<V, degree> scaled;
    b[k] = V(epsilon) * constant<V>(coefficients.beta_factor);
    // From the highest derivative down, since the first terms are those that the two sides share.
#pragma GCC unroll 16
    for (int l = degree - 1; l >= 0; --l) {
      const V difference = differences(l, stencil.first_cell[l]);
      scaled[l] = l == degree - 1 ? difference : constant<V>(coefficients.scale[l]) * difference;
      V term = scaled[l];
#pragma GCC unroll 16
      for (int m = l + 1; m < degree; ++m) {
        if (stencil.root[l][m] != 0) {
          const int sign = differences.sign(l) * differences.sign(m);
          term = multiply_add(constant<V>(sign * stencil.root[l][m]), scaled[m], term);
        }
      }
      b[k] = multiply_add(term, term, b[k]);
    }
  }
  return b;
}

/// Order 5 has a cheaper form. With a jump d next to the cell and a second difference s,
/// ¾β = ¾((d ± ½s)² + 13/12 s²) = s² + ¾d(d ± s). The second term cancels at most 3/16 of the first.
template <Number V, bool Mirrored>
[[gnu::always_inline]] inline auto smoothness(const StencilDifferences<V, 5, Mirrored>& differences, double epsilon) {
  const auto beta = [&](const V& s, const V& d, const V& d_and_s) {
    return multiply_add(V(0.75) * d, d_and_s, multiply_add(s, s, V(0.75 * epsilon)));
  };
  const V behind = differences(0, -1);
  const V across = differences(0, 0);
  const V s_behind = differences(1, -2);
  const V s_ahead = differences(1, 0);
  return std::array<V, 3>{beta(s_behind, behind, Mirrored ? behind - s_behind : behind + s_behind),
                          beta(differences(1, -1), across, behind),
                          beta(s_ahead, across, Mirrored ? across + s_ahead : across - s_ahead)};
}

}  // namespace cesaro::detail
