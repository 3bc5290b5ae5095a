#include <numbers>

#include <cesaro/analysis/statistics.hpp>
#include <cesaro/analysis/structure_functions.hpp>
#include <cesaro/problems/random.hpp>
#include <cesaro/solver/draw_ensemble.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

template <int Dim>
Field<double, Dim> start_of(const Problem<double, Dim>& problem, const Grid<double, Dim>& grid) {
  Field<double, Dim> field{grid};
  problem.initial.fill(grid, problem.gas, field);
  return field;
}

}  // namespace

TEST_CASE("Structure functions are their definition, on open and periodic axes in 3-D") {
  const Grid<double, 3> grid{{}, {9, 6, 7}};
  const std::array<bool, 3> is_periodic{false, true, false};
  const Field field = start_of(rough_flow<3>(1), grid);
  const FieldView<double, 3> u = field;
  StructureFunctions<double, 3> functions{grid, is_periodic};
  functions.add(u[1], u[2]);
  REQUIRE(functions.distances() == 3);
  for (Index k = 0; k < 9; ++k) {
    const Index h = 1 + k / 3;
    const auto p = static_cast<int>(1 + k % 3);
    double sum = 0;
    double pairs = 0;
    for (Index number = 0; number < u[0].size() * 3; ++number) {
      const auto axis = static_cast<int>(number % 3);
      const Index row = number / 27;
      const Index column = number / 3 % 9;
      detail::Cell other = detail::shifted(grid.block().cell_at(row, column), axis, h);
      if (is_periodic[axis] || other[axis] < grid.extent(axis)) {
        other[axis] %= grid.extent(axis);
        const auto step = [&](int i) { return u[i](grid.block().row_of(other), other[0]) - u[i](row, column); };
        sum += std::pow(std::hypot(step(1), step(2)), p);
        ++pairs;
      }
    }
    CHECK_THAT(functions.values(p)[h - 1], near(std::pow(sum / pairs, 1.0 / p), 1e-14));
  }
}

TEST_CASE("The exponents are 1 for a smooth field, and 1/p for a jump") {
  const Grid<> grid{{}, {251, 180}};
  StructureFunctions<> smooth{grid, {true, true}};
  StructureFunctions<> jump{grid, {true, true}};
  const Field<> field = start_of<2>(
      {.initial =
           [](const Point<>& x) {
             return Primitive<>{1, {std::sin(2 * std::numbers::pi * (x[0] + x[1])), x[0] < 0.3 ? 1.0 : 0}, 1};
           }},
      grid);
  smooth.add(field.view().momentum(0));
  jump.add(field.view().momentum(1));
  for (const int p : {1, 2, 3}) {
    CHECK_THAT(smooth.exponent(p), near(1, 0.005));
    CHECK_THAT(jump.exponent(p), near(1.0 / p, 1e-12));
  }
}

TEST_CASE("Brownian data have their Hurst index, and the same modes on every mesh") {
  const Grid<> grid{{}, {128, 128}};
  for (const double hurst : {0.5, 0.7}) {
    StructureFunctions<> functions{grid, {true, true}};
    for (int draw = 0; draw < 3; ++draw) {
      const Field<> field = start_of(problems::brownian(3, draw, hurst), grid);
      functions.add(Plane<>{field.view().momentum(0) / 4});
      functions.add(Plane<>{field.view().momentum(1) / 4});
    }
    // The modes that the grid cannot hold take a constant from S₂², which steepens the fit, and drops out of
    // differences.
    const auto variance = [&](int cells) { return std::pow(functions.values(2)[cells - 1], 2); };
    CHECK_THAT(std::log2((variance(8) - variance(4)) / (variance(4) - variance(2))) / 2, near(hurst, 0.05));
    CHECK_THAT(functions.exponent(2), near(hurst + 0.04, 0.05));
    CHECK_THAT(functions.values(2)[3] / std::pow(4.0 / 128, hurst), near(1, 0.2));
  }
  const auto lowest_mode = [](Index nx, Index ny, int draw) {
    const Grid<> mesh{{}, {nx, ny}};
    Plane<> u = start_of(problems::brownian(3, draw), mesh).view().momentum(0);
    for (Index k = 0; k < u.size(); ++k) {
      const Point<> x = mesh.centre(k / nx, k % nx);
      u.data()[k] *= std::sin(2 * std::numbers::pi * (x[0] - 2 * x[1]));
    }
    return u.mean();
  };
  CHECK_THAT(lowest_mode(9, 14, 0), near(lowest_mode(32, 21, 0), 1e-13));
  CHECK(std::abs(lowest_mode(9, 14, 0) - lowest_mode(9, 14, 1)) > 1e-3);
}

