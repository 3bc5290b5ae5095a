#include <cesaro/analysis/consistency.hpp>
#include <cesaro/analysis/statistics.hpp>
#include <cesaro/cesaro.hpp>
#include <cesaro/problems/shock_tubes.hpp>
#include <cesaro/problems/smooth.hpp>
#include <cesaro/solver/draw_ensemble.hpp>
#include <cesaro/solver/ensemble.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

AnyScheme<double, 1> scheme(const char* flux, int order) {
  return paper_scheme<double, 1>(flux, order);
}

/// A shock of Mach 2 that stands at x = 0.5, over a unit of time, against φ = sin²πx.
ConsistencyErrors<> standing_shock(double direction) {
  const Gas upstream{1.4, {2 * direction}, 1};
  const Gas downstream{1.4 * 8 / 3, {0.75 * direction}, 4.5};
  const Solver exact{problems::shock_tube(upstream, downstream, 1), Cells{2000}, scheme("ldcu", 1)};
  auto phi = [](const Point<double, 1>& x, double /*time*/) {
    const double angle = std::numbers::pi * x[0];
    return TestValue<double, 1>{std::sin(angle) * std::sin(angle), {std::numbers::pi * std::sin(2 * angle)}};
  };
  Consistency<decltype(phi), double, 1> consistency{{phi}};
  consistency({exact.grid(), {}, exact.state(), exact.state(), 1, 1});
  return consistency.errors();
}

struct BothEvents {
  int steps = 0;
  int samples = 0;

  void operator()(const Step<double, 1>& /*step*/) { ++steps; }
  void operator()(const Sample<double, 1>& /*sample*/) { ++samples; }
};

}  // namespace

TEST_CASE("Each sample time is shown once, and members match solvers on their own") {
  const Line sod = problems::sod();
  Ensemble<double, 1> ensemble{
      sod, {sod.domain, Cells{30}}, {{scheme("ldcu", 1)}, {scheme("ldcu", 9)}, {scheme("vfv", 3)}}};
  std::vector<double> times;
  Index steps = 0;
  ensemble.run(
      Samples{3}, [&](const Sample<double, 1>& sample) { times.push_back(sample.time); },
      [&](const Step<double, 1>& step) { steps += step.member == 1 ? 1 : 0; });
  REQUIRE(times.size() == 4);
  CHECK(times.front() == 0);
  CHECK(times.back() == 0.2);

  Solver alone{sod, Cells{30}, scheme("ldcu", 9)};
  for (const double time : times) {
    alone.advance_to(time);
  }
  CHECK(same_bits(alone.state(), ensemble[1].state()));
  CHECK(steps == alone.steps());
  CHECK_THROWS_AS(ensemble.run(Samples{4}), InputError);
}

TEST_CASE("When one observer stops a run, the others miss nothing") {
  auto ensemble = mesh_ensemble(problems::sod(), Cells{10}, {1}, scheme("ldcu", 1));
  const auto stop = [](const auto& /*event*/) { throw std::logic_error("stop"); };
  const auto stop_at_steps = [&](const Step<double, 1>& step) { stop(step); };
  SelectionHistory history;
  Index steps = 0;
  const auto count = [&](const Step<double, 1>& /*step*/) { ++steps; };
  while (history.times().size() < 3) {
    REQUIRE_THROWS_AS(ensemble.run(Samples{2}, stop, stop_at_steps, history, count), std::logic_error);
  }
  CHECK(history.times() == std::vector{0.0, 0.1, 0.2});
  CHECK(steps == ensemble[0].steps());
}

TEST_CASE("A run of no duration has one sample") {
  Line sod = problems::sod();
  sod.t_end = 0;
  SelectionHistory history;
  mesh_ensemble(sod, Cells{4}, {1}, scheme("ldcu", 1)).run(Samples{100}, history);
  CHECK(history.times() == std::vector{0.0});
  CHECK_THAT(history.time_average().total_energy, near(1.375, 1e-15));
}

TEST_CASE("Nested meshes keep their mass on the common one, and near the exact solution") {
  const Line wave = problems::density_wave<double, 1>();
  auto ensemble = mesh_ensemble(wave, Cells{16}, {1, 2, 4}, scheme("ldcu", 1));
  ensemble.run(Samples{1});
  const auto exact = exact_field(wave, ensemble.grid(), 1);
  double last_error = 1;
  for (const auto& member : ensemble.sample().members) {
    CHECK_THAT(integral(ensemble.grid(), member.density()), near(1, 1e-14));
    const double error = l1_distance(ensemble.grid(), member.density(), exact.view().density());
    CHECK(error < 0.75 * last_error);
    last_error = error;
  }
  CHECK_THROWS_AS(mesh_ensemble(wave, Cells{16}, {2, 2}, scheme("ldcu", 1)), InputError);
}

