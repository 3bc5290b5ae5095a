#pragma once

// Random data. A draw depends on the seed, its number and the place alone.

#include <array>
#include <cmath>
#include <complex>
#include <cstdint>
#include <numbers>
#include <vector>

#include <cesaro/core/detail/random.hpp>
#include <cesaro/problems/problem.hpp>

namespace cesaro {
namespace detail {

/// A periodic Gaussian field on the unit square whose increments have the variance |h|^2H, but for the modes that the
/// grid cannot hold. A mode's coefficient is the same on every grid.
template <std::floating_point Real>
void fill_brownian(const Grid<Real, 2>& grid, RandomKey key, double hurst, PlaneMap<Real> values) {
  using Complex = std::complex<double>;
  constexpr double pi = std::numbers::pi;
  const Index most_x = (grid.cells()[0] - 1) / 2;
  const Index most_y = (grid.cells()[1] - 1) / 2;
  // ∫ |k|^(−2H−2) (1 − cos 2πk·h) dk over the plane, at |h| = 1.
  const double integral = pi * std::pow(pi, 2 * hurst) * std::tgamma(1 - hurst) / (hurst * std::tgamma(1 + hurst));
  std::vector<Complex> modes;
  for (Index kx = 0; kx <= most_x; ++kx) {
    for (Index ky = -most_y; ky <= most_y; ++ky) {
      const RandomKey own = key[kx][ky];
      const double variance = kx > 0 || ky > 0 ? std::pow(kx * kx + ky * ky, -hurst - 1) / integral : 0;
      modes.push_back(std::polar(std::sqrt(-2 * variance * std::log(own[0].uniform())), 2 * pi * own[1].uniform()));
    }
  }
  // exp(2πi k (cell + ½)/n) takes only 2n values.
  const auto roots_for = [](Index cells) {
    std::vector<Complex> roots;
    for (Index turn = 0; turn < 2 * cells; ++turn) {
      roots.push_back(std::polar(1.0, pi * static_cast<double>(turn) / static_cast<double>(cells)));
    }
    return roots;
  };
  const auto sum_at = [](const Complex* coefficients, Index least, Index most, const auto& roots, Index cell) {
    const Index period = std::ssize(roots);
    Index turn = (least * (2 * cell + 1) % period + period) % period;
    Complex sum = 0;
    for (Index k = least; k <= most; ++k) {
      sum += coefficients[k - least] * roots[turn];
      turn += 2 * cell + 1;
      turn -= turn >= period ? period : 0;
    }
    return sum;
  };
  const std::array roots{roots_for(grid.cells()[0]), roots_for(grid.cells()[1])};
  parallel_for(grid.rows(), [&](Index row, int /*thread*/) {
    std::vector<Complex> along_x;
    for (Index kx = 0; kx <= most_x; ++kx) {
      along_x.push_back(sum_at(&modes[kx * (2 * most_y + 1)], -most_y, most_y, roots[1], grid.first_row() + row));
    }
    for (Index column = 0; column < grid.columns(); ++column) {
      values(row, column) = static_cast<Real>(sum_at(along_x.data(), 0, most_x, roots[0], column).real());
    }
  });
}

}  // namespace detail

namespace problems {

/// A blast inside a heavy bubble, whose radius is 0.25 + 0.06 Σ a_n cos(nφ + 2πb_n)/Σ a_n over n = 1 … 10, with a_n
/// and b_n uniform on (0, 1). Its source's script has φ for nφ, which leaves a single mode.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 2> richtmyer_meshkov(std::uint64_t seed = 1, std::uint64_t draw = 0) {
  const detail::RandomKey key = detail::RandomKey{seed}[draw]['r'];
  const auto initial = [key](const Point<Real, 2>& point) -> Primitive<Real, 2> {
    const auto x = static_cast<double>(point[0]) - 0.5;
    const auto y = static_cast<double>(point[1]) - 0.5;
    const double radius = std::hypot(x, y);
    double wave = 0;
    double weights = 0;
    for (int n = 1; n <= 10; ++n) {
      weights += key[n][0].uniform();
      wave += key[n][0].uniform() * std::cos(n * std::atan2(y, x) + 2 * std::numbers::pi * key[n][1].uniform());
    }
    return {Real(radius < 0.25 + 0.06 * wave / weights ? 2 : 1), {0, 0}, Real(radius < 0.1 ? 20 : 1)};
  };
  return {.name = "richtmyer-meshkov",
          .reference = "Richtmyer-Meshkov instability, random: after Lye's experiments with Alsvinn",
          .t_end = 4,
          .boundaries = Periodic{},
          .initial = initial,
          .windows = {{{0.70, 0.45}, {0.80, 0.55}}}};
}

/// ρ = 4 and p = 2.5, with an independent fractional Brownian field for each component of the velocity.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 2> brownian(std::uint64_t seed = 1, std::uint64_t draw = 0, double hurst = 0.5) {
  detail::require(hurst > 0 && hurst < 1, "the hurst index must lie between 0 and 1, but is ", hurst);
  const detail::RandomKey key = detail::RandomKey{seed}[draw]['b'];
  const auto initial = [=](const Grid<Real, 2>& grid, const IdealGas<Real>& gas, const FieldRef<Real, 2>& field) {
    for (int axis = 0; axis < 2; ++axis) {
      detail::fill_brownian(grid, key[axis], hurst, field.momentum(axis));
    }
    for (Index row = 0; row < grid.rows(); ++row) {
      for (Index column = 0; column < grid.columns(); ++column) {
        const Primitive<Real, 2> flow{4, detail::load_state<Real>(field, row, column).momentum, 2.5};
        detail::store_state(field, row, column, gas.conserved(flow));
      }
    }
  };
  return {.name = "brownian",
          .reference = "Fractional Brownian velocities, random: after Lye's experiments with Alsvinn",
          .t_end = 0.2,
          .boundaries = Periodic{},
          .initial = initial,
          .windows = {{{0.45, 0.45}, {0.55, 0.55}}}};
}

