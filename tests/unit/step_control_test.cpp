// What limits a step.

#include <array>

#include <cesaro/formulas/flux/hll.hpp>
#include <cesaro/operator/stability.hpp>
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

/// The central interpolation of order 6, moved by `share` of the way to the upwind one of order 5.
struct PartlyUpwind {
  static constexpr int order = 5;
  static constexpr int radius = 3;
  static constexpr bool characteristic = false;
  double share = 1;

  template <Number V>
  Sides<V> operator()(const Jumps<V, radius>& d) const {
    const V from_mean = (V(22) * (d[1] - d[3]) - V(3) * (d[0] - d[4])) / V(256);
    const V upwinding = V(3 * share / 256) * (d[0] + d[4] - V(4) * (d[1] + d[3]) + V(6) * d[2]);
    return {from_mean + V(0.5) * d[2] - upwinding, from_mean - V(0.5) * d[2] + upwinding};
  }
};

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
  const auto check = [&]<class I>(const I& integrator, const std::array<double, 7>& expected) {
    const auto limit = [&]<class R>(const R& reconstruction) {
      return stable_courant_number(Scheme{reconstruction, Hll{}, detail::MatchingCorrection<R>{}, integrator});
    };
    const std::array limits{limit(PiecewiseConstant{}), limit(Minmod{}),  limit(Weno<3>{}), limit(Weno<5>{}),
                            limit(Weno<7>{}),           limit(Weno<9>{}), limit(Weno<13>{})};
    for (std::size_t k = 0; k < limits.size(); ++k) {
      CHECK_THAT(limits[k] / expected[k], near(1, 0.015));
    }
  };
  check(SspRk3{}, {1.25, 1.175, 1.69, 1.37, 1.19, 1.09, 0.96});
  check(ClassicalRk4{}, {1.39, 1.38, 1.79, 1.77, 1.66, 1.56, 1.44});
  check(SspRk104{}, {6.0, 3.25, 3.5, 3.02, 2.79, 2.64, 2.45});
  CHECK_THAT(stable_courant_number(Scheme<Weno<5>, Hll, NoCorrection, SspRk104>{}), near(3.47, 0.02));
  CHECK_THAT(stable_courant_number(Scheme<PartlyUpwind, Hll>{{0.1}}), near(1.125, 0.01));
  CHECK(stable_courant_number(scheme_named("ldcu", 5, "", "ssprk2")) == 0);
  // The central difference of order 6 has frequencies up to 1.586, and SspRk3 is stable up to √3.
  CHECK_THAT(stable_courant_number(hybrid_named("ldcu", 5)), near(std::sqrt(3) / 1.586, 0.005));
}

TEST_CASE("The caution of an unstable step follows from the policies, and comes where noise starts to grow") {
  const Line stream{.boundaries = Periodic{}, .initial = [](const Point<double, 1>& x) {
                      return Gas{1 + 0.01 * std::sin(two_pi * x[0]) + 1e-10 * noise_at(x, 0), {300}, 1};
                    }};
  const auto run = [&](const AnyScheme<double, 1>& scheme, double cfl) {
    Solver solver{stream, Cells{90}, scheme, {.cfl = cfl}};
    for (int step = 0; step < 300; ++step) {
      solver.step_towards(1e9);
    }
    const Plane<> density = solver.state().density();
    const double curvature =
        (density.leftCols(88) - 2 * density.middleCols(1, 88) + density.rightCols(88)).abs().maxCoeff();
    return std::pair{curvature, cautions_of(solver)};
  };
  const auto check = [&](const AnyScheme<double, 1>& scheme, double unstable_cfl) {
    CAPTURE(scheme.name());
    const auto [calm, no_caution] = run(scheme, 0.99 * stable_courant_number(scheme));
    const auto [grown, caution] = run(scheme, unstable_cfl);
    CHECK(grown > 20 * calm);
    CHECK(no_caution.empty());
    CHECK_THAT(caution, mentions("beyond the stable limit"));
  };
  check(scheme_named<1>("ldcu", 2, "", "ssprk104"), 4.5);
  check(Scheme<PartlyUpwind, Hll>{{0.1}}, 1.2);
  CHECK_THAT(run(Scheme<PartlyUpwind, Hll>{{-0.1}}, 0.45).second, mentions("amplify some waves"));
}

TEST_CASE("A step or an integrator that is unstable gets a caution, and a stable one none") {
  Problem<> wave = problems::density_wave();
  wave.t_end = 0.1;
  const auto cautions = [&](int order, const char* integrator, const StepControl& control = {}) {
    return cautions_of(solved(wave, {12, 12}, scheme_named("ldcu", order, "", integrator), control));
  };
  CHECK_THAT(cautions(2, "", {.cfl = 0.8}), mentions("stable limit") && mentions(".cfl = 0.58"));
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
