// The isentropic gas, against its exact solutions and beside the full equations.

#include <numbers>

#include <cesaro/formulas/flux/ldcu.hpp>
#include <cesaro/operator/time_stepper.hpp>
#include <cesaro/problems/catalogue.hpp>

#include "budget.hpp"

using namespace cesaro;

namespace {

constexpr double root_2 = std::numbers::sqrt2;

ExactRiemann<> riemann(double gamma, std::array<double, 2> left, std::array<double, 2> right) {
  return ExactRiemann<>::isentropic(IdealGas{gamma}, {left[0], {left[1]}, std::pow(left[0], gamma)},
                                    {right[0], {right[1]}, std::pow(right[0], gamma)});
}

/// A wave to the right with γ = 2 and K = 1, so that u − 2c is constant and u + c is carried at its own speed.
Problem<double, 1> simple_wave() {
  const auto exact = [](const Point<double, 1>& x, double time) {
    double c = root_2;
    for (int iteration = 0; iteration < 100; ++iteration) {
      c = root_2 + 0.1 * std::sin(two_pi * (x[0] - (3 * c - 2 * root_2) * time));
    }
    return Primitive<double, 1>{c * c / 2, {2 * (c - root_2)}, std::pow(c * c / 2, 2)};
  };
  return {.t_end = 0.1,
          .gas = IdealGas{2.0},
          .boundaries = Periodic{},
          .initial = [exact](const Point<double, 1>& x) { return exact(x, 0); },
          .exact = exact,
          .isentropic = true};
}

/// Unrelated densities and velocities in all cells, with K = 3.
template <int Dim>
Problem<double, Dim> rough_isentropic(double speed) {
  const auto initial = [speed](const Point<double, Dim>& x) {
    const double density = 1.5 + noise_at(x, 0);
    Primitive<double, Dim> state{density, {}, 3 * std::pow(density, 1.4)};
    for (int axis = 0; axis < Dim; ++axis) {
      state.velocity[axis] = speed * noise_at(x, 2 + axis);
    }
    return state;
  };
  return {.boundaries = Periodic{}, .initial = initial, .isentropic = true};
}

template <int Dim>
double departure_from_isentrope(const FieldView<double, Dim>& u, double constant, double gamma) {
  Plane<> energy = constant / (gamma - 1) * u[0].pow(gamma);
  for (int axis = 0; axis < Dim; ++axis) {
    energy += u[1 + axis].square() / (2 * u[0]);
  }
  return (energy / u[Dim + 1] - 1).abs().maxCoeff();
}

}  // namespace

TEST_CASE("The exact isentropic Riemann solver has the known middle states, and a vacuum") {
  const ExactRiemann<> shock_and_fan = riemann(2, {1, 2 * root_2}, {4, 0});
  CHECK_THAT(shock_and_fan(0).density, near(3.700915, 1e-6));
  CHECK_THAT(shock_and_fan.star_velocity(), near(-0.215593, 1e-6));
  CHECK(shock_and_fan(-1.342627).density == 1);
  CHECK(shock_and_fan(-1.342625).density > 3);
  const ExactRiemann<> collision = riemann(2, {1, 4 * root_2}, {1, -4 * root_2});
  CHECK_THAT(collision(1.077003).density, near(6.252396, 1e-6));
  CHECK(collision(1.077005).density == 1);
  // The gas's edge moves at u + 2c/(γ − 1).
  const ExactRiemann<> parting = riemann(2, {1, -4}, {1, 4});
  CHECK(parting(-4 + 2 * root_2 + 1e-9).density == 0);
  CHECK(parting(-4 + 2 * root_2 - 1e-3).density > 0);
  CHECK_THROWS_WITH(ExactRiemann<>::isentropic(IdealGas{2.0}, {1, {0}, 1}, {2, {0}, 1}), mentions("same p/rho^gamma"));
}