/// Any problem made random: each cell's density is multiplied by 1 + amplitude·ξ, with ξ uniform on (−1, 1), at fixed
/// velocity and pressure. If the problem is isentropic, the pressure follows the density.
template <std::floating_point Real, int Dim>
[[gnu::cold]] Problem<Real, Dim> with_noise(Problem<Real, Dim> problem, double amplitude, std::uint64_t seed,
                                            std::uint64_t draw) {
  detail::require(amplitude >= 0 && amplitude < 1, "the noise must be at least 0 and under 1, but is ", amplitude);
  const detail::RandomKey key = detail::RandomKey{seed}[draw]['n'];
  problem.initial = [=, clean = problem.initial, is_isentropic = problem.isentropic](
                        const Grid<Real, Dim>& grid, const IdealGas<Real>& gas, const FieldRef<Real, Dim>& field) {
    clean.fill(grid, gas, field);
    detail::parallel_for(grid.rows(), [&](Index row, int /*thread*/) {
      const detail::Cell start = grid.block().cell_at(row, 0);
      const detail::RandomKey row_key = key[grid.first_cell(2) + start[2]][grid.first_cell(1) + start[1]];
      for (Index column = 0; column < grid.columns(); ++column) {
        const auto change = static_cast<Real>(amplitude * (2 * row_key[column].uniform() - 1));
        const State<Real, Dim> state = detail::load_state<Real>(field, row, column);
        State<Real, Dim> carried = state;
        carried.energy = detail::dot(state.momentum, gas.primitive(state).velocity) / 2;
        State<Real, Dim> noisy = detail::multiply_add(change, carried, state);
        if (is_isentropic) {
          noisy.energy += (state.energy - carried.energy) * (std::pow(1 + change, gas.gamma()) - 1);
        }
        detail::store_state(field, row, column, noisy);
      }
    });
  };
  return problem;
}

}  // namespace problems
}  // namespace cesaro
