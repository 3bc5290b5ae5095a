#pragma once

#include <array>

#include <cesaro/core/power.hpp>
#include <cesaro/reconstruction/reconstruction.hpp>
#include <cesaro/reconstruction/weno_coefficients.hpp>
#include <cesaro/reconstruction/weno_weights.hpp>

namespace cesaro {

/// WENO-Z interpolation of point values, in local characteristic variables, for odd orders from 3 to 15:
/// Σα_k P_k / Σα_k with α_k = d_k (1 + (τ/(β_k + ε))²).
template <int Order>
class Weno {
  static_assert(Order >= 3 && Order <= 15 && Order % 2 == 1, "Weno<R> needs an odd order R from 3 to 15");

 public:
  static constexpr int order = Order;
  static constexpr int radius = (Order + 1) / 2;
  static constexpr bool characteristic = true;

  Weno() = default;

  /// ε has the units of the data squared. The default, 1e-12, suits data of order one.
  explicit Weno(double epsilon) : epsilon_{detail::checked_weno_epsilon(epsilon)} {}

  [[nodiscard]] std::array<double, 1> parameters() const { return {epsilon_}; }

  template <Number V>
  [[gnu::always_inline]] Sides<V> operator()(const Jumps<V, radius>& jumps) const {
    const Differences<V> differences = scaled_differences(jumps);
    return {offset<false>(differences), offset<true>(differences)};
  }

 private:
  static constexpr int degree = radius - 1;
  static constexpr detail::WenoCoefficients<Order> coefficients{};

  /// [m][i] is the difference of order m + 1 that starts at cell i of the stencil.
  template <Number V>
  using Differences = std::array<Jumps<V, radius>, degree>;

  template <Number V>
  [[gnu::always_inline]] static V constant(long double value) {
    return V(static_cast<detail::ScalarOf<V>>(value));
  }

  template <Number V>
  [[gnu::always_inline]] static Differences<V> scaled_differences(const Jumps<V, radius>& jumps) {
    Differences<V> table;
    Jumps<V, radius> row;
    // Element by element, since GCC makes a call to memcpy of the assignment.
#pragma GCC unroll 16
    for (int i = 0; i < Order; ++i) {
      table[0][i] = row[i] = jumps[i];
    }
#pragma GCC unroll 16
    for (int m = 1; m < degree; ++m) {
#pragma GCC unroll 16
      for (int i = 0; i < Order - m; ++i) {
        row[i] = row[i + 1] - row[i];
        table[m][i] = constant<V>(coefficients.scale[m]) * row[i];
      }
    }
    return table;
  }

  /// w⁻ − w_j, or its mirror image w⁺ − w_{j+1}, in which the differences of odd order change sign.
  template <bool Mirrored, Number V>
  [[nodiscard, gnu::always_inline]] V offset(const Differences<V>& table) const {
    using detail::multiply_add;
    const auto sign = [](int m) { return Mirrored && m % 2 == 0 ? -1 : 1; };
    std::array<V, radius> candidates;
    std::array<V, radius> b;
#pragma GCC unroll 16
    for (int k = 0; k < radius; ++k) {
      const auto& stencil = coefficients.stencils[k];
      std::array<V, degree> d;
#pragma GCC unroll 16
      for (int m = 0; m < degree; ++m) {
        const int start = degree + stencil.first_cell[m];
        d[m] = table[m][Mirrored ? Order - 1 - m - start : start];
        const V factor = constant<V>(sign(m) * stencil.value[m]);
        candidates[k] = m == 0 ? factor * d[m] : multiply_add(factor, d[m], candidates[k]);
      }
      // From the highest derivative down, since the first terms are those that the two sides share.
      b[k] = V(epsilon_);
#pragma GCC unroll 16
      for (int l = degree - 1; l >= 0; --l) {
        V term = d[l];
#pragma GCC unroll 16
        for (int m = l + 1; m < degree; ++m) {
          if (stencil.root[l][m] != 0) {
            term = multiply_add(constant<V>(sign(l) * sign(m) * stencil.root[l][m]), d[m], term);
          }
        }
        b[k] = multiply_add(term, term, b[k]);
      }
    }

    // ε drops out, since the coefficients of τ sum to 0.
    V tau = b[0];
#pragma GCC unroll 16
    for (int k = 1; k < radius; ++k) {
      if (coefficients.tau[k] != 0) {
        tau += V(coefficients.tau[k]) * b[k];
      }
    }
    return detail::weighted_mean<2>(candidates, coefficients.linear_weight, tau, b);
  }

