#include <cmath>
#include <map>
#include <random>

#include <cesaro/formulas/aweno.hpp>
#include <cesaro/formulas/reconstruction/minmod.hpp>
#include <cesaro/formulas/reconstruction/weno.hpp>

#include "support.hpp"

using namespace cesaro;

namespace {

template <class R, class V>
using Stencil = std::array<V, static_cast<std::size_t>(2 * R::radius)>;

/// w⁻ of a stencil, and w⁺ of its mirror image. The cell that only w⁺ needs is filled in where the data lack it.
template <class R>
Sides<double> value_and_mirror(std::vector<double> w) {
  Stencil<R, double> cells;
  w.resize(cells.size(), 7.0);
  std::copy(w.begin(), w.end(), cells.begin());
  const double left = face_values(R{}, cells).left;
  std::reverse(cells.begin(), cells.end());
  return {left, face_values(R{}, cells).right};
}

template <class V, class R>
void check_finite_near_jumps() {
  using Real = detail::ScalarOf<V>;
  for (int exponent = -12; exponent <= 12; exponent += 3) {
    for (const double offset : {0.0, 1.0, 1e12}) {
      for (int jump = 0; jump < 2 * R::radius; ++jump) {
        const double height = std::pow(10.0, exponent);
        Stencil<R, V> cells;
        for (int i = 0; i < 2 * R::radius; ++i) {
          cells[i] = V(static_cast<Real>(offset + (i < jump ? height : 0)));
        }
        const auto [left, right] = face_values(R{}, cells);
        CAPTURE(R::order, height, offset, jump);
        REQUIRE(detail::all_lanes(abs(left - cells[R::radius - 1]) <= V(static_cast<Real>(2 * height))));
        REQUIRE(detail::all_lanes(abs(right - cells[R::radius]) <= V(static_cast<Real>(2 * height))));
      }
    }
  }
}

template <class R>
double interpolation_rate() {
  const auto error = [](long double h) {
    Stencil<R, long double> cells;
    for (int i = 0; i < 2 * R::radius; ++i) {
      cells[i] = std::exp((i - R::radius + 0.5L) * h);
    }
    return std::abs(face_values(R{}, cells).left - 1);
  };
  const long double h = R::order > 9 ? 0.4L : 0.1L;
  return static_cast<double>(std::log2(error(h) / error(h / 2)));
}

template <class V>
double worst_power_error(double least, double greatest) {
  std::mt19937_64 random{1};
  std::uniform_real_distribution exponent{least, greatest};
  long double worst = 0;
  for (int trial = 0; trial < 20000; ++trial) {
    const auto x = static_cast<detail::ScalarOf<V>>(std::pow(10.0, exponent(random)));
    const long double power = detail::greatest_lane(detail::SevenFifthsPower<V>{V(x)}.value());
    worst = std::max(worst, std::abs(power / std::pow(static_cast<long double>(x), 1.4L) - 1));
  }
  return static_cast<double>(worst / std::numeric_limits<detail::ScalarOf<V>>::epsilon());
}

}  // namespace

TEST_CASE("Face values match a separate implementation, on both sides") {
  const std::map<int, Sides<double> (*)(std::vector<double>)> of_order{
      {2, value_and_mirror<Minmod>},  {3, value_and_mirror<Weno<3>>}, {5, value_and_mirror<Weno<5>>},
      {7, value_and_mirror<Weno<7>>}, {9, value_and_mirror<Weno<9>>}, {11, value_and_mirror<Weno<11>>}};
  for (const std::string& line : data_lines("face_values.txt")) {
    CAPTURE(line);
    std::istringstream fields{line};
    int order = 0;
    int j = 0;
    std::string name;
    double expected = 0;
    fields >> order >> name >> j >> expected;
    const auto [left, mirrored] = of_order.at(order)({std::istream_iterator<double>{fields}, {}});
    CHECK_THAT(left, near(expected, 1e-14));
    CHECK_THAT(mirrored, near(expected, 1e-14));
  }
}

TEST_CASE("The derived correction is the staggered central derivative") {
  const std::array g{19845.0 / 16384, -735.0 / 8192, 567.0 / 40960, -405.0 / 229376, 35.0 / 294912};
  double tail = 0;
  for (int i = 4; i >= 0; --i) {
    FluxStencil<double, 4> fluxes{};
    fluxes[4 + i] = 1;
    tail += g[i];
    CHECK_THAT(AWeno<9>{}(fluxes), near(tail, 1e-15));
  }
  CHECK_THAT(AWeno<3>{}(FluxStencil<double, 1>{1, 0, 0}), near(-1.0 / 24, 1e-17));
}

TEST_CASE("Interpolation has its order, up to 15") {
  CHECK_THAT(interpolation_rate<Weno<5>>(), near(5, 0.3));
  CHECK_THAT(interpolation_rate<Weno<11>>(), near(11, 0.3));
  CHECK_THAT(interpolation_rate<Weno<13>>(), near(13, 0.3));
  CHECK_THAT(interpolation_rate<Weno<15>>(), near(15, 0.3));
}

TEMPLATE_TEST_CASE("Weights do not overflow beside a jump", "[reconstruction]", Lanes<float>, Lanes<double>,
                   long double) {
  check_finite_near_jumps<TestType, Weno<3>>();
  check_finite_near_jumps<TestType, Weno<5>>();
  check_finite_near_jumps<TestType, Weno<7>>();
  check_finite_near_jumps<TestType, Weno<9>>();
  check_finite_near_jumps<TestType, Weno<13>>();
}

TEST_CASE("The power 1.4 is right to a few units of rounding") {
  CHECK(worst_power_error<double>(-90, 90) < 8);
  CHECK(worst_power_error<Lanes<double>>(-90, 90) < 8);
  CHECK(worst_power_error<Lanes<float>>(-24, 26) < 8);
}

TEST_CASE("Parameters out of range are refused") {
  CHECK_THROWS_AS(Weno<5>{0.0}, InputError);
  CHECK_THROWS_AS(Weno<3>{std::nan("")}, InputError);
  CHECK_THROWS_AS(Minmod{2.5}, InputError);
}
