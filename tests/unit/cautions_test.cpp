// Each caution is given where the answer is at risk, its remedy takes the risk away, and a good run beside it gets
// none. Those of contacts and of the carbuncle are with the variables and the fluxes, and those of files with the
// program.

#include <numbers>

#include <cesaro/analysis/quantity.hpp>
#include <cesaro/problems/catalogue.hpp>

#include "budget.hpp"

using namespace cesaro;

namespace {

template <std::invocable<double, double> Exact>
Line line_of(Line problem, const Exact& exact) {
  problem.exact = [exact](const Point<double, 1>& x, double time) { return exact(x[0], time); };
  problem.initial = [exact](const Point<double, 1>& x) { return exact(x[0], 0); };
  return problem;
}

Line noisy_wave(double t_end) {
  return line_of({.t_end = t_end, .boundaries = Periodic{}}, [](double x, double time) {
    return Gas{1 + 0.1 * std::sin(two_pi * (x - 3 * time)), {3}, 1 + 1e-9 * noise_at(std::array{x}, 0)};
  });
}

/// At rest between walls, with T = 1 − lapse·x and `heights` scale heights to the unit length.
Line atmosphere(double heights, double lapse, double t_end) {
  return line_of({.t_end = t_end, .boundaries = Wall{}, .gravity = {-heights}}, [=](double x, double /*time*/) {
    const double temperature = 1 - lapse * x;
    const double pressure = lapse == 0 ? std::exp(-heights * x) : std::pow(temperature, heights / lapse);
    return Gas{pressure / temperature, {0}, pressure};
  });
}

template <class Solver>
double drift_of(const Solver& solver) {
  const auto temperature = [&](const FieldView<double, 1>& field) -> Plane<> {
    return values_of(pressure, solver.grid(), solver.problem().gas, field) / field.density();
  };
  const Field start = exact_field(solver.problem(), solver.grid(), 0);
  return (temperature(solver.state()) / temperature(start) - 1).abs().maxCoeff();
}

/// A plane vortex sheet in an open channel, which dissipates a known energy while it is thin.
struct Sheet {
  double mu;
  static constexpr double t_end = 0.5;

  [[nodiscard]] Problem<> problem() const {
    const auto initial = [](const Point<>& x) { return Primitive<>{1, {0, x[0] < 0.5 ? 0.1 : -0.1}, 1}; };
    return {.t_end = t_end,
            .boundaries = {Free{}, Free{}, Periodic{}, Periodic{}},
            .initial = initial,
            .viscosity = {.mu = mu}};
  }

  [[nodiscard]] double dissipated() const { return 0.2 * 0.2 * std::sqrt(mu * t_end / two_pi); }
};

}  // namespace

TEST_CASE("A step beyond the stable limit") {
  const auto run = [](double cfl) {
    return solved(noisy_wave(1), Cells{32}, scheme_named<1>("ldcu", 5), {.cfl = cfl});
  };
  CHECK(error_of(run(2.2)) > 10 * error_of(run(1.3)));
  CHECK_THAT(cautions_of(run(2.2)), mentions("stable limit") && mentions(".cfl = 1.3"));
  CHECK(error_of(run(1.3)) < 1e-3);
  CHECK(run(1.3).cautions().empty());
}

TEST_CASE("An integrator that is unstable at any step") {
  const auto run = [](int order, const char* integrator) {
    return solved(noisy_wave(2), Cells{32}, scheme_named<1>("ldcu", order, "", integrator));
  };
  CHECK(error_of(run(5, "euler")) > 0.05);
  CHECK_THAT(cautions_of(run(5, "euler")), mentions("at any step") && mentions("SspRk3"));
  CHECK(error_of(run(5, "ssprk3")) < 1e-4);
  CHECK(run(5, "ssprk3").cautions().empty());
  CHECK(run(1, "euler").cautions().empty());
}

TEST_CASE("A fixed step that waves and viscosity each allow, but not both") {
  const auto noise = [](const Point<double, 1>& x) { return Gas{1.4, {1e-6 * noise_at(x, 0)}, 1}; };
  // On 20 cells, the shortest wave of the velocity decays at the rates 2c/Δx = 40 and (4/3) 4ν/Δx² = 40.
  const Line gas{.t_end = 4, .boundaries = Periodic{}, .initial = noise, .viscosity = {.mu = 0.02625, .prandtl = 2}};
  const auto run = [&](const StepControl& control) {
    return solved(gas, Cells{20}, scheme_named<1>("ldcu", 1), control);
  };
  const auto speed = [](const auto& solver) { return solver.state().momentum(0).abs().maxCoeff(); };
  CHECK(speed(run({.dt = 0.034})) > 1e-3);
  CHECK_THAT(cautions_of(run({.dt = 0.034})), mentions("fixed step") && mentions(".max_dt"));
  for (const StepControl& control : {StepControl{.max_dt = 0.034}, StepControl{.dt = 0.03}}) {
    CHECK(speed(run(control)) < 1e-6);
    CHECK(run(control).cautions().empty());
  }
}

