#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>
#include <string>
#include <vector>

#include <cesaro/problems/problem.hpp>

namespace cesaro::problems {

/// The two interfaces are shifted by an amplitude times Y_j(x), with Y_j = Σ_n a[j][n] cos(b[j][n] + 2(n + 1)πx).
struct KelvinHelmholtzModes {
  std::array<std::array<double, 10>, 2> a;  ///< the amplitudes, by interface and mode
  std::array<std::array<double, 10>, 2> b;  ///< the phases, likewise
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

}  // namespace cesaro::problems

namespace cesaro::detail {

/// The two interfaces, in 3-D with modes in z as well.
struct ShearLayers {
  std::vector<problems::KelvinHelmholtzModes> modes;  ///< in x, then in z
  double amplitude;
  std::vector<double> levels{0.25, 0.75};  ///< there may also be just one
  double thickness = 0;                    ///< δ of the profile tanh(y/δ), or 0 for a jump

  /// The most by which an interface can be shifted.
  [[nodiscard]] double reach(int j) const {
    double sum = 0;
    for (const auto& set : modes) {
      for (const double a : set.a[j]) {
        sum += std::abs(a);
      }
    }
    return std::abs(amplitude) * sum;
  }

  /// Y_j, along one axis.
  [[nodiscard, gnu::noinline]] double wave(int j, std::size_t set, double x) const {
    double sum = 0;
    for (int n = 0; n < 10; ++n) {
      sum += modes[set].a[j][n] * std::cos(modes[set].b[j][n] + 2 * (n + 1) * std::numbers::pi * x);
    }
    return sum;
  }

  /// The y at which interface j passes above or below a point.
  template <std::floating_point Real, std::size_t Dim>
  [[nodiscard]] double height(int j, const std::array<Real, Dim>& point) const {
    double shift = 0;
    for (std::size_t set = 0; set < modes.size(); ++set) {
      shift += wave(j, set, static_cast<double>(point[2 * set]));
    }
    return levels[j] + amplitude * shift;
  }

  template <std::floating_point Real, std::size_t Dim>
  [[nodiscard]] bool is_above(int j, const std::array<Real, Dim>& point) const {
    // Only cells near an interface need their cosines.
    return point[1] > (std::abs(point[1] - levels[j]) <= reach(j) ? height(j, point) : levels[j]);
  }

  template <std::floating_point Real, std::size_t Dim>
  [[nodiscard]] bool is_between(const std::array<Real, Dim>& point) const {
    return is_above(0, point) && !is_above(1, point);
  }

  /// 1 in the band between the interfaces, and 0 outside it. A smooth band includes the tails of its periodic images.
  template <std::floating_point Real, std::size_t Dim>
  [[nodiscard]] Real share_of_band(const std::array<Real, Dim>& point) const {
    if (thickness == 0) {
      return is_between(point) ? 1 : 0;
    }
    const double above_lower = static_cast<double>(point[1]) - height(0, point);
    const double above_upper = static_cast<double>(point[1]) - height(1, point);
    double share = 0;
    for (const double image : {-1.0, 0.0, 1.0}) {
      share += (std::tanh((above_lower + image) / thickness) - std::tanh((above_upper + image) / thickness)) / 2;
    }
    return static_cast<Real>(share);
  }

  /// Whether an interface crosses a row of centres. If none does, the flow stays one of plane layers.
  template <std::floating_point Real, int Dim>
  [[nodiscard, gnu::cold]] bool is_felt_on(const Grid<Real, Dim>& grid) const {
    for (int j = 0; j < std::ssize(levels); ++j) {
      double lowest = levels[j];
      double highest = levels[j];
      for (std::size_t set = 0; set < modes.size(); ++set) {
        const int axis = 2 * static_cast<int>(set);
        std::vector<double> shifts;
        for (Index i = 0; i < grid.cells()[axis]; ++i) {
          shifts.push_back(amplitude * wave(j, set, static_cast<double>(grid.coordinate(axis, i))));
        }
        lowest += *std::min_element(shifts.begin(), shifts.end());
        highest += *std::max_element(shifts.begin(), shifts.end());
      }
      for (Index row = 0; row < grid.cells()[1]; ++row) {
        if (grid.coordinate(1, row) > lowest && grid.coordinate(1, row) <= highest) {
          return true;
        }
      }
    }
    return false;
  }

  template <std::floating_point Real, int Dim>
  [[nodiscard]] auto cautions() const {
    return [layers = *this](const Grid<Real, Dim>& grid) -> std::vector<std::string> {
      if (layers.amplitude == 0 || layers.thickness > 0 || layers.is_felt_on(grid)) {
        return {};
      }
      return {message("no cell of the ", grid.cells().text(),
                      " feels the perturbation of the interfaces, in these data ",
                      "or in one of their draws, so no instability grows there. Give ", term::cells_of,
                      " 128 or more, or a greater ", term::amplitude)};
    };
  }

  template <std::floating_point Real, int Dim>
  [[nodiscard, gnu::cold]] Problem<Real, Dim> problem(const char* name, const char* reference) const {
    require(thickness >= 0 && thickness <= 0.1, "the thickness of the layers must be from 0 to 0.1, but is ",
            thickness);
    const auto initial = [layers = *this](const Point<Real, Dim>& point) -> Primitive<Real, Dim> {
      const Real share = layers.share_of_band(point);
      return {1 + share, {Real{0.5} - share}, 2.5};
    };
    return {.name = name,
            .reference = reference,
            .t_end = 2,
            .boundaries = Periodic{},
            .initial = initial,
            .cautions = cautions<Real, Dim>()};
  }
};

}  // namespace cesaro::detail

namespace cesaro::problems {

/// A dense band that moves left through lighter gas that moves right, on the periodic unit square. With a
/// positive `thickness` δ, the density and the velocity pass from one to the other as tanh(y/δ).
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 2> kelvin_helmholtz(const KelvinHelmholtzModes& modes = paper_modes,
                                                double amplitude = 0.01, double thickness = 0) {
  Problem<Real, 2> problem =
      detail::ShearLayers{.modes = {modes}, .amplitude = amplitude, .thickness = thickness}.problem<Real, 2>(
          "kh", "Kelvin-Helmholtz instability: Chu, Herty, Kurganov, Lukacova-Medvidova and Yu");
  problem.windows = {{{0.50, 0.25}, {0.51, 0.26}}, {{0.15, 0.75}, {0.16, 0.76}}};
  return problem;
}

/// The Kelvin-Helmholtz states in the unit cube. Each interface is moved by ten random modes in x and ten in z.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 3> kelvin_helmholtz_3d(std::uint64_t seed = 1, std::uint64_t draw = 0,
                                                   double amplitude = 0.01, double thickness = 0) {
  const detail::ShearLayers layers{
      .modes = {random_modes(seed, draw), random_modes(seed, ~draw)}, .amplitude = amplitude, .thickness = thickness};
  return layers.problem<Real, 3>("kh-3d", "Kelvin-Helmholtz instability, with random modes in x and z");
}

}  // namespace cesaro::problems