TEST_CASE("Every flux and order converges to the isentropic Riemann solution, at several gammas", "[slow]") {
  int turn = 0;
  for (const double gamma : {1.2, 1.4, 2.0, 3.0}) {
    const Problem<double, 1> problem = problems::isentropic_tube<double>({1, 2}, {2.5, -0.3}, 0.07, IdealGas{gamma});
    for (const std::string& flux : all_fluxes) {
      const int order = paper_orders[turn++ % paper_orders.size()];
      CAPTURE(gamma, flux, order);
      const auto scheme = scheme_named<1>(flux, order, "", turn % 5 == 0 ? "rk4" : "", turn % 4 == 0);
      const double fine = error_of(solved(problem, Cells{800}, scheme));
      CHECK(fine < 0.4 * error_of(solved(problem, Cells{100}, scheme)));
      CHECK(fine < (order == 1 ? 0.02 : 0.01));
    }
  }
}

TEST_CASE("Two shocks dissipate the energy that they must, and the full equations have other shocks") {
  Problem<double, 1> problem = problems::isentropic_tube<double>({1, 4 * root_2}, {1, -4 * root_2}, 0.3);
  const auto solver = solved(problem, Cells{400}, scheme_named<1>("ldcu", 5));
  // Each end brings in u(E + p), with E = 17 and p = 1.
  const double lost = 17 + 2 * 4 * root_2 * 18 * 0.3 - solver.integrals().energy;
  CHECK_THAT(lost / 0.3, near(156.06, 0.5));
  CHECK_THAT(solver.state()[0](0, 260), near(6.252396, 0.01));
  problem.isentropic = false;
  CHECK(solved(problem, Cells{400}, scheme_named<1>("ldcu", 5)).state()[0](0, 260) < 3);
}

TEST_CASE("Gas that parts leaves a vacuum, at any gamma") {
  for (const double gamma : {1.4, 2.0, 3.0}) {
    for (const int order : {2, 5, 9}) {
      CAPTURE(gamma, order);
      const double speed = 1.3 * 2 * std::sqrt(gamma) / (gamma - 1);
      const auto problem = problems::isentropic_tube<double>({1, -speed}, {1, speed}, 0.25 / speed, IdealGas{gamma});
      const auto scheme = scheme_named<1>("ldcu", order, "", "", order == 9);
      const auto solver = solved(problem, Cells{200}, scheme);
      CHECK(error_of(solver) < 0.02);
      CHECK(error_of(solver) < 0.5 * error_of(solved(problem, Cells{50}, scheme)));
      CHECK(solver.steps() < 220);
    }
  }
}

TEST_CASE("The orders hold on a simple wave and on the vortex, where the two sets of equations agree", "[slow]") {
  for (const int order : {1, 2, 3, 5, 7}) {
    CAPTURE(order);
    const auto error = [&](Index cells) {
      return error_of(solved(simple_wave(), Cells{cells}, scheme_named<1>("ldcu", order, "", "rk4"), {.dt = 2e-4}));
    };
    CHECK(std::log2(error(64) / error(128)) > order - 0.25);
  }
  Problem<> vortex = problems::vortex(IdealGas{2.0});
  vortex.t_end = 0.05;
  const auto run = [&](Index cells, bool is_isentropic) {
    vortex.isentropic = is_isentropic;
    return solved(vortex, {cells, cells}, scheme_named("ldcu", 5, "", "rk4"), {.dt = 0.005});
  };
  const auto fine = run(360, true);
  const auto full = run(360, false);
  // On these meshes the full equations too are a quarter short of their order.
  const double rate = std::log2(error_of(run(180, true)) / error_of(fine));
  CHECK_THAT(rate, near(std::log2(error_of(run(180, false)) / error_of(full)), 0.05));
  CHECK(rate > 4.5);
  CHECK(l1_distance(fine.grid(), fine.state()[0], full.state()[0]) < error_of(fine));
}

