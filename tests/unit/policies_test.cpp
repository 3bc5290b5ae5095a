// What users plug in, with no edit to the library.

#include <numbers>

#include <cesaro/formulas/flux/hllc.hpp>
#include <cesaro/formulas/flux/rusanov.hpp>
#include <cesaro/problems/smooth.hpp>
#include <cesaro/solver/convergence.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

/// The parabola through three cells, with no limiter.
struct Parabola {
  static constexpr int order = 3;
  static constexpr int radius = 2;
  static constexpr bool characteristic = false;

  template <Number V>
  Sides<V> operator()(const Jumps<V, radius>& d) const {
    return {V(0.125) * d[0] + V(0.375) * d[1], V(-0.125) * d[2] - V(0.375) * d[1]};
  }
};

/// Its members are neither static nor const.
struct Tunable : Hll {
  double cfl = 0.2;

  std::array<double, 1> parameters() { return {cfl}; }
};

struct NamedParabola : Parabola {
  static constexpr const char* name = "parabola";
};

/// The three-stage SSP method of order 2.
struct SspRk32 {
  static constexpr int order = 2;
  static constexpr int stages = 3;
  static constexpr int registers = 2;

  Register operator()(StagedSystem auto& system) const {
    system(Stage{.out = 1, .from = 0, .fraction = 0.5L});
    system(Stage{.out = 2, .from = 1, .time = 0.5L, .fraction = 0.5L});
    system(Stage{.out = 1, .from = 2, .time = 1, .fraction = 0.5L, .weight = 2.0L / 3});
    return 1;
  }
};

/// The observed order in time on dρ/dt = ρ cos t, which depends on the stage times too.
template <class I>
double order_in_time() {
  const auto growth = []<Number V>(const State<V, 1>& state, const Point<V, 1>& /*x*/, double time) {
    return V(std::cos(time)) * state;
  };
  const Problem<double, 1> problem{.initial =
                                       [](const Point<double, 1>& /*x*/) {
                                         return Primitive<double, 1>{1, {0}, 1};
                                       },
                                   .source = growth};
  const auto error = [&](double dt) {
    Solver solver{problem, Cells{1}, Scheme<PiecewiseConstant, Rusanov, NoCorrection, I>{}, {.dt = dt}};
    solver.advance_to(1);
    return std::abs(solver.state().density()(0, 0) - std::exp(std::sin(1.0)));
  };
  return std::log2(error(0.02) / error(0.01));
}

}  // namespace

TEST_CASE("Each integrator has its order, a user's too") {
  CHECK_THAT(order_in_time<ForwardEuler>(), near(1, 0.1));
  CHECK_THAT(order_in_time<SspRk2>(), near(2, 0.1));
  CHECK_THAT(order_in_time<SspRk3>(), near(3, 0.1));
  CHECK_THAT(order_in_time<SspRk104>(), near(4, 0.1));
  CHECK_THAT(order_in_time<SspRk32>(), near(2, 0.1));
}

TEST_CASE("A user's reconstruction and flux compose, and run on lanes") {
  std::atomic<bool> saw_scalars{false};
  const auto flux = [&]<Number V>(const Face<V, 1>& face) -> State<V, 1> {
    if constexpr (std::floating_point<V>) {
      saw_scalars = true;
    }
    return Hllc{}(face);
  };
  const auto results = measure_convergence(short_wave(), {Cells{32}, Cells{64}}, Scheme{Parabola{}, flux});
  CHECK(results[0].scheme == "custom flux order 3");
  CHECK_THAT(results[0].rates[0], near(3, 0.05));
  CHECK_FALSE(saw_scalars);
}

TEST_CASE("A policy's optional members count, however they are declared") {
  const detail::SchemeInfo info = detail::describe(Scheme<NamedParabola, Tunable>{});
  CHECK(info.cfl == 0.2);
  CHECK(info.signature == "hll (0.2); reconstruction 3 parabola; correction 4; integrator 3/3");
}

TEST_CASE("States add and scale as vectors") {
  const State<double, 1> state{1, {2}, 3};
  State<double, 1> sum = -state;
  sum += state * 4.0;
  sum -= 0.5 * state;
  CHECK(std::array{sum.density, sum.momentum[0], sum.energy} == std::array{2.5, 5.0, 7.5});
}

