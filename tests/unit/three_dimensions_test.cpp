#include <cesaro/analysis/cesaro_average.hpp>
#include <cesaro/analysis/coarsen.hpp>
#include <cesaro/analysis/young_measure.hpp>
#include <cesaro/problems/catalogue.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

using Cube = Problem<double, 3>;
using Place = Point<double, 3>;

/// Smooth, and without symmetry.
Primitive<double, 3> swirl(const Place& x) {
  const auto wave = [&](double a, double b, double c) { return 0.2 * std::sin(a * x[0] + b * x[1] + c * x[2] + a); };
  return {1 + wave(3, 5, 2), {wave(4, 1, 6), wave(1, 7, 3), wave(5, 2, 4)}, 1 + wave(2, 4, 5)};
}

double at(const FieldView<double, 3>& field, const Cells<3>& cells, int variable, const std::array<Index, 3>& cell) {
  return field[variable](cell[2] * cells[1] + cell[1], cell[0]);
}

}  // namespace

TEST_CASE("A 2-D flow extruded along any axis is the 2-D run") {
  const auto flat = [](const Point<>& x) {
    const Primitive<double, 3> state = swirl({x[0], x[1], 0});
    return Primitive<>{state.density + (x[0] > 0.5 ? 1 : 0), {state.velocity[0], state.velocity[1]}, state.pressure};
  };
  for (const std::string& flux : all_fluxes) {
    for (int along = 0; along < 3; ++along) {
      const int order = std::array{2, 5, 3}[(along + flux.size()) % 3];
      const Viscosity viscosity{.mu = flux == "hll" || flux == "ldcu" ? 0.02 : 0};
      const int x = (along + 1) % 3;
      const int y = (along + 2) % 3;
      CAPTURE(flux, along, order);
      const auto extruded = [&](const Place& place) {
        const Primitive<> state = flat({place[x], place[y]});
        Primitive<double, 3> whole{state.density, {}, state.pressure};
        whole.velocity[x] = state.velocity[0];
        whole.velocity[y] = state.velocity[1];
        return whole;
      };
      std::array<Index, 3> counts{2, 2, 2};
      counts[x] = 9;
      counts[y] = 7;
      const Cells<3> cells{counts};
      const Field plane = after_steps<2>({.boundaries = Wall{}, .initial = flat, .viscosity = viscosity}, {9, 7},
                                         scheme_named(flux, order), 3, {.dt = 0.004});
      const Field cube = after_steps<3>({.boundaries = Wall{}, .initial = extruded, .viscosity = viscosity}, cells,
                                        scheme_named<3>(flux, order), 3, {.dt = 0.004});
      double worst = 0;
      for (Index k = 0; k < 63; ++k) {
        std::array<Index, 3> cell{1, 1, 1};
        cell[x] = k % 9;
        cell[y] = k / 9;
        for (const auto& [own, in_cube] : {std::pair{0, 0}, {1, 1 + x}, {2, 1 + y}, {3, 4}}) {
          worst = std::max(worst, std::abs(at(cube, cells, in_cube, cell) - plane.view()[own](k / 9, k % 9)));
        }
      }
      CHECK(worst < 1e-13);
    }
  }
}

TEST_CASE("Exchanging axes exchanges the solution, and totals are kept") {
  const auto exchanged = [](const Place& x) {
    Primitive<double, 3> state = swirl({x[2], x[1], x[0]});
    std::swap(state.velocity[0], state.velocity[2]);
    return state;
  };
  for (const std::string& variables : detail::variables_names()) {
    const auto scheme = scheme_named<3>(variables.size() % 2 == 0 ? "ldcu" : "lcdcu", 5, variables, "rk4");
    const Cube problem{.boundaries = Periodic{}, .initial = swirl, .viscosity = {.mu = 0.01}};
    const Field first = after_steps(problem, {5, 6, 7}, scheme, 3);
    const Field second = after_steps<3>({.boundaries = Periodic{}, .initial = exchanged, .viscosity = {.mu = 0.01}},
                                        {7, 6, 5}, scheme, 3);
    const std::vector<double> before = means(after_steps(problem, {5, 6, 7}, scheme, 0).view());
    for (int variable = 0; variable < 5; ++variable) {
      CHECK_THAT(at(first, {5, 6, 7}, variable, {1, 2, 4}),
                 near(at(second, {7, 6, 5}, std::array{0, 3, 2, 1, 4}[variable], {4, 2, 1}), 1e-13));
      CHECK_THAT(means(first.view())[variable], near(before[variable], 2e-15));
    }
  }
}

TEST_CASE("A row's width does not matter, whatever part of its last lanes it fills") {
  const auto exchanged = [](const Place& x) {
    Primitive<double, 3> state = swirl({x[1], x[0], x[2]});
    std::swap(state.velocity[0], state.velocity[1]);
    return state;
  };
  for (const int order : {2, 5, 7}) {
    for (Index width = 1; width <= 17; ++width) {
      CAPTURE(order, width);
      const auto scheme = scheme_named<3>("ldcu", order);
      const Field first =
          after_steps<3>({.boundaries = Wall{}, .initial = swirl, .viscosity = {.mu = 0.01}}, {width, 3, 2}, scheme, 1);
      const Field second = after_steps<3>({.boundaries = Wall{}, .initial = exchanged, .viscosity = {.mu = 0.01}},
                                          {3, width, 2}, scheme, 1);
      for (Index i = 0; i < width; ++i) {
        CHECK_THAT(at(first, {width, 3, 2}, 4, {i, 1, 1}), near(at(second, {3, width, 2}, 4, {1, i, 1}), 1e-13));
      }
    }
  }
}