TEST_CASE("Mass and momentum are conserved, energy falls, and the gas keeps its isentrope, through repairs too") {
  const auto check = []<int Dim>(const Cells<Dim>& cells, const AnyScheme<double, Dim>& scheme, double speed) {
    CAPTURE(Dim, scheme.name(), speed);
    const Problem<double, Dim> problem = rough_isentropic<Dim>(speed);
    const std::vector<double> before = means(after_steps(problem, cells, scheme, 0).view());
    const auto run = [&](int count) {
      const Threads threads{count};
      return after_steps(problem, cells, scheme, 4);
    };
    const Field end = run(1);
    for (int variable = 0; variable <= Dim; ++variable) {
      CHECK_THAT(means(end.view())[variable], near(before[variable], 1e-13));
    }
    CHECK(means(end.view())[Dim + 1] < before[Dim + 1]);
    CHECK(departure_from_isentrope(end.view(), 3, 1.4) < 1e-13);
    CHECK(same_bits(end.view(), run(3).view()));
  };
  for (const std::string integrator : {"ssprk3", "ssprk104", "rk4"}) {
    check(Cells{37}, scheme_named<1>("hllc", 7, "", integrator), 1);
    check(Cells{13, 19}, hybrid_named("ldcu", 5, "primitive", integrator), 60);
  }
  check(Cells{5, 7, 9}, scheme_named<3>("lcdcu", 3), 1);
}

TEST_CASE("The energy that a stage would have given is no ground for a repair") {
  const auto limited_steps = [](bool is_isentropic) {
    Problem<double, 1> cold = simple_wave();
    cold.initial = [](const Point<double, 1>& x) { return Primitive<double, 1>{1, {std::sin(two_pi * x[0])}, 1e-4}; };
    cold.isentropic = is_isentropic;
    return solved(cold, Cells{64}, scheme_named<1>("ldcu", 5)).limited_steps();
  };
  CHECK(limited_steps(true) == 0);
  CHECK(limited_steps(false) > 0);
}

TEST_CASE("An isentropic flow is the same in other units, and mirrored to the last bit") {
  const Problem<> problem = rough_isentropic<2>(1);
  const AnyScheme<> scheme = scheme_named("ldcu", 5);
  const Grid grid{problem.domain, Cells{11, 14}};
  const Field start = after_steps(problem, grid.cells(), scheme_named("ldcu", 1), 0);
  const Field end = after_steps(problem, grid.cells(), scheme, 3);

  Problem<> other = problem;
  other.initial = data_of(mirrored(grid, start.view(), 1));
  Problem<> same = problem;
  same.initial = data_of(start);
  CHECK(same_bits(after_steps(other, grid.cells(), scheme, 3).view(),
                  mirrored(grid, after_steps(same, grid.cells(), scheme, 3).view(), 1).view()));

  Field scaled = start;
  const std::array units{1e3, 1e5, 1e5, 1e7};
  for (int variable = 0; variable < 4; ++variable) {
    scaled.ref()[variable] *= units[variable];
  }
  other.initial = data_of(scaled);
  other.gas = {1.4, {1e3, 1e7}};
  CHECK((after_steps(other, grid.cells(), scheme, 3).view()[0] / 1e3 - end.view()[0]).abs().maxCoeff() < 1e-11);
}

TEST_CASE("With viscosity a shear wave decays at its rate, no heat is conducted, and the budget is in energy") {
  const auto initial = [](const Point<>& x) { return Primitive<>{2, {1, 0.1 * std::sin(two_pi * x[0])}, 4}; };
  Problem<> problem{
      .t_end = 0.5, .boundaries = Periodic{}, .initial = initial, .viscosity = {.mu = 0.02}, .isentropic = true};
  const AnyScheme<> scheme = scheme_named("ldcu", 7);
  const double lost = 0.005 * (1 - std::exp(-2 * 0.01 * two_pi * two_pi * 0.5));
  const ViscousRun run = budget_of(problem, {32, 3}, scheme);
  CHECK_THAT(run.totals.dissipated_energy, near(lost, 1e-4 * lost));
  CHECK_THAT(run.totals.numerical_entropy, near(0, 1e-4 * lost));

  Problem<> rough = rough_isentropic<2>(1);
  rough.viscosity = {.mu = 0.05};
  const Field usual = after_steps(rough, {9, 8}, scheme, 2);
  rough.viscosity.prandtl = 0.01;
  CHECK(same_bits(after_steps(rough, {9, 8}, scheme, 2).view(), usual.view()));
}