TEST_CASE("Noise is uniform on the density, and keeps the velocity and the pressure") {
  const Grid<double, 3> grid{{}, {21, 20, 19}};
  const Problem clean = rough_flow<3>(1);
  const Field before = start_of(clean, grid);
  const Field after = start_of(problems::with_noise(clean, 0.25, 5, 2), grid);
  const Plane<> xi = (after.view().density() / before.view().density() - 1) / 0.25;
  CHECK_THAT(xi.mean(), near(0, 0.02));
  CHECK_THAT(xi.square().mean(), near(1.0 / 3, 0.01));
  CHECK_THAT(xi.abs().maxCoeff(), near(1, 0.001));
  CHECK_THAT((xi.topRows(200) * xi.middleRows(20, 200)).mean(), near(0, 0.02));
  const auto flow = [&](const Field<double, 3>& field) {
    return clean.gas.primitive(detail::load_state<double>(field.view(), 77, 3));
  };
  CHECK_THAT(flow(after).pressure, near(flow(before).pressure, 1e-14));
  CHECK_THAT(flow(after).velocity[2], near(flow(before).velocity[2], 1e-15));
  CHECK_FALSE(same_bits(after.view(), start_of(problems::with_noise(clean, 0.25, 5, 3), grid).view()));
  CHECK_THROWS_WITH(problems::with_noise(clean, 1, 5, 2), mentions("under 1"));
}

TEST_CASE("Richtmyer-Meshkov's bubble has a random rim between its bounds") {
  const Grid<> grid{{}, {61, 60}};
  const Plane<> rho = start_of(problems::richtmyer_meshkov(1, 0), grid).view().density();
  for (Index k = 0; k < rho.size(); ++k) {
    const Point<> x = grid.centre(k / 61, k % 61);
    const double radius = std::hypot(x[0] - 0.5, x[1] - 0.5);
    REQUIRE((rho.data()[k] == 2 ? radius < 0.31 : radius > 0.19));
  }
  CHECK((rho != start_of(problems::richtmyer_meshkov(1, 1), grid).view().density()).count() > 20);
}

TEST_CASE("A contact at a random place has the exact mean and variance, with an error that falls as 1/√N", "[slow]") {
  const Grid<double, 1> grid{{}, Cells{40}};
  // At rest the flux keeps the contact exactly. Left of x it lies with the probability x.
  Plane<> x(1, 40);
  for (Index i = 0; i < 40; ++i) {
    x(0, i) = grid.coordinate(0, i);
  }
  const auto errors = [&](Index draws) {
    std::array<double, 2> sums{};
    constexpr int seeds = 12;
    for (int seed = 0; seed < seeds; ++seed) {
      const auto problem_of = [seed](Index draw) {
        const double place = detail::RandomKey(seed)[draw].uniform();
        return Problem<double, 1>{.t_end = 0.02, .initial = [place](const Point<double, 1>& at) {
                                    return Primitive<double, 1>{at[0] > place ? 2.0 : 1, {0}, 1};
                                  }};
      };
      MeanAndVariance density{grid};
      DrawEnsemble{problem_of, draws, grid, scheme_named<1>("ldcu", 2)}.run(Samples{1},
                                                                            [&](const Draw<double, 1>& draw) {
                                                                              if (draw.is_final) {
                                                                                density.add(draw.field.density());
                                                                              }
                                                                            });
      sums[0] += l1_distance(grid, density.mean(), Plane<>{1 + x}) / seeds;
      sums[1] += l1_distance(grid, density.variance(), Plane<>{x * (1 - x)}) / seeds;
    }
    return sums;
  };
  const auto few = errors(16);
  const auto many = errors(256);
  // The mean of |error| is √(2/π) ∫√(x(1 − x)/N) dx.
  CHECK_THAT(many[0] * 16 / (std::sqrt(2 / std::numbers::pi) * std::numbers::pi / 8), near(1, 0.25));
  CHECK_THAT(std::log(few[0] / many[0]) / std::log(16), near(0.5, 0.12));
  CHECK_THAT(std::log(few[1] / many[1]) / std::log(16), near(0.5, 0.12));
}