TEST_CASE("A step that VFV's viscosity has cut near vacuum") {
  Line tube = problems::leblanc();
  tube.t_end = 0.5;
  const auto slow = solved(tube, Cells{30}, scheme_named<1>("vfv", 1));
  const auto quick = solved(tube, Cells{30}, scheme_named<1>("ldcu", 1));
  CHECK_THAT(cautions_of(slow), mentions("under 1/100") && mentions("Ldcu"));
  CHECK(slow.steps() > 100 * quick.steps());
  CHECK(quick.cautions().empty());
  CHECK(solved(problems::sod(), Cells{30}, scheme_named<1>("vfv", 1)).cautions().empty());
}

TEST_CASE("A very long run that the gas's viscosity makes") {
  const auto first_step = [](double mu, Index cells) {
    Line tube = problems::leblanc();
    tube.t_end = 0.02;
    tube.viscosity.mu = mu;
    Solver solver{tube, Cells{cells}, scheme_named<1>("ldcu", 2)};
    solver.step_towards(tube.t_end);
    return std::pair{cautions_of(solver), tube.t_end / solver.time()};
  };
  CHECK_THAT(first_step(0.1, 400).first, mentions("the viscosity holds") && mentions("37000 more steps"));
  for (const auto& [cautions, steps] : {first_step(0.1, 100), first_step(0.005, 400)}) {
    CHECK(cautions.empty());
    CHECK(steps < 2500);
  }
}

TEST_CASE("Guards that act on many cells, or redo most steps") {
  const auto blast = [](int order, const char* integrator) {
    return solved(problems::sedov(), {16, 16}, scheme_named("ldcu", order, "", integrator));
  };
  CHECK_THAT(cautions_of(blast(9, "")), mentions("order is down to 1") && mentions("lower order"));
  CHECK(blast(2, "").limited_steps() < blast(9, "").limited_steps() / 10);
  CHECK(blast(2, "").cautions().empty());

  CHECK_THAT(cautions_of(blast(5, "rk4")), mentions("redone") && mentions("SspRk3"));
  CHECK(blast(5, "ssprk3").redone_steps() == 0);
  CHECK_THAT(cautions_of(blast(5, "ssprk3")), !mentions("redone"));

  // A cell or two at the foot of a shock are repaired in over a quarter of the steps, and the answer is good.
  for (const char* integrator : {"ssprk3", "rk4"}) {
    const auto tube = solved(problems::leblanc(), Cells{400}, scheme_named<1>("ldcu", 5, "", integrator));
    CHECK(4 * tube.limited_steps() > tube.steps());
    CHECK(error_of(tube) < 0.02);
    CHECK(tube.cautions().empty());
  }
}

TEST_CASE("Limited fluxes on most faces, in 1-D and in a run of few steps") {
  // Under so low a pressure, the limiter takes the error in the kinetic energy for a loss of the pressure.
  const Line cold = line_of({.t_end = 0.02, .boundaries = Periodic{}}, [](double x, double /*time*/) {
    return Gas{1 + 0.5 * std::sin(two_pi * x), {1 + 0.5 * std::cos(two_pi * x)}, 1e-10};
  });
  for (const char* integrator : {"ssprk3", "rk4"}) {
    const auto solver = solved(cold, Cells{64}, scheme_named<1>("ldcu", 5, "", integrator));
    CAPTURE(integrator);
    CHECK(solver.steps() < 10);
    CHECK_THAT(cautions_of(solver), mentions("order is down to 1"));
  }
}

TEST_CASE("Data far from the reference") {
  const auto run = [](double unit, const Reference& reference) {
    const IdealGas gas{1.4, reference};
    return solved(problems::shock_tube<double>({unit, {0}, unit}, {unit / 8, {0}, unit / 10}, 0.2, gas), Cells{100},
                  scheme_named<1>("ldcu", 5));
  };
  const auto variation = [](const auto& solver) {
    const Plane<> rho = solver.state().density() / solver.state().density()(0, 0);
    return (rho.rightCols(99) - rho.leftCols(99)).abs().sum() / 0.875;
  };
  CHECK_THAT(cautions_of(run(1e-9, {})), mentions("Reference 1e-09,1e-09"));
  CHECK(variation(run(1e-9, {})) > 1.1);
  for (const auto& solver : {run(1e-9, {1e-9, 1e-9}), run(1e-3, {})}) {
    CHECK(variation(solver) < 1.03);
    CHECK(solver.cautions().empty());
  }
}