TEST_CASE("Walls hold an isentropic atmosphere at rest") {
  const auto initial = [](const Point<double, 1>& x) {
    const double density = std::pow(1 - x[0] / 3.5, 2.5);
    return Primitive<double, 1>{density, {0}, std::pow(density, 1.4)};
  };
  const Problem<double, 1> problem{
      .t_end = 2, .boundaries = Wall{}, .initial = initial, .gravity = {-1}, .isentropic = true};
  const auto solver = solved(problem, Cells{32}, scheme_named<1>("ldcu", 5));
  CHECK(solver.state()[1].abs().maxCoeff() < 1e-8);
}

TEST_CASE("The operator on a host's arrays is the solver's, and its energy follows the isentrope") {
  const Problem<double, 1> problem = simple_wave();
  const Grid grid{problem.domain, Cells{31}};
  using Operator = SemiDiscrete<Weno<5>, Ldcu, AWeno<5>, double, 1>;
  Field u = exact_field(problem, grid, 0);
  Field<double, 1> rates{grid};
  Operator{problem, grid}(u, rates);
  Field moved = u;
  for (int variable = 0; variable < 3; ++variable) {
    moved.ref()[variable] += 1e-7 * rates.view()[variable];
  }
  CHECK(departure_from_isentrope(moved.view(), 1, 2) < 1e-12);

  TimeStepper{Operator{problem, grid}}.advance(u, 0.0, 0.1, 0.005);
  const auto solver = solved(problem, grid.cells(), scheme_named<1>("ldcu", 5), {.dt = 0.005});
  CHECK((u.view()[2] - solver.state()[2]).abs().maxCoeff() < 1e-12);
}

TEST_CASE("What is not isentropic, or has no meaning there, is refused") {
  Problem<double, 1> sod = problems::sod();
  sod.isentropic = true;
  CHECK_THROWS_WITH((Solver{sod, Cells{8}, scheme_named<1>("ldcu", 1)}),
                    mentions("goes from 1 to 1.83792, a spread of 83.79"));
  Problem<> walled = rough_isentropic<2>(1);
  walled.boundaries = NoSlip{.temperature = 1};
  CHECK_THROWS_WITH((Solver{walled, Cells{4, 4}, scheme_named("ldcu", 1)}), mentions("isothermal wall has no meaning"));
  const Field noisy =
      after_steps(problems::with_noise(rough_isentropic<2>(1), 0.3, 1, 0), {5, 4}, scheme_named("ldcu", 1), 0);
  CHECK(departure_from_isentrope(noisy.view(), 3, 1.4) < 1e-13);
}

TEST_CASE("Gravity and a source may speed cold isentropic gas up beyond its signals, and nothing is repaired") {
  // Without a pressure, the gas falls as a whole.
  Line falling{.t_end = 0.5, .boundaries = Periodic{}, .gravity = {-1}, .isentropic = true};
  falling.exact = [](const Point<double, 1>& x, double time) {
    const double density = 1 + 0.1 * std::sin(two_pi * (x[0] + time * time / 2));
    return Gas{density, {-time}, 1e-8 * std::pow(density, 1.4)};
  };
  falling.initial = [exact = falling.exact](const Point<double, 1>& x) { return exact(x, 0); };
  Line pushed = falling;
  pushed.gravity = {};
  const auto weight = [](const State<double, 1>& u, const Point<double, 1>& /*x*/, double /*time*/) {
    return State<double, 1>{0, {-u.density}, -u.momentum[0]};
  };
  pushed.source = {weight, 10};
  for (const Line& problem : {falling, pushed}) {
    // The errors that SspRk3 leaves in the velocity exceed c, which characteristic variables do not bear.
    for (const auto& [integrator, variables] : {std::pair{"ssprk3", "primitive"}, {"rk4", "characteristic"}}) {
      const auto solver = solved(problem, Cells{64}, scheme_named<1>("ldcu", 5, variables, integrator));
      CAPTURE(solver.scheme_name(), problem.gravity[0]);
      CHECK(solver.limited_steps() == 0);
      // The error of SspRk3 is that of its long steps.
      CHECK(error_of(solver) < (std::string{integrator} == "rk4" ? 3e-6 : 1e-4));
    }
  }
}