TEST_CASE("Boundaries are prescribed at stage times, and a source sees its position") {
  // ρ = 2 + sin(x + 2y − t) at u = v = 1 needs the source 2 cos(x + 2y − t) (1, 1, 1, 1).
  const auto exact = [](const Point<>& x, double time) {
    return Primitive<>{2 + std::sin(x[0] + 2 * x[1] - time), {1, 1}, 1};
  };
  const auto source = []<Number V>(const State<V>& /*state*/, const Point<V>& x, double time) {
    using std::cos;
    const V rate = V(2) * cos(x[0] + V(2) * x[1] - V(time));
    return State<V>{rate, {rate, rate}, rate};
  };
  const auto own_boundary = [&](const GhostCell<>& ghost) {
    return ghost.gas().conserved(exact(ghost.position(), ghost.time()));
  };
  const auto on_the_domain = [](const Point<>& x, double /*time*/) { return x[0] > 0; };
  const Problem<> problem{
      .boundaries = {Prescribed{exact}, own_boundary, Where{on_the_domain, own_boundary, Wall{}}, Prescribed{exact}},
      .initial = [&](const Point<>& x) { return exact(x, 0); },
      .source = source,
      .exact = exact};
  Solver solver{problem, Cells{21, 18}, paper_scheme("ldcu", 7), {.dt = 1e-3}};
  solver.advance_to(0.05);
  // A boundary frozen over a step would leave 1e-4.
  CHECK((solver.state().density() - exact_field(problem, solver.grid(), 0.05).view().density()).abs().maxCoeff() <
        1e-8);
}

TEST_CASE("An exception from a user's code reaches the caller, from any thread") {
  const Threads threads{2};
  Problem<> problem = problems::density_wave();
  problem.source = [](const State<>& /*state*/, const Point<>& /*x*/, double /*time*/) -> State<> {
    throw std::domain_error{"no table here"};
  };
  Solver solver{problem, Cells{8, 16}, paper_scheme("ldcu", 1)};
  CHECK_THROWS_AS(solver.advance_to(1), std::domain_error);
}

TEST_CASE("Single precision runs on twice the lanes") {
  STATIC_REQUIRE(detail::lane_count<Lanes<float>> == 2 * detail::lane_count<Lanes<double>>);
  const auto results = measure_convergence(short_wave<float>(), {Cells{8}, Cells{16}}, Scheme<Weno<5>, Ldcu>{});
  CHECK(results[0].errors[1] < 1e-5);
  CHECK(results[0].rates[0] > 4.5);
}

TEST_CASE("The operator takes a host's arrays in any layout") {
  const Problem<> wave = problems::density_wave();
  const Grid<> grid{wave.domain, {35, 30}};
  SemiDiscrete<Parabola, Rusanov> rhs{grid, wave.gas, wave.boundaries};
  const Field<> u = exact_field(wave, grid, 0);
  Field<> dudt{grid};
  rhs(u, dudt);
  const Plane<> change =
      exact_field(wave, grid, 1e-6).view().density() - exact_field(wave, grid, -1e-6).view().density();
  CHECK((dudt.view().density() - change / 2e-6).abs().maxCoeff() < 5e-3);

  std::vector<double> cells(4UL * 35 * 30);
  const auto interleaved = FieldRef<>::interleaved(cells.data(), grid);
  wave.initial.fill(grid, wave.gas, interleaved);
  std::array<Eigen::MatrixXd, 4> padded;
  padded.fill(Eigen::MatrixXd::Zero(34, 39));
  const auto inner = [&](int variable) { return padded[variable].block(2, 2, 30, 35); };
  const FieldRef<> column_major{inner(0), inner(1), inner(2), inner(3)};
  rhs(interleaved, column_major);
  CHECK(same_bits<FieldView<>>(column_major, dudt));
  CHECK((padded[0].array() != 0).count() == (inner(0).array() != 0).count());

  CHECK_THROWS_WITH(rhs(interleaved, interleaved), mentions("in place"));
  CHECK_THROWS_WITH(rhs(Field<>{{wave.domain, {30, 35}}}, dudt), mentions("35 rows"));
}
