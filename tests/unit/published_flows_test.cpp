// Viscous flows with published answers, on the smallest meshes that still tell a wrong wall or a wrong stress.

#include <numbers>

#include "flows.hpp"

using namespace cesaro;

TEST_CASE("The lid-driven cavity at Re = 100 has Ghia, Ghia and Shin's centre lines", "[slow]") {
  constexpr Index cells = 25;
  const auto still = [](const Point<>& /*x*/) { return Primitive<>{1, {0, 0}, 25 / 1.4}; };
  const Problem<> cavity{.t_end = 12,
                         .boundaries = {NoSlip{}, NoSlip{}, NoSlip{}, NoSlip{.velocity = {1, 0}}},
                         .initial = still,
                         .viscosity = {.mu = 0.01}};
  const auto solver = solved(cavity, {cells, cells}, scheme_named("ldcu", 5));
  const Plane<> u = solver.state().momentum(0) / solver.state().density();
  const Plane<> v = solver.state().momentum(1) / solver.state().density();
  const auto at = [](const Eigen::ArrayXd& line, double place) {
    const double index = place * cells - 0.5;
    return std::lerp(line[Index(index)], line[Index(index) + 1], index - std::floor(index));
  };
  // Tables I and II of J. Comput. Phys. 48 (1982), 387.
  for (const auto& [y, published] :
       {std::pair{0.1719, -0.10150}, {0.4531, -0.21090}, {0.7344, 0.00332}, {0.8516, 0.23151}, {0.9531, 0.68717}}) {
    CHECK_THAT(at(u.col(cells / 2), y), near(published, 0.015));
  }
  for (const auto& [x, published] : {std::pair{0.2344, 0.17527}, {0.5, 0.05454}, {0.8047, -0.24533}}) {
    CHECK_THAT(at(v.row(cells / 2), x), near(published, 0.015));
  }
}

TEST_CASE("Convection between no-slip plates sets in at Ra = 1707.76", "[slow]") {
  // One roll of the critical wavenumber, in a layer so shallow and so evenly warm that Boussinesq's limit holds.
  constexpr double wavenumber = 3.117;
  constexpr double gravity = 0.1;
  constexpr double contrast = 0.1;
  constexpr double beyond_adiabatic = contrast - gravity / 3.5;
  const auto initial = [=](const Point<>& x) {
    const double temperature = 1 + contrast * (0.5 - x[1]);
    const double pressure = std::pow(temperature, gravity / contrast);
    const double seed = 1e-4 * std::cos(wavenumber * x[0]) * std::sin(std::numbers::pi * x[1]);
    return Primitive<>{pressure / (temperature + seed), {0, 0}, pressure};
  };
  const auto growth = [&](double rayleigh) {
    const Problem<> layer{.domain = {{0, 0}, {std::numbers::pi / wavenumber, 1}},
                          .boundaries = {Wall{}, Wall{}, NoSlip{.temperature = 1 + contrast / 2},
                                         NoSlip{.temperature = 1 - contrast / 2}},
                          .initial = initial,
                          .viscosity = {.mu = std::sqrt(gravity * beyond_adiabatic * 0.71 / rayleigh)},
                          .gravity = {0, -gravity}};
    Solver solver{layer, Cells{8, 16}, scheme_named("ldcu", 7)};
    const auto roll_at = [&](double time) {
      solver.advance_to(time);
      return solver.state().momentum(0).abs().sum();
    };
    const double early = roll_at(70);
    return std::log(roll_at(110) / early);
  };
  const double below = growth(1600);
  const double above = growth(1800);
  CHECK(below < 0);
  CHECK(above > 0);
  CHECK_THAT(std::lerp(1600, 1800, below / (below - above)) / 1707.76, near(1, 0.02));
}
