// What limits a step.

#include <array>

#include <cesaro/problems/catalogue.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

template <BoundaryCondition<double, 1> Left>
Line inflow_into(const Gas& still, const Left& left, double t_end) {
  return {.t_end = t_end, .boundaries = {left, Free{}}, .initial = [still](const Point<double, 1>& /*x*/) {
            return still;
          }};
}

}  // namespace

TEST_CASE("The step counts the speeds in the ghost cells") {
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

TEST_CASE("A boundary that starts later is met in time, and a cap finds a pulse", "[slow]") {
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

TEST_CASE("A source's stated rate limits the step") {
  Line drag = inflow_into({1, {0.5}, 1}, Free{}, 0.01);
  drag.source = {[](const State<double, 1>& u, const Point<double, 1>& /*x*/, double /*time*/) {
                   return State<double, 1>{0, {-700 * u.momentum[0]}, 0};
                 },
                 700};
  const auto scheme = scheme_named<1>("ldcu", 5);
  CHECK_THAT(means(solved(drag, Cells{10}, scheme).state())[1] / (0.5 * std::exp(-7)), near(1, 0.05));
  CHECK_THAT(cautions_of(solved(drag, Cells{10}, scheme, {.dt = 0.005})), mentions(".max_dt"));
}

TEST_CASE("The stable steps are those of a separate analysis") {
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

TEST_CASE("A step or an integrator that is unstable gets a caution, and a stable one none") {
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

TEST_CASE("LCDCU on a heavy contact gets a caution with a CFL number that holds") {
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
