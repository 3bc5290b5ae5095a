// What limits a step, what is done when one fails, units, and the cautions.

#include <limits>

#include <cesaro/analysis/selection.hpp>
#include <cesaro/problems/catalogue.hpp>
#include <cesaro/solver/ensemble.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

using Line = Problem<double, 1>;
using Gas = Primitive<double, 1>;

template <BoundaryCondition<double, 1> Left>
Line inflow_into(const Gas& still, const Left& left, double t_end) {
  return {.t_end = t_end, .boundaries = {left, Free{}}, .initial = [still](const Point<double, 1>& /*x*/) {
            return still;
          }};
}

/// The same flow with other units of density, pressure and length.
Problem<> in_units(const Problem<>& problem, const Cells<>& cells, const Reference& units, double length) {
  Field<> data{Solver{problem, cells, scheme_named("ldcu", 1)}.state()};
  const std::array scales{units.density, units.density * units.speed(), units.density * units.speed(), units.pressure};
  for (int variable = 0; variable < 4; ++variable) {
    data.ref()[variable] *= scales[variable];
  }
  Problem<> scaled = problem;
  scaled.domain.upper = {length, length};
  scaled.t_end *= length / units.speed();
  scaled.gas = {problem.gas.gamma(), units};
  scaled.initial = data_of(data);
  scaled.viscosity.mu *= units.density * units.speed() * length;
  scaled.gravity[1] *= units.speed() * units.speed() / length;
  return scaled;
}

}  // namespace

TEST_CASE("The step counts the speeds in the ghost cells", "[limits]") {
  const Line fast = inflow_into({1.4, {0}, 1}, Prescribed{Gas{1.4, {80}, 1}}, 0.01);
  const auto euler = scheme_named<1>("ldcu", 1, "", "euler");
  CHECK_THAT((Solver{fast, Cells{200}, euler}.next_dt()), near(0.45 / 200 / 81, 1e-18));
  CHECK_THAT(solved(fast, Cells{200}, euler).state().density().maxCoeff(), near(8.38, 0.1));

  const Line cold = inflow_into({1, {0}, 1e-10}, Prescribed{Gas{1, {1}, 0.01}}, 0.5);
  for (const auto& scheme : {euler, scheme_named<1>("ldcu", 5)}) {
    const auto solver = solved(cold, Cells{200}, scheme);
    CHECK_THAT(means(solver.state())[0], near(1.5, 0.001));
    CHECK_THAT(solver.state().density().maxCoeff(), near(6, 0.7));
  }
}

