#pragma once

// Explicit Runge-Kutta methods, from their coefficients.

#include <array>
#include <cstddef>
#include <span>

#include <cesaro/formulas/time/integrator.hpp>

namespace cesaro {

/// Y_i = U + Δt Σ_{j<i} a_ij 𝓛(Y_j) and Uⁿ⁺¹ = U + Δt Σ b_j 𝓛(Y_j). Stage i is at the time c_i = Σ_j a_ij.
template <std::size_t Stages>
struct ButcherTableau {
  const char* name;                                       ///< for messages and results
  int order;                                              ///< which the compiler checks, up to 4
  std::array<std::array<long double, Stages>, Stages> a;  ///< zero on and above the diagonal
  std::array<long double, Stages> b;                      ///< the weights of the stages
};

namespace detail {

template <std::size_t Stages>
constexpr bool is_explicit(const ButcherTableau<Stages>& tableau) {
  for (std::size_t i = 0; i < Stages; ++i) {
    for (std::size_t j = i; j < Stages; ++j) {
      if (tableau.a[i][j] != 0) {
        return false;
      }
    }
  }
  return true;
}

/// Butcher's conditions up to the stated order, or up to 4.
template <std::size_t Stages>
constexpr bool has_its_order(const ButcherTableau<Stages>& tableau) {
  using Vector = std::array<long double, Stages>;
  const auto times_a = [&](const Vector& vector) {
    Vector product{};
    for (std::size_t i = 0; i < Stages; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        product[i] += tableau.a[i][j] * vector[j];
      }
    }
    return product;
  };
  const auto times = [](Vector first, const Vector& second) {
    for (std::size_t i = 0; i < Stages; ++i) {
      first[i] *= second[i];
    }
    return first;
  };
  // Σ b_i v_i = 1/denominator, to the digits that tables print.
  const auto holds = [&](int order, const Vector& vector, int denominator) {
    long double excess = -1.0L / denominator;
    for (const long double term : times(tableau.b, vector)) {
      excess += term;
    }
    return tableau.order < order || excess * excess < 1e-14L;
  };
  Vector ones{};
  ones.fill(1);
  const Vector c = times_a(ones);
  const Vector squares = times(c, c);
  return holds(1, ones, 1) && holds(2, c, 2) && holds(3, squares, 3) && holds(3, times_a(c), 6) &&
         holds(4, times(squares, c), 4) && holds(4, times(c, times_a(c)), 8) && holds(4, times_a(squares), 12) &&
         holds(4, times_a(times_a(c)), 24);
}

/// Register i gathers Y_i, and the last one the result. Each slope is added to all that need it as soon as it is known.
template <std::size_t Stages>
struct SlopeTable {
  std::array<std::array<Slope::Share, Stages>, Stages> shares{};
  std::array<std::size_t, Stages> counts{};
  std::array<long double, Stages + 1> times{};

  constexpr explicit SlopeTable(const ButcherTableau<Stages>& tableau) {
    for (std::size_t i = 1; i <= Stages; ++i) {
      Register base = 0;
      for (std::size_t j = 0; j < i; ++j) {
        const long double fraction = i < Stages ? tableau.a[i][j] : tableau.b[j];
        times[i] += fraction;
        if (fraction != 0 || j + 1 == i) {
          shares[j][counts[j]++] = {static_cast<Register>(i), base, fraction};
          base = static_cast<Register>(i);
        }
      }
    }
  }
};

}  // namespace detail

/// The integrator of a `constexpr` tableau. It keeps a field for each stage.
template <const auto& Tableau>
struct RungeKutta {
  static_assert(detail::is_explicit(Tableau), "a Butcher tableau must be explicit: a[i][j] = 0 for j >= i");
  static_assert(detail::has_its_order(Tableau), "this Butcher tableau does not have the order that it states");

  static constexpr const char* name = Tableau.name;  ///< the tableau's
  static constexpr int order = Tableau.order;        ///< of accuracy in time
  static constexpr int stages = Tableau.b.size();    ///< the evaluations of the operator in a step
  static constexpr int registers = stages;           ///< the states that it writes

  /// Takes one step, and returns the register of its result.
  Register operator()(std::invocable<detail::Slope> auto& system) const {
    for (Register stage = 0; stage < stages; ++stage) {
      system(detail::Slope{stage, table.times[stage], {table.shares[stage].data(), table.counts[stage]}});
    }
    return stages;
  }

 private:
  static constexpr detail::SlopeTable<stages> table{Tableau};
};

namespace detail {

inline constexpr ButcherTableau<4> classical_rk4{.name = "rk4",
                                                 .order = 4,
                                                 .a = {{{}, {0.5L}, {0, 0.5L}, {0, 0, 1}}},
                                                 .b = {1.0L / 6, 1.0L / 3, 1.0L / 3, 1.0L / 6}};

}  // namespace detail

/// Kutta's method of order 4. It is not strong-stability-preserving, so it suits smooth flows and mild shocks.
using ClassicalRk4 = RungeKutta<detail::classical_rk4>;

}  // namespace cesaro
