// The library's interface, where a user can go wrong.

#include <filesystem>
#include <fstream>
#include <limits>

#include <cesaro/cesaro.hpp>
#include <cesaro/io/checkpoint.hpp>

#include "flows.hpp"
#include "scratch.hpp"

using namespace cesaro;

namespace {

using Line = Problem<double, 1>;

/// The linear part of the textbook's fifth-order reconstruction from cell averages.
struct FromAverages {
  static constexpr int order = 5;
  static constexpr int radius = 3;
  static constexpr bool characteristic = false;

  template <Number V>
  Sides<V> operator()(const Jumps<V, radius>& d) const {
    const auto offset = [](const V& a, const V& b, const V& c, const V& e) {
      return (V(-2) * a + V(11) * b + V(24) * c - V(3) * e) / V(60);
    };
    return {offset(d[0], d[1], d[2], d[3]), -offset(d[4], d[3], d[2], d[1])};
  }
};

template <bool Characteristic>
struct Centred {
  static constexpr int order = 2;
  static constexpr int radius = 1;
  static constexpr bool characteristic = Characteristic;

  template <Number V>
  Sides<V> operator()(const Jumps<V, radius>& d) const {
    return {V(0.5) * d[0], V(-0.5) * d[0]};
  }
};

struct Forgetful : SspRk3 {
  static constexpr int registers = 1;
};

constexpr ButcherTableau<3> heun{
    .name = "heun3", .order = 3, .a = {{{}, {1.0L / 3}, {0, 2.0L / 3}}}, .b = {0.25L, 0, 0.75L}};

struct BothEvents {
  int steps = 0;
  int samples = 0;

  void operator()(const Step<double, 1>& /*step*/) { ++steps; }
  void operator()(const Sample<double, 1>& /*sample*/) { ++samples; }
};

/// Two ranks on one machine, both of which say what this one does.
struct Twins : Communicator {
  [[nodiscard]] int size() const override { return 2; }

  void all_gather(std::span<const std::byte> own, std::span<std::byte> all) const override {
    std::copy(own.begin(), own.end(), std::copy(own.begin(), own.end(), all.begin()));
  }
};

Line short_wave() {
  Line wave = problems::density_wave<double, 1>();
  wave.t_end = 0.01;
  return wave;
}

}  // namespace

TEST_CASE("The analysis refuses an inadmissible member", "[surface]") {
  const Solver solver{problems::sod(), Cells{9}, scheme_named<1>("ldcu", 1)};
  for (const double bad : {-1.0, std::numeric_limits<double>::quiet_NaN()}) {
    Field<double, 1> field{solver.state()};
    field.ref().energy()(0, 8) = bad;
    Consistency consistency{default_bumps(solver.grid().domain(), 1)};
    CHECK_THROWS_WITH(consistency({solver.grid(), {}, solver.state(), field, 0.5, 0.1}),
                      mentions("positive density and pressure"));
    CesaroAverage average{solver.grid(), IdealGas<>{}};
    average.add(field);
    CHECK_THROWS_WITH(average.energy_defect(), mentions("positive density and pressure"));
  }
}

TEST_CASE_METHOD(Scratch, "A checkpoint refuses another window, stencil, reference or viscosity", "[surface]") {
  const auto path = folder / "run.h5";
  Solver solver{short_wave(), Cells{24}, Scheme<Centred<false>, Hll>{}};
  YoungMeasure wide{solver.grid(), Box<double, 1>{{0}, {0.5}}};
  wide.add(solver.state().density());
  wide.add(solver.state().energy());
  io::Checkpoint{path, {}, solver, wide}.save();
  YoungMeasure narrow{solver.grid(), Box<double, 1>{{0}, {0.33}}};
  CHECK_THROWS_WITH((io::Checkpoint{path, {}, solver, narrow}.restore()), mentions("window_cells"));

  Solver projected{short_wave(), Cells{24}, Scheme<Centred<true>, Hll>{}};
  CHECK_THROWS_WITH((io::Checkpoint{path, {}, projected, wide}.restore()), mentions("characteristic variables"));
  for (const char* changed : {"reference", "viscosity"}) {
    Line problem = short_wave();
    problem.gas = {1.4, {changed[0] == 'r' ? 2.0 : 1, 1}};
    problem.viscosity.mu = changed[0] == 'v' ? 1 : 0;
    Solver other{problem, Cells{24}, Scheme<Centred<false>, Hll>{}};
    CHECK_THROWS_WITH((io::Checkpoint{path, {}, other, wide}.restore()), mentions(changed));
  }
}

TEST_CASE("An order that cannot be measured is refused, and a scheme chosen at run time is measured", "[surface]") {
  CHECK_THROWS_WITH(measure_convergence(short_wave(), {Cells{64}}, scheme_named<1>("hll", 5, "", "euler")),
                    mentions("integrator, of order 1"));
  CHECK_THAT(measure_convergence(short_wave(), {Cells{32}, Cells{64}}, scheme_named<1>("hll", 5))[0].rates[0],
             near(5, 0.1));
}