  double epsilon_ = detail::default_weno_epsilon;
};

/// Order 3 has weights of its own, which look one cell further: α_k = d_k (1 + |β₂ − β₃|^1.4/(β_k + ε)).
template <>
class Weno<3> {
 public:
  static constexpr int order = 3;
  static constexpr int radius = 2;
  static constexpr bool characteristic = true;

  Weno() = default;
  explicit Weno(double epsilon) : epsilon_{detail::checked_weno_epsilon(epsilon)} {}

  [[nodiscard]] std::array<double, 1> parameters() const { return {epsilon_}; }

  template <Number V>
  [[gnu::always_inline]] Sides<V> operator()(const Jumps<V, radius>& jumps) const {
    return offsets(jumps, taus(jumps));
  }

  /// The power is one long chain of dependent operations, which overlaps better when it is cut into two loops.
  template <Number V, std::size_t Size>
  [[gnu::always_inline]] friend void reconstruct_all(const Weno& weno, const std::array<Jumps<V, radius>, Size>& jumps,
                                                     Index count, std::array<Sides<V>, Size>& results) {
    std::array<Taus<V>, Size> pending;
    for (Index k = 0; k < count; ++k) {
      pending[k] = taus(jumps[k]);
    }
    for (Index k = 0; k < count; ++k) {
      results[k] = weno.offsets(jumps[k], pending[k]);
    }
  }

 private:
  template <Number V>
  using Taus = std::array<detail::SevenFifthsPower<V>, 2>;

  template <Number V>
  [[gnu::always_inline]] static Taus<V> taus(const Jumps<V, radius>& jumps) {
    return {tau(jumps[0], jumps[1], jumps[2]), tau(jumps[2], jumps[1], jumps[0])};
  }

  /// |β₂ − β₃|^1.4, from the jumps behind the cell, across the face, and beyond it:
  /// β₂ − β₃ = 13/12 ((across − behind)² − (beyond − across)²) + ¼ ((behind + across)² − (3 across − beyond)²).
  /// Both differences of squares have the third difference as a factor.
  template <Number V>
  [[gnu::always_inline]] static detail::SevenFifthsPower<V> tau(const V& behind, const V& across, const V& beyond) {
    const V third = (behind + beyond) - (across + across);
    const V cofactor = detail::multiply_add(V(detail::ScalarOf<V>(4) / 3), behind - beyond, across);
    return detail::SevenFifthsPower<V>{abs(third * cofactor)};
  }

  template <Number V>
  [[nodiscard, gnu::always_inline]] Sides<V> offsets(const Jumps<V, radius>& jumps, const Taus<V>& tau) const {
    return {V(0.5) * slope(jumps[0], jumps[1], tau[0].value()), V(-0.5) * slope(jumps[2], jumps[1], tau[1].value())};
  }

  template <Number V>
  [[nodiscard, gnu::always_inline]] V slope(const V& behind, const V& across, const V& tau) const {
    using detail::multiply_add;
    const std::array<V, 2> b{multiply_add(behind, behind, V(epsilon_)), multiply_add(across, across, V(epsilon_))};
    return detail::weighted_mean<1>(std::array<V, 2>{behind, across}, {0.25L, 0.75L}, tau, b);
  }

  double epsilon_ = detail::default_weno_epsilon;
};

}  // namespace cesaro