TEST_CASE("A boundary that starts later is met in time, and a cap finds a pulse", "[limits-slow]") {
  const auto open_during = [](double start, double end) {
    const auto state = [=](const Point<double, 1>& /*x*/, double time) {
      return time > start && time < end ? Gas{1, {1}, 0.01} : Gas{1, {0}, 1e-10};
    };
    return inflow_into({1, {0}, 1e-10}, Prescribed{state}, 0.5);
  };
  const auto scheme = scheme_named<1>("ldcu", 2);
  CHECK_THAT(means(solved(open_during(0.1, 1), Cells{200}, scheme).state())[0], near(1.4, 0.003));
  CHECK_THAT(means(solved(open_during(0.1, 0.3), Cells{200}, scheme, {.max_dt = 0.05}).state())[0], near(1.2, 0.01));
  CHECK(solved(problems::sod(), Cells{4}, scheme, {.max_dt = 1e-6}).steps() == 200'000);
}

TEST_CASE("A source's stated rate limits the step", "[limits]") {
  Line drag = inflow_into({1, {0.5}, 1}, Free{}, 0.01);
  drag.source = {[](const State<double, 1>& u, const Point<double, 1>& /*x*/, double /*time*/) {
                   return State<double, 1>{0, {-700 * u.momentum[0]}, 0};
                 },
                 700};
  const auto scheme = scheme_named<1>("ldcu", 5);
  CHECK_THAT(means(solved(drag, Cells{10}, scheme).state())[1] / (0.5 * std::exp(-7)), near(1, 0.05));
  CHECK_THAT(cautions_of(solved(drag, Cells{10}, scheme, {.dt = 0.005})), mentions(".max_dt"));
}

TEST_CASE("A prescribed state is checked, and the error names the side, the place and the time", "[limits]") {
  for (const double bad : {-1.0, std::numeric_limits<double>::quiet_NaN()}) {
    const auto state = [bad](const Point<>& x, double time) {
      return Primitive<>{1, {0, 0}, time >= 0.02 && x[0] > 0.8 ? bad : 1};
    };
    Problem<> problem = rough_flow<2>(0);
    problem.boundaries = {Wall{}, Wall{}, Wall{}, Prescribed{state}};
    Solver solver{problem, Cells{4, 5}, scheme_named("ldcu", 1), {.dt = 0.01}};
    CHECK_THROWS_WITH(solver.advance_to(1),
                      mentions("top side") && mentions("time 0.02") && mentions("x = 0.875, y = 1.1"));
  }
}

TEST_CASE("An inflow holds the first state of its side", "[limits]") {
  const auto initial = [](const Point<>& x) { return Primitive<>{x[0] < 0.1 ? 2 + x[1] : 1, {3, 0}, 1}; };
  const auto first = [&](const Point<>& x, double /*time*/) { return initial({0, x[1]}); };
  const Problem<> held{.t_end = 0.1, .boundaries = {Inflow{}, Free{}, Wall{}, Wall{}}, .initial = initial};
  Problem<> prescribed = held;
  prescribed.boundaries = {Prescribed{first}, Free{}, Wall{}, Wall{}};
  const auto solver = solved(held, {11, 6}, scheme_named("ldcu", 5));
  CHECK(same_bits(solver.state(), solved(prescribed, {11, 6}, scheme_named("ldcu", 5)).state()));
  CHECK_THAT(means(solver.state())[0] - (1 + 1.5 / 11), near(0.1 * 3 * 1.5, 0.02));
}

TEST_CASE("A blast is repaired where it fails, at the full step, and keeps its totals", "[limits]") {
  const auto solver = solved(problems::sedov(), {24, 24}, scheme_named("ldcu", 9));
  CHECK(solver.limited_steps() > 100);
  CHECK(solver.redone_steps() == 0);
  CHECK_THAT(means(solver.state())[0], near(1, 1e-14));
  CHECK_THAT(means(solver.state())[3] * 1.21, near(0.244816, 1e-11));
  CHECK_THAT(cautions_of(solver), mentions("order is down to 1"));
}

TEST_CASE("Repairs conserve across periodic sides and tiles, with the same bits on any threads", "[limits]") {
  const auto check = [&]<int Dim>(const Cells<Dim>& cells, double mu) {
    Problem<double, Dim> problem = rough_flow<Dim>(12, 1e-3);
    problem.viscosity.mu = mu;
    const auto run = [&](int count) {
      const Threads threads{count};
      Solver solver{problem, cells, scheme_named<Dim>("ldcu", 7)};
      const std::vector<double> before = means(solver.state());
      solver.step_towards(1);
      CHECK(solver.limited_steps() == 1);
      CHECK(solver.redone_steps() == 0);
      for (int variable = 0; variable < Dim + 2; ++variable) {
        CHECK_THAT(means(solver.state())[variable], near(before[variable], 1e-13));
      }
      return Field<double, Dim>{solver.state()};
    };
    CHECK(same_bits(run(1).view(), run(3).view()));
  };
  check(Cells{detail::tile_width + 9}, 0);
  check(Cells{19, 37}, 0);
  check(Cells{19, 37}, 1e-4);
  check(Cells{6, 18, 17}, 0);
}

TEST_CASE("The same flow in other units has the same solution", "[limits]") {
  Problem<> problem = problems::configuration(12);
  problem.t_end = 0.03;
  for (const Reference& units : {Reference{1.2, 1e5}, Reference{1e-24, 1e-12}, Reference{3e14, 1e35}}) {
    for (const auto& [flux, order] : {std::pair{"vfv", 1}, {"lcdcu", 3}, {"ldcu", 5}, {"hllc", 7}}) {
      const AnyScheme<> scheme = scheme_named(flux, order);
      CAPTURE(units.density, scheme.name());
      problem.viscosity = {.mu = order == 7 ? 0.01 : 0, .sutherland = 0.4};
      problem.gravity = {0, order == 7 ? -1.0 : 0};
      const auto plain = solved(problem, {13, 10}, scheme);
      const auto scaled = solved(in_units(problem, {13, 10}, units, 3e18), {13, 10}, scheme);
      CHECK(scaled.steps() == plain.steps());
      CHECK((scaled.state().density() / units.density - plain.state().density()).abs().maxCoeff() < 1e-10);
      CHECK((scaled.state().energy() / units.pressure - plain.state().energy()).abs().maxCoeff() < 1e-10);
      CHECK(scaled.cautions().empty());
    }
  }
}

TEST_CASE("The criteria scale with the units, also where mass crosses the boundary", "[limits]") {
  const auto averages = [](const Problem<>& problem) {
    Ensemble ensemble{problem, Cells{13, 10}, {scheme_named("ldcu", 1), scheme_named("ldcu", 2)}};
    SelectionHistory history;
    ensemble.run(Samples{4}, history);
    return history.time_average();
  };
  const Problem<> problem = problems::configuration(4);
  const SelectionIntegrals plain = averages(problem);
  Problem<> cgs = in_units(problem, {13, 10}, {1e-24, 1e-12}, 10);
  const SelectionIntegrals scaled = averages(cgs);
  CHECK_THAT(scaled.entropy / 1e-22, near(plain.entropy, 1e-11));
  CHECK_THAT(scaled.energy_defect / 1e-10, near(plain.energy_defect, 1e-11));
  CHECK_THAT(scaled.bregman / 1e-10, near(plain.bregman, 1e-11));
  cgs.gas = {};
  CHECK_THAT(cautions_of(Solver{cgs, Cells{13, 10}, scheme_named("ldcu", 5)}), mentions("Reference 1.1e-24,1.1e-12"));
}

TEST_CASE("The stable steps are those of a separate analysis", "[limits]") {
  const std::array orders{1, 3, 5, 7, 9, 13};
  const auto check = [&](const auto& integrator, const std::array<double, 6>& expected) {
    detail::StepPlan plan;
    plan.record(integrator);
    for (std::size_t k = 0; k < orders.size(); ++k) {
      CHECK_THAT(detail::stable_courant_number(orders[k], plan) / expected[k], near(1, 0.015));
    }
  };
  check(SspRk3{}, {1.25, 1.69, 1.37, 1.19, 1.09, 0.96});
  check(ClassicalRk4{}, {1.39, 1.79, 1.77, 1.66, 1.56, 1.44});
  check(SspRk104{}, {6.0, 3.5, 3.02, 2.79, 2.64, 2.45});
}

TEST_CASE("A step or an integrator that is unstable gets a caution, and a stable one none", "[limits]") {
  Problem<> wave = problems::density_wave();
  wave.t_end = 0.1;
  const auto cautions = [&](int order, const char* integrator, const StepControl& control = {}) {
    return cautions_of(solved(wave, {12, 12}, scheme_named("ldcu", order, "", integrator), control));
  };
  CHECK_THAT(cautions(2, "", {.cfl = 0.8}), mentions("stable limit") && mentions(".cfl = 0.62"));
  CHECK_THAT(cautions(9, "", {.dt = 0.03}), mentions("stable limit"));
  CHECK_THAT(cautions(3, "euler"), mentions("at any step"));
  CHECK_THAT(cautions(5, "ssprk2"), mentions("at any step"));
  CHECK(cautions(2, "", {.cfl = 0.62}).empty());
  CHECK(cautions(1, "euler").empty());
  CHECK_THAT(cautions(3, "ssprk2"), mentions(".cfl = 0.39"));
  CHECK(cautions(3, "ssprk2", {.cfl = 0.39}).empty());
  CHECK(cautions(9, "ssprk104", {.cfl = 1.3}).empty());
}

TEST_CASE("LCDCU on a heavy contact gets a caution with a CFL number that holds", "[limits]") {
  const auto initial = [](const Point<double, 1>& x) {
    return Gas{std::abs(x[0] - 0.5) < 0.2 ? 300.0 : 1, {0}, 1 + 1e-13 * noise_at(x, 0)};
  };
  const Line slab{.t_end = 3,
                  .boundaries = Periodic{},
                  .initial = initial,
                  .exact = [&](const Point<double, 1>& x, double /*time*/) { return initial(x); }};
  const auto unstable = solved(slab, Cells{60}, scheme_named<1>("lcdcu", 1));
  CHECK(error_of(unstable) > 1e-3);
  CHECK_THAT(cautions_of(unstable), mentions(".cfl = 0.25"));
  const auto stable = solved(slab, Cells{60}, scheme_named<1>("lcdcu", 1), {.cfl = 0.25});
  CHECK(error_of(stable) < 1e-9);
  CHECK(stable.cautions().empty());
}

TEST_CASE("Kelvin-Helmholtz gets a caution on just those meshes on which it stays plane", "[limits]") {
  int plane_meshes = 0;
  for (Index n = 16; n <= 132; n += 2) {
    const Solver solver{problems::kelvin_helmholtz(), Cells{n, n}, scheme_named("ldcu", 1)};
    const Plane<> rho = solver.state().density();
    const bool is_plane = (rho.rowwise().minCoeff() == rho.rowwise().maxCoeff()).all();
    CHECK(solver.cautions().size() == (is_plane ? 1 : 0));
    plane_meshes += is_plane ? 1 : 0;
  }
  CHECK(plane_meshes > 5);
}

TEST_CASE("Data that depend on gamma follow it, or say that they do not", "[limits]") {
  const Line shock = std::get<Line>(problems::find("shu-osher", 5.0 / 3));
  const Solver solver{shock, Cells{20}, scheme_named<1>("ldcu", 1)};
  const Gas behind = shock.gas.primitive(detail::load_state<double>(solver.state(), 0, 0));
  CHECK_THAT(behind.density, near(3, 1e-14));
  CHECK_THAT(behind.velocity[0], near(2.582, 1e-4));
  CHECK_THAT(behind.pressure, near(11, 1e-13));
  CHECK_THAT(
      cautions_of(Solver{std::get<Problem<>>(problems::find("config4", 2)), Cells{4, 4}, scheme_named("ldcu", 1)}),
      mentions("only at gamma 1.4"));
}
