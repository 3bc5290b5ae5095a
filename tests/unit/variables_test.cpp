#include <cesaro/analysis/quantity.hpp>
#include <cesaro/operator/semi_discrete.hpp>
#include <cesaro/problems/catalogue.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

const std::string cure = "primitive-characteristic";

/// A heavy slab at rest, but for noise of 1e-13.
Problem<double, 1> slab(double ratio) {
  const auto exact = [ratio](const Point<double, 1>& x, double /*time*/) {
    return Primitive<double, 1>{
        std::abs(x[0] - 0.5) < 0.25 ? ratio : 1, {1e-13 * noise_at(x, 0)}, 1 + 1e-13 * noise_at(x, 1)};
  };
  return {.t_end = 2,
          .boundaries = Periodic{},
          .initial = [exact](const Point<double, 1>& x) { return exact(x, 0); },
          .exact = exact};
}

template <class Solver>
double greatest_speed(const Solver& solver) {
  return (solver.state().momentum(0) / solver.state().density()).abs().maxCoeff();
}

/// The same formula, which the sweep can only take face by face.
template <class R>
struct ByFaces : R {};

/// Its own formula must count, and not its base's.
struct Flattened : Weno<5> {
  template <Number V>
  Sides<V> operator()(const Jumps<V, radius>& /*jumps*/) const {
    return {V(0), V(0)};
  }
};

/// The greatest difference in the rates of rough data, relative to the greatest rate.
template <int Dim, class First, class Second>
double difference_in_rates(const Cells<Dim>& cells) {
  const Problem<double, Dim> problem = rough_flow<Dim>(1);
  const Solver start{problem, cells, scheme_named<Dim>("vfv", 1)};
  const auto rates_by = [&]<class R>() {
    Field<double, Dim> rates{start.grid()};
    SemiDiscrete<WithVariables<R, PrimitiveVariables>, Rusanov, AWeno<3>, double, Dim> rhs{start.grid(), problem.gas,
                                                                                           problem.boundaries};
    rhs(start.state(), rates.ref(), 0);
    return Plane<>{rates.view().energy()};
  };
  const Plane<> first = rates_by.template operator()<First>();
  return (first - rates_by.template operator()<Second>()).abs().maxCoeff() / first.abs().maxCoeff();
}

}  // namespace

TEST_CASE("Interpolating cell by cell gives what interpolating face by face does") {
  CHECK(difference_in_rates<2, Minmod, ByFaces<Minmod>>({detail::tile_width + 3, 5}) < 1e-13);
  CHECK(difference_in_rates<2, Weno<7>, ByFaces<Weno<7>>>({15, 9}) < 1e-12);
  CHECK(difference_in_rates<2, Weno<9>, ByFaces<Weno<9>>>({7, 11}) < 1e-12);
  CHECK(difference_in_rates<3, Weno<5>, ByFaces<Weno<5>>>({7, 35, 3}) < 1e-12);
  CHECK(difference_in_rates<2, Flattened, PiecewiseConstant>({7, 11}) < 1e-13);
}

TEST_CASE("In primitive characteristic variables, a heavy contact stays at rest") {
  for (const auto& [flux, ratio] : {std::pair{"ldcu", 10.0}, {"ldcu", 1e4}, {"lcdcu", 10}, {"lcdcu", 100}}) {
    for (const int order : paper_orders) {
      const auto solver = solved(slab(ratio), Cells{47}, scheme_named<1>(flux, order, cure));
      CAPTURE(solver.scheme_name(), solver.state().density().maxCoeff());
      const auto exact = exact_field(solver.problem(), solver.grid(), 2);
      CHECK(greatest_speed(solver) < 1e-9);
      // The noise itself carries 1e-13 × 2/Δx of the jump into the light cell beside it, so the measure is the heavy
      // side.
      CHECK((solver.state().density() - exact.view().density()).abs().maxCoeff() < 1e-9 * (ratio > 100 ? ratio : 1));
      CHECK(solver.cautions().empty());
    }
  }
}

TEST_CASE("In the paper's variables it starts to move, and a caution says so") {
  const auto solver = solved(slab(1000), Cells{48}, scheme_named<1>("ldcu", 9));
  CHECK(greatest_speed(solver) > 1e-3);
  CHECK_THAT(cautions_of(solver), mentions("PrimitiveCharacteristicVariables"));
}

TEST_CASE("A static scheme on other variables is the one that the program puts together") {
  const Scheme<WithVariables<Weno<5>, PrimitiveCharacteristicVariables>, Ldcu> scheme;
  const Field fused = after_steps<1>(rough_flow<1>(1), Cells{21}, scheme, 3);
  const Field joined = after_steps(rough_flow<1>(1), Cells{21}, scheme_named<1>("ldcu", 5, cure), 3);
  const Field papers = after_steps(rough_flow<1>(1), Cells{21}, scheme_named<1>("ldcu", 5), 3);
  CHECK((fused.view().energy() - joined.view().energy()).abs().maxCoeff() < 1e-12);
  CHECK((fused.view().energy() - papers.view().energy()).abs().maxCoeff() > 1e-4);
  CHECK(AnyScheme<double, 1>{scheme}.name() == "ldcu order 5 (primitive-characteristic)");
  CHECK(scheme_named<1>("ldcu", 5, "characteristic").name() == "ldcu order 5");
}