TEST_CASE("A no-slip wall without viscosity") {
  const auto start = [](const Boundaries<>& boundaries, double mu) {
    Problem<> box = rough_flow<2>(0.1);
    box.boundaries = boundaries;
    box.viscosity.mu = mu;
    return cautions_of(Solver{box, Cells{4, 4}, scheme_named("ldcu", 1)});
  };
  CHECK_THAT(start(NoSlip{}, 0), mentions("Problem::viscosity") && mentions("a Wall"));
  CHECK(start(NoSlip{}, 0.1).empty());
  CHECK(start(Wall{}, 0).empty());
}

TEST_CASE("An atmosphere that will drift, by about as much as is said") {
  const auto check = [](const Line& air, Index cells, int order, const char* said, double drift) {
    const auto solver = solved(air, Cells{cells}, scheme_named<1>("ldcu", order));
    CAPTURE(cells, order, drift_of(solver));
    CHECK_THAT(cautions_of(solver), mentions("cannot hold an atmosphere") && mentions(said));
    CHECK(std::abs(std::log(drift_of(solver) / drift)) < std::log(3));
  };
  const auto check_good = [](const Line& air, Index cells, int order) {
    const auto solver = solved(air, Cells{cells}, scheme_named<1>("ldcu", order));
    CAPTURE(cells, order);
    CHECK(solver.cautions().empty());
    CHECK(drift_of(solver) < 1e-3);
  };
  check(atmosphere(8, 0, 20), 32, 2, "its own size", 1);
  check(atmosphere(8, 0, 20), 32, 5, "about 1.2%", 0.012);
  check_good(atmosphere(8, 0, 20), 64, 5);
  check_good(atmosphere(1, 0, 1), 32, 2);

  // A neutral one: 10 km of air on cells of 200 m, for 1000 s.
  const Line neutral = atmosphere(1.14, 1.14 / 3.5, 30);
  check(neutral, 50, 5, "about 0.55%", 0.0055);
  check_good(atmosphere(1.14, 1.14 / 3.5, 3), 150, 5);

  Solver beyond_its_end{atmosphere(1, 0, 1), Cells{32}, scheme_named<1>("ldcu", 2)};
  beyond_its_end.advance_to(100);
  CHECK_THAT(cautions_of(beyond_its_end), mentions("cannot hold an atmosphere"));
}

TEST_CASE("A free side above an atmosphere") {
  const auto run = [](Line air, const Boundaries<double, 1>& boundaries) {
    air.boundaries = boundaries;
    return solved(air, Cells{32}, scheme_named<1>("ldcu", 5));
  };
  const auto mass_ratio = [](const auto& solver) { return means(solver.state())[0] / (1 - std::exp(-1)); };
  const auto open = run(atmosphere(1, 0, 5), {Wall{}, Free{}});
  CHECK(mass_ratio(open) > 5);
  CHECK_THAT(cautions_of(open), mentions("the right side is free") && mentions("an Inflow"));
  const auto held = run(atmosphere(1, 0, 5), {Wall{}, Inflow{}});
  CHECK_THAT(mass_ratio(held), near(1, 0.02));
  CHECK(held.cautions().empty());

  const Line falling = line_of({.gravity = {-1}}, [](double /*x*/, double time) { return Gas{1, {-time}, 1}; });
  CHECK(error_of(run(falling, Free{}), 1) < 1e-12);
  CHECK(run(falling, Free{}).cautions().empty());
}

TEST_CASE("An inflow holds an atmosphere at least as well as a wall does, and needs no caution for it") {
  for (const double lapse : {0.0, 2 / 3.5}) {
    Line air = atmosphere(2, lapse, 5);
    const double between_walls = drift_of(solved(air, Cells{64}, scheme_named<1>("ldcu", 5)));
    air.boundaries = Inflow{};
    const auto held = solved(air, Cells{64}, scheme_named<1>("ldcu", 5));
    CAPTURE(lapse, between_walls);
    CHECK(drift_of(held) < 1.5 * between_walls);
    CHECK(error_of(held) < 1e-6);
    CHECK(held.cautions().empty());
  }
}