TEST_CASE("A reconstruction's true order is measured, and a false one gets a caution", "[surface]") {
  CHECK_THAT(measure_order(PiecewiseConstant{}), near(1, 0.01));
  CHECK_THAT(measure_order(Minmod{}), near(2, 0.01));
  CHECK_THAT(measure_order(Weno<3>{}), near(3, 0.2));
  CHECK_THAT(measure_order(Weno<9>{}), near(9, 0.2));
  CHECK_THAT(measure_order(FromAverages{}), near(2, 0.01));
  CHECK_THAT(cautions_of(Solver{short_wave(), Cells{8}, Scheme<FromAverages, Hll>{}}),
             mentions("states order 5 but has order 2"));
  CHECK(Solver{short_wave(), Cells{8}, Scheme<Centred<false>, Hll>{}}.cautions().empty());
}

TEST_CASE("Schemes that differ have different names", "[surface]") {
  using detail::describe;
  CHECK(describe(Scheme<Weno<5>, Hll>{}).name == "hll order 5");
  CHECK(describe(Scheme<FromAverages, Hll>{}).name == "hll order 5 (FromAverages)");
  CHECK(describe(Scheme<Weno<5>, Hll, AWeno<5>, SspRk104>{}).name == "hll order 5 (SspRk104)");
  CHECK(describe(Scheme<Weno<5>, Hll, AWeno<7>, ClassicalRk4>{}).name == "hll order 5 (AWeno<7>, rk4)");
  CHECK(describe(Scheme<Weno<7>, Hll, AWeno<3>>{}).name == "hll order 4 (reconstruction of order 7, AWeno<3>)");
  CHECK(describe(Scheme{Weno<5>{1e-6}, Vfv{0.5, 1}}).name == "vfv (0.5,1) order 5 (Weno<5> (1e-06))");
}

TEST_CASE("A Butcher tableau is an integrator, with its stage times", "[surface]") {
  Line problem = rough_flow<1>(0);
  problem.initial = [](const Point<double, 1>& /*x*/) { return Primitive<double, 1>{1, {0}, 1}; };
  problem.source = [](const State<double, 1>& u, const Point<double, 1>& /*x*/, double time) {
    return std::cos(time) * u.density * u;
  };
  problem.t_end = 0.5;
  const auto order = [&](const AnyScheme<double, 1>& scheme) {
    const auto error = [&](double dt) {
      return std::abs(means(solved(problem, Cells{1}, scheme, {.dt = dt}).state())[0] - 1 / (1 - std::sin(0.5)));
    };
    return std::log2(error(0.01) / error(0.005));
  };
  CHECK_THAT(order(scheme_named<1>("hll", 1, "", "rk4")), near(4, 0.1));
  CHECK_THAT(order(Scheme<PiecewiseConstant, Hll, NoCorrection, RungeKutta<heun>>{}), near(3, 0.1));
  STATIC_REQUIRE_FALSE(detail::has_its_order(ButcherTableau<3>{"heun3", 4, heun.a, heun.b}));
  CHECK_THROWS_WITH(order(Scheme<PiecewiseConstant, Hll, NoCorrection, Forgetful>{}),
                    mentions("uses register 2, but states `registers` = 1"));
}

TEST_CASE("An observer that takes steps and samples sees both, and a generic one only samples", "[surface]") {
  Ensemble ensemble{problems::sod(), Cells{10}, {scheme_named<1>("ldcu", 1), Scheme<PiecewiseConstant, Hll>{}}};
  BothEvents both;
  std::size_t members = 0;
  ensemble.run(Samples{3}, both, [&](const auto& sample) { members += sample.members.size(); });
  CHECK(both.steps == ensemble[0].steps() + ensemble[1].steps());
  CHECK(both.samples == 4);
  CHECK(members == 8);
}

TEST_CASE("Members and draws that cannot be averaged are refused", "[surface]") {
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

TEST_CASE("Any quantity has a PDF, and plain numbers stand beside lanes", "[surface]") {
  const Solver solver{problems::sod(), Cells{4}, scheme_named<1>("ldcu", 1)};
  YoungMeasure measure{solver.grid(), Box<double, 1>{{0.25}, {0.75}}};
  measure.add(values_of(pressure, solver.grid(), solver.problem().gas, solver.state()));
  CHECK_THAT(measure.values().front(), near(1, 1e-15));
  CHECK_THAT(measure.values().back(), near(0.1, 1e-15));

  const Lanes<double> c(1e-5);
  CHECK(detail::unpack(max(c, 1e-3))[0] == 1e-3);
  CHECK(detail::unpack(min(0, c))[0] == 0);
  CHECK(detail::unpack(select(c > 1, c, 2))[0] == 2);
}

TEST_CASE("The estimate of memory counts the halo, and names the finest mesh", "[surface]") {
  const Grid<> thin{{}, {10'000'000, 1}};
  CHECK_THAT(8 * (12 + detail::halo_numbers(scheme_named("ldcu", 9), thin)), near(672, 0.001));
  CHECK_THROWS_WITH(mesh_ensemble(problems::kelvin_helmholtz(), Cells{16, 16}, {1, 2, 65536}, scheme_named("ldcu", 5)),
                    mentions("1048576x1048576"));
}

#ifdef __linux__
TEST_CASE_METHOD(Scratch, "Ranks in one control group share its limit", "[surface]") {
  std::filesystem::create_directories(folder / "job/step");
  std::ofstream{folder / "job/memory.max"} << 1000;
  std::ofstream{folder / "job/step/memory.max"} << "max";
  std::ofstream{folder / "groups"} << "0::/job/step\n";
  const auto limits = detail::control_group_limits(folder, folder / "groups");
  CHECK(detail::own_share(limits, Communicator{}) == 1000);
  CHECK(detail::own_share(limits, Twins{}) == 500);
}
#endif
