#include <map>
#include <random>

#include <cesaro/formulas/flux/hllc.hpp>
#include <cesaro/formulas/flux/lcdcu.hpp>
#include <cesaro/formulas/flux/ldcu.hpp>
#include <cesaro/formulas/flux/rusanov.hpp>
#include <cesaro/formulas/flux/vfv.hpp>

#include "support.hpp"

using namespace cesaro;

namespace {

const IdealGas<> air;

template <class F, int Order = 2>
State<> flux_between(const Primitive<>& left, const Primitive<>& right) {
  return F{}(face_between(air, left, right, Order));
}

void check_equal(const State<>& actual, const State<>& expected, double tolerance = 1e-14) {
  for (int i = 0; i < State<>::size; ++i) {
    CHECK_THAT(actual[i], near(expected[i], tolerance * (1 + std::abs(expected[i]))));
  }
}

State<> euler_flux(const Primitive<>& w) {
  const auto [u, v] = w.velocity;
  const double enthalpy = 3.5 * w.pressure + 0.5 * w.density * (u * u + v * v);
  return {w.density * u, {w.density * u * u + w.pressure, w.density * u * v}, u * enthalpy};
}

}  // namespace

TEST_CASE("Fluxes match a separate implementation") {
  const std::map<std::string, State<> (*)(const Primitive<>&, const Primitive<>&)> named{
      {"lcdcu", flux_between<Lcdcu>},
      {"ldcu", flux_between<Ldcu>},
      {"vfv", flux_between<Vfv>},
      {"vfv_order1", flux_between<Vfv, 1>}};
  for (const std::string& line : data_lines("fluxes.txt")) {
    CAPTURE(line);
    std::istringstream fields{line};
    std::string flux;
    std::string name;
    fields >> flux >> name;
    const std::vector<double> n{std::istream_iterator<double>{fields}, {}};
    REQUIRE(n.size() == 12);
    check_equal(named.at(flux)({n[0], {n[1], n[2]}, n[3]}, {n[4], {n[5], n[6]}, n[7]}), {n[8], {n[9], n[10]}, n[11]},
                1e-13);
  }
}

TEMPLATE_TEST_CASE("A flux is consistent, and its own mirror image", "[flux]", Lcdcu, Ldcu, Vfv, Rusanov, Hll, Hllc,
                   LcdcuDamped) {
  std::mt19937_64 random{2};
  std::uniform_real_distribution positive{0.1, 3.0};
  std::uniform_real_distribution speed{-2.5, 2.5};
  const auto draw = [&] { return Primitive<>{positive(random), {speed(random), speed(random)}, positive(random)}; };
  const auto mirrored = [](const Primitive<>& w) {
    return Primitive<>{w.density, {-w.velocity[0], w.velocity[1]}, w.pressure};
  };
  for (int trial = 0; trial < 200; ++trial) {
    const Primitive<> left = draw();
    const Primitive<> right = draw();
    check_equal(flux_between<TestType>(left, left), euler_flux(left), 1e-13);
    const State<> flux = flux_between<TestType>(left, right);
    check_equal(flux_between<TestType>(mirrored(right), mirrored(left)),
                {-flux.density, {flux.momentum[0], -flux.momentum[1]}, -flux.energy}, 1e-12);
  }
}

TEMPLATE_TEST_CASE("A flux is finite where wave speeds vanish", "[flux]", Lcdcu, Ldcu, Vfv, Rusanov, Hll, Hllc,
                   LcdcuDamped) {
  const Primitive<> rest{1, {0, 0}, 1};
  const Primitive<> sonic{1.4, {1, 0}, 1};
  const Primitive<> cold{1, {0, 0}, 1e-30};
  check_equal(flux_between<TestType>(rest, rest), {0, {1, 0}, 0});
  check_equal(flux_between<TestType>(sonic, sonic), euler_flux(sonic));
  check_equal(flux_between<TestType>(cold, cold), {0, {0, 0}, 0});
  const State<> collision = flux_between<TestType>({1, {2, 0}, 1}, {1, {-2, 0}, 1});
  CHECK(collision.momentum[0] > 1);
  check_equal(collision, {0, {collision.momentum[0], 0}, 0});
}

TEMPLATE_TEST_CASE("A stationary contact with shear is kept exactly", "[flux]", Lcdcu, Ldcu, Hllc) {
  check_equal(flux_between<TestType>({1.4, {0, 0.7}, 1}, {1, {0, -0.3}, 1}), {0, {1, 0}, 0});
}

TEMPLATE_TEST_CASE("Supersonic flow is upwinded", "[flux]", Lcdcu, Ldcu, Hll, Hllc) {
  const Primitive<> upstream{1, {3, 0.5}, 1};
  check_equal(flux_between<TestType>(upstream, {0.7, {2.6, -0.2}, 0.5}), euler_flux(upstream));
}

TEST_CASE("The two viscosities of VFV are parameters") {
  const auto face = face_between(air, Primitive<>{1, {0, 1}, 1}, Primitive<>{2, {0, 0}, 1}, 2);
  check_equal(Vfv{0.5, 0}(face), {-0.5, {1, 0.5}, 0.25});
  check_equal(Vfv{0, 2}(face), {0, {1, 2}, 1});
  CHECK_THROWS_AS((Vfv{-1, 1}), InputError);
}