TEST_CASE("Each set of variables and each further flux has the design orders", "[slow]") {
  Problem<> vortex = problems::vortex();
  vortex.t_end = 0.002;
  Problem<> wave = problems::density_wave();
  wave.t_end = 0.01;
  std::vector<std::pair<std::string, std::string>> choices{
      {"hll", ""}, {"hllc", ""}, {"rusanov", ""}, {"lcdcu-damped", ""}};
  for (const std::string& variables : detail::variables_names()) {
    choices.emplace_back("ldcu", variables);
  }
  for (const auto& [flux, variables] : choices) {
    // Where an isentropic flow's density has an extremum, ρ − p/c̄² goes as x⁴. WENO-Z takes that for a jump, and is of
    // order 4 there until the indicators fall under ε. A greater reference brings that about on these meshes.
    vortex.gas = IdealGas<>{1.4, variables == cure ? Reference{1e3, 1e3} : Reference{}};
    for (const int order : paper_orders) {
      const AnyScheme<> scheme = scheme_named(flux, order, variables);
      CAPTURE(scheme.name());
      const auto on_wave = [&](Index n) {
        return error_of(solved(wave, {3 * n, 2 * n}, scheme, {.dt = order <= 3 ? 2e-4 : 5e-5}));
      };
      const Index coarse = order <= 3 ? 32 : 9;
      CHECK(std::log2(on_wave(coarse) / on_wave(2 * coarse)) > order - 0.3);
      if (order == 5 || order == 7) {
        const auto on_vortex = [&](Index n) { return error_of(solved(vortex, {5 * n, 4 * n}, scheme, {.dt = 1e-3})); };
        CHECK(std::log(on_vortex(64) / on_vortex(96)) / std::log(1.5) > order - 0.6);
      }
    }
  }
}

TEST_CASE("Every flux and set of variables comes through shocks and near vacuum", "[slow]") {
  for (const std::string& flux : all_fluxes) {
    for (const std::string& variables : flux == "vfv" ? std::vector<std::string>{} : detail::variables_names()) {
      for (const int order : {2, 3, 5, 9}) {
        const auto scheme = scheme_named<1>(flux, order, variables);
        CAPTURE(scheme.name());
        CHECK(error_of(solved(problems::sod(), Cells{200}, scheme)) < 0.006);
        CHECK(error_of(solved(problems::one_two_three(), Cells{200}, scheme)) < 0.02);
        CHECK(error_of(solved(problems::leblanc(), Cells{200}, scheme)) < 0.1);
        CHECK_THAT(means(solved(problems::blast_waves(), Cells{100}, scheme).state())[0], near(1, 1e-13));
      }
    }
  }
  for (const int order : {3, 5, 9}) {
    CHECK_THAT(means(solved(problems::sedov(), {21, 20}, scheme_named("ldcu", order, cure)).state())[0],
               near(1, 1e-13));
  }
}

TEST_CASE("The damped flux has no carbuncle behind a plane Mach 6 shock, where LCDCU has one and says so", "[slow]") {
  const auto initial = [behind = behind_shock(IdealGas<>{}, 1, 1 / 1.4, 6)](const Point<>& x) -> Primitive<> {
    if (x[0] < 20) {
      return {behind.density, {behind.velocity[0], 0}, behind.pressure};
    }
    return {1 + 1e-6 * noise_at(x, 0), {0, 0}, 1 / 1.4};
  };
  const Problem<> shock{.domain = {{0, 0}, {400, 12}}, .t_end = 60, .initial = initial};
  for (const int order : {1, 5}) {
    const auto plain = solved(shock, {400, 12}, scheme_named("lcdcu", order));
    const auto damped = solved(shock, {400, 12}, scheme_named("lcdcu-damped", order));
    CHECK((plain.state().momentum(1) / plain.state().density()).abs().maxCoeff() > 0.5);
    CHECK((damped.state().momentum(1) / damped.state().density()).abs().maxCoeff() < 0.02);
    CHECK_THAT(cautions_of(plain), mentions("LcdcuDamped") && mentions("flux Ldcu"));
    CHECK(damped.cautions().empty());
  }
  const auto hllc = solved(shock, {400, 12}, scheme_named("hllc", 1));
  CHECK((hllc.state().momentum(1) / hllc.state().density()).abs().maxCoeff() > 0.1);
  CHECK_THAT(cautions_of(hllc), mentions("hllc can grow"));
}

TEST_CASE("A shock that order 1 has smeared is still seen to lie along the grid", "[slow]") {
  const auto scheme = scheme_named("lcdcu", 1);
  CHECK_THAT(cautions_of(solved(problems::double_mach(), {160, 40}, scheme)), mentions("carbuncle"));
  CHECK_THAT(cautions_of(solved(problems::sedov(), {31, 30}, scheme)), mentions("carbuncle"));
}

TEST_CASE("With the damped flux, no spike runs ahead of Configuration 3's shocks", "[slow]") {
  const auto solver = solved(problems::configuration(3), {256, 256}, scheme_named("lcdcu-damped", 1));
  const Plane<> p = values_of(pressure, solver.grid(), solver.problem().gas, solver.state());
  for (Index row = 195; row < 256; ++row) {
    const double* first = std::find_if(&p(row, 0), &p(row, 255), [](double value) { return value > 0.45; });
    CHECK_THAT(solver.grid().coordinate(0, first - &p(row, 0)), near(0.29, 0.01));
  }
}