TEST_CASE("Draws that come one by one give the integrals of all at once") {
  // Uniform streams at u = −1, 0 and 1 have the mean kinetic energy 1/3, and no mean momentum.
  const auto stream = [](Index draw) {
    return Line{.boundaries = Periodic{}, .initial = [=](const Point<double, 1>& /*x*/) {
                  return Gas{1, {static_cast<double>(draw - 1)}, 1};
                }};
  };
  const Grid<double, 1> grid{{}, Cells{5}};
  DrawHistory history{grid, IdealGas<>{}};
  std::vector<Index> finished;
  DrawEnsemble{stream, 3, grid, scheme("ldcu", 2)}.run(Samples{4}, history, [&](const Draw<double, 1>& draw) {
    if (draw.is_final) {
      finished.push_back(draw.member);
    }
  });
  CHECK(finished == std::vector<Index>{0, 1, 2});
  CHECK(history.history().times().size() == 5);
  CHECK_THAT(history.history().time_average().energy_defect, near(1.0 / 3, 1e-14));

  DrawEnsemble of_air{stream, 1, grid, scheme("ldcu", 2)};
  CHECK_THROWS_WITH(of_air.run(Samples{1}, DrawHistory{grid, IdealGas{2.0}}), mentions("gamma 1.4"));
}

TEST_CASE("An exact shock produces entropy, and the same shock reversed destroys it") {
  const double production = 2.8 * std::log(4.5 / std::pow(8.0 / 3, 1.4)) / 0.4;
  for (const double direction : {1, -1}) {
    const ConsistencyErrors errors = standing_shock(direction);
    CHECK(errors.energy == 0);
    CHECK(errors.continuity < 1e-12);
    CHECK(errors.momentum < 1e-12);
    CHECK_THAT(errors.entropy, near(-direction * production, 1e-6));
    CHECK_THAT(errors.least_specific_entropy, near(-3.5 * std::log(1.4), 1e-14));
  }
}

TEST_CASE("The residuals of first-order VFV decay under refinement") {
  Line problem = problems::sod();
  problem.boundaries = Wall{};
  auto ensemble = mesh_ensemble(problem, Cells{100}, {1, 4}, scheme("vfv", 1));
  Consistency consistency{default_bumps(problem.domain, problem.t_end)};
  ensemble.run(Samples{1}, consistency);
  CHECK(consistency.errors(1).continuity < consistency.errors(0).continuity / 3);
  CHECK(consistency.errors(1).momentum < consistency.errors(0).momentum / 3);
  CHECK(consistency.errors(1).energy < 1e-14);
  CHECK(consistency.errors(1).entropy < 0);
  CHECK(consistency.errors(1).least_specific_entropy > -1e-12);
}

TEST_CASE("An observer that takes steps and samples sees both, and a generic one only samples") {
  Ensemble ensemble{problems::sod(), Cells{10}, {scheme_named<1>("ldcu", 1), Scheme<PiecewiseConstant, Hll>{}}};
  BothEvents both;
  std::size_t members = 0;
  ensemble.run(Samples{3}, both, [&](const auto& sample) { members += sample.members.size(); });
  CHECK(both.steps == ensemble[0].steps() + ensemble[1].steps());
  CHECK(both.samples == 4);
  CHECK(members == 8);
}

TEST_CASE("Members and draws that cannot be averaged are refused") {
  const Grid<double, 1> grid{{}, Cells{4}};
  const auto scheme = scheme_named<1>("ldcu", 1);
  for (const char* changed : {"gamma", "end time"}) {
    const auto problem_of = [changed](Index draw) {
      Line problem = short_wave();
      problem.gas = IdealGas{draw > 0 && changed[0] == 'g' ? 2 : 1.4};
      problem.t_end += draw > 0 && changed[0] == 'e' ? 1 : 0;
      return problem;
    };
    CHECK_THROWS_WITH((DrawEnsemble{problem_of, 2, grid, scheme}.run(Samples{1})),
                      mentions("draw 1") && mentions(changed));
    CHECK_THROWS_WITH((Ensemble<double, 1>{problem_of(0), grid, {{scheme}, {scheme, 1, problem_of(1)}}}),
                      mentions(changed));
  }
}