TEST_CASE("A viscosity that the mesh does not resolve, on an open domain") {
  const Sheet sheet{1e-3};
  for (const auto& [order, enough] : {std::pair{2, 400}, {5, 160}, {9, 128}}) {
    const AnyScheme<> scheme = scheme_named("ldcu", order);
    const auto run = [&](Index columns) { return budget_of(sheet.problem(), {columns, 1}, scheme); };
    const ViscousRun coarse = run(32);
    const ViscousRun fine = run(enough);
    CAPTURE(scheme.name());
    CHECK(coarse.totals.dissipated_energy < 0.85 * sheet.dissipated());
    CHECK_THAT(coarse.cautions, mentions("do not resolve the viscosity 0.001") && mentions("more Cells"));
    CHECK_THAT(fine.totals.dissipated_energy / sheet.dissipated(), near(1, 0.04));
    CHECK(fine.cautions.empty());
  }
  Line tube = problems::sod();
  tube.viscosity.mu = 1e-7;
  for (const int order : paper_orders) {
    CHECK_THAT(budget_of(tube, Cells{100}, scheme_named<1>("ldcu", order)).cautions, mentions("do not resolve"));
  }
}

TEST_CASE("A scheme that damps a smooth flow more than its viscosity does", "[slow]") {
  const auto run = [](double t_end, int order) {
    const auto wave = [](const Point<>& x) { return Primitive<>{1, {0.1 * std::sin(two_pi * x[1]), 1}, 1}; };
    const Problem<> shear{.t_end = t_end, .boundaries = Periodic{}, .initial = wave, .viscosity = {.mu = 1e-6}};
    const ViscousRun found = budget_of(shear, {1, 24}, scheme_named("ldcu", order));
    return std::pair{found.cautions, found.totals.dissipated_energy / (1e-6 * 0.005 * two_pi * two_pi * t_end)};
  };
  CHECK(run(20, 3).second < 0.95);
  CHECK_THAT(run(20, 3).first, mentions("entropy produced is numerical") && mentions("order 5"));
  for (const auto& [cautions, share] : {run(20, 5), run(0.2, 3)}) {
    CHECK_THAT(share, near(1, 0.01));
    CHECK(cautions.empty());
  }
}

TEST_CASE("A smooth vortex on a coarse mesh gets none while its dissipation is right", "[slow]") {
  Problem vortex = problems::vortex(IdealGas<>{});
  vortex.viscosity.mu = 1e-3;
  const auto run = [&](Index cells, double t_end) {
    vortex.t_end = t_end;
    return budget_of(vortex, {cells, cells}, scheme_named("ldcu", 5));
  };
  for (const auto& [cells, t_end] : {std::pair{32, 0.1}, {56, 1.0}}) {
    const ViscousRun coarse = run(cells, t_end);
    CHECK_THAT(coarse.totals.dissipated_energy / run(80, t_end).totals.dissipated_energy, near(1, 0.03));
    CHECK_THAT(coarse.cautions, !mentions("gradients"));
  }
  CHECK(run(32, 2).totals.dissipated_energy < 0.95 * run(80, 2).totals.dissipated_energy);
  CHECK_THAT(run(32, 2).cautions, mentions("gradients"));
}

TEST_CASE("Gas at rest or in uniform motion has nothing to resolve") {
  Line air = atmosphere(8, 0, 0.1);
  air.viscosity.mu = 1e-6;
  CHECK(budget_of(air, Cells{32}, scheme_named<1>("ldcu", 5)).cautions.empty());

  const auto stream = [](const Point<double, 1>& x) { return Gas{1 + 1e-15 * noise_at(x, 0), {2}, 1}; };
  const Line uniform{.boundaries = Periodic{}, .initial = stream, .viscosity = {.mu = 1e-3}};
  CHECK(budget_of(uniform, Cells{32}, scheme_named<1>("ldcu", 5)).cautions.empty());
}

TEST_CASE("The Taylor-Green vortex at Re = 1600 is resolved while its dissipation is right", "[slow]") {
  const auto run = [](Index cells, double t_end) {
    Problem vortex = problems::taylor_green(IdealGas<>{}, 0.3, true);
    vortex.viscosity.mu = 1.0 / 1600;
    vortex.t_end = t_end;
    return budget_of(vortex, {cells, cells, cells}, scheme_named<3>("ldcu", 5));
  };
  const ViscousRun early = run(16, 2);
  CHECK_THAT(early.totals.dissipated_energy / run(24, 2).totals.dissipated_energy, near(1, 0.01));
  CHECK(early.cautions.empty());
  CHECK_THAT(run(16, 6).cautions, mentions("gradients"));
}