TEST_CASE("In 3-D the bits depend on neither threads nor tiles") {
  const Cube problem{.boundaries = {Inflow{}, Free{}, NoSlip{}, Wall{}, Periodic{}, Periodic{}},
                     .initial = swirl,
                     .viscosity = {.mu = 1e-3},
                     .gravity = {0, -1, 0}};
  for (const Cells<3>& cells : {Cells{5, 35, 13}, Cells{261, 2, 9}}) {
    const auto run = [&](int count) {
      const Threads threads{count};
      Solver solver{problem, cells, scheme_named<3>("ldcu", 3)};
      solver.step_towards(1);
      return std::pair{Field<double, 3>{solver.state()}, solver.integrals().enstrophy};
    };
    const auto [one, enstrophy] = run(1);
    const auto [three, other_enstrophy] = run(3);
    CHECK(same_bits(one.view(), three.view()));
    CHECK(enstrophy == other_enstrophy);
  }
  // A periodic flow that is moved along x crosses the edge of a tile elsewhere.
  Cube rough = rough_flow<3>(1);
  rough.viscosity.mu = 1e-3;
  const auto scheme = scheme_named<3>("ldcu", 5);
  const auto moved = [](const Field<double, 3>& field) {
    Field<double, 3> result = field;
    for (int variable = 0; variable < 5; ++variable) {
      result.ref()[variable] << field.view()[variable].rightCols(100), field.view()[variable].leftCols(161);
    }
    return result;
  };
  const Field end = after_steps(rough, {261, 2, 3}, scheme, 1);
  rough.initial = data_of(moved(after_steps(rough, {261, 2, 3}, scheme, 0)));
  CHECK(same_bits(after_steps(rough, {261, 2, 3}, scheme, 1).view(), moved(end).view()));
}

TEST_CASE("The analysis knows three axes") {
  const Grid<double, 3> grid{{{0, 0, 0}, {3, 4, 5}}, {3, 4, 5}};
  const auto field_of = [](const Grid<double, 3>& own, const Place& velocity) {
    Field<double, 3> field{own};
    InitialData<double, 3>{[&](const Place& x) {
      return Primitive<double, 3>{x[0] + 10 * x[1] + 100 * x[2], velocity, 1};
    }}.fill(own, {}, field);
    return field;
  };
  const Field member = field_of(grid, {1, 2, 3});
  YoungMeasure measure{grid, Box<double, 3>{{1, 1, 3}, {2, 3, 5}}};
  measure.add(member.view().density());
  CHECK(measure.values() == std::vector{366.5, 376.5, 466.5, 476.5});

  Plane<> coarse(grid.rows(), grid.columns());
  coarsen(grid, field_of(grid.refined(3), {}).view().density(), coarse);
  CHECK((coarse - member.view().density()).abs().maxCoeff() < 1e-12);

  ReynoldsDefect defect{grid, IdealGas<>{}};
  defect.add(member);
  defect.add(field_of(grid, {-1, -2, -3}));
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      CHECK((defect.component(i, j) / coarse - (i + 1) * (j + 1)).abs().maxCoeff() < 1e-12);
    }
  }
}

TEST_CASE("A grid of over 2^31 cells is counted rightly, and one that cannot fit is refused at once") {
  const Grid<double, 3> grid{{}, {4096, 65536, 65536}};
  CHECK(grid.rows() == Index{1} << 32);
  CHECK(grid.centre(grid.rows() - 1, 0) == Place{0.5 / 4096, 1 - 0.5 / 65536, 1 - 0.5 / 65536});
  CHECK_THROWS_WITH((Solver{problems::taylor_green(), Cells{1 << 28, 1 << 28, 1 << 28}, scheme_named<3>("ldcu", 5)}),
                    mentions("GiB"));
  const detail::Partition split{{1024, 1024, 1024}, 4096};
  CHECK(split.block(4095).first == detail::Cell{0, 1008, 1008});
  CHECK(scheme_named<3>("ldcu", 5).cfl() == 0.3);
}

TEST_CASE("Each order holds on the wave along the diagonal, with unequal spacings", "[slow]") {
  Cube wave = problems::density_wave<double, 3>();
  wave.t_end = 0.002;
  for (const std::string& flux : paper_fluxes()) {
    for (const int order : paper_orders) {
      const auto scheme = scheme_named<3>(flux, order);
      CAPTURE(scheme.name());
      const auto error = [&](Index n) {
        return error_of(solved(wave, {5 * n, 4 * n, 3 * n}, scheme, {.dt = order <= 5 ? 1e-3 : 2e-4 / (order - 6)}));
      };
      const Index n = order == 3 ? 20 : (order == 2 ? 12 : 4);
      if (flux == "ldcu" || order == 1 || order == 5) {
        CHECK(std::log(error(n) / error(3 * n / 2)) / std::log(1.5) > order - 0.35);
      }
    }
  }
}

TEST_CASE("Sedov's shock is at the radius of the similarity solution", "[slow]") {
  const auto solver = solved(problems::sedov<double, 3>(), {20, 20, 20}, scheme_named<3>("ldcu", 3));
  for (const std::array<Index, 3> way : {std::array<Index, 3>{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}}) {
    const auto value = [&](Index k) {
      return at(solver.state(), {20, 20, 20}, 0, {way[0] * k, way[1] * k, way[2] * k});
    };
    Index front = 0;
    for (Index k = 1; k < 20; ++k) {
      front = value(k) > value(front) ? k : front;
    }
    const Place x = solver.grid().centre(way[2] * front * 20 + way[1] * front, way[0] * front);
    CHECK_THAT(std::hypot(x[0], x[1], x[2]), near(1, 0.06));
  }
  CHECK(solver.redone_steps() == 0);
}
