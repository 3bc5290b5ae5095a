#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>

#include <cesaro/problems/problem.hpp>

namespace cesaro::problems {

/// The two interfaces are shifted by 0.01 Y_j(x), with Y_j = Σ_n a[j][n] cos(b[j][n] + 2(n + 1)πx).
struct KelvinHelmholtzModes {
  std::array<std::array<double, 10>, 2> a;
  std::array<std::array<double, 10>, 2> b;
};

/// The table in Chu, Herty, Kurganov, Lukáčová-Medviďová and Yu.
inline constexpr KelvinHelmholtzModes paper_modes{
    .a = {{{6.848086824246653e-08, 4.450348128947341e-03, 6.156955958786613e-02, 1.16481555805349e-01,
            1.68204784555961e-01, 1.46413246162863e-01, 5.857224323849688e-02, 1.59868678328304e-01,
            1.39003488203723e-01, 1.45436027507622e-01},
           {9.373025805955863e-03, 1.976861219341060e-02, 1.29928159795144e-01, 2.15403817045303e-01,
            1.758678905771403e-02, 2.11994809652299e-01, 2.134903127162342e-02, 1.48283301108284e-01,
            1.98161392506709e-01, 2.815106156355688e-02}}},
    .b = {{{-0.973625473853271, 2.33221742979395, -2.57661895600041, 2.43965931651801, 1.26278768686501,
            1.47373734867445, -1.25553236484458, -2.82920698380582, 2.56472949845762, -2.52798558841484},
           {3.10750325239443, 1.74829850637860, -3.01803367486339, -2.07430785001108, 3.10856394704146,
            1.59399689987015, -1.77202310331374, 1.00086476379714, 0.245159802027399, -0.125265541490568}}}};

/// Draw number `draw` of a seed: a uniform on (0, 1) and scaled to sum to 1, b uniform on (−π, π).
/// The C++ standard fixes the generator and its seeding but not its distributions, so none of those is used:
/// the draws are the same on every platform.
inline KelvinHelmholtzModes random_modes(std::uint64_t seed, std::uint64_t draw) {
  constexpr std::uint64_t low_word = 0xffffffffU;
  std::seed_seq words{seed & low_word, seed >> 32U, draw & low_word, draw >> 32U};
  std::mt19937_64 generator{words};
  const auto uniform = [&] { return (static_cast<double>(generator() >> 12U) + 0.5) * 0x1p-52; };
  KelvinHelmholtzModes modes{};
  for (int j = 0; j < 2; ++j) {
    double sum = 0;
    for (double& a : modes.a[j]) {
      a = uniform();
      sum += a;
    }
    for (double& a : modes.a[j]) {
      a /= sum;
    }
    for (double& b : modes.b[j]) {
      b = std::numbers::pi * (2 * uniform() - 1);
    }
  }
  return modes;
}

/// A dense band that moves left through lighter gas that moves right, on the periodic unit square.
template <std::floating_point Real = double>
Problem<Real, 2> kelvin_helmholtz(const KelvinHelmholtzModes& modes = paper_modes) {
  const auto initial = [modes](const Point<Real, 2>& point) -> Primitive<Real, 2> {
    const auto is_above = [&](int j, double level) {
      double shift = 0;
      // The sum is at most that of the amplitudes, so only cells near an interface need their cosines.
      double reach = 0;
      for (const double a : modes.a[j]) {
        reach += std::abs(a);
      }
      for (int n = 0; n < 10 && std::abs(point[1] - level) <= 0.01 * reach; ++n) {
        shift += modes.a[j][n] * std::cos(modes.b[j][n] + 2 * (n + 1) * std::numbers::pi * point[0]);
      }
      return point[1] > level + 0.01 * shift;
    };
    if (is_above(0, 0.25) && !is_above(1, 0.75)) {
      return {2, {-0.5, 0}, 2.5};
    }
    return {1, {0.5, 0}, 2.5};
  };
  return {.name = "kh",
          .reference = "Kelvin-Helmholtz instability: Chu, Herty, Kurganov, Lukacova-Medvidova and Yu",
          .t_end = 2,
          .boundaries = Periodic{},
          .initial = initial,
          .windows = {{{0.50, 0.25}, {0.51, 0.26}}, {{0.15, 0.75}, {0.16, 0.76}}}};
}

}  // namespace cesaro::problems
