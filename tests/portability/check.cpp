// What a compiler, a processor or a release of xsimd or Eigen could break. It needs only the core's headers, so that it
// can be cross-compiled. Symmetry is only at risk where products are fused: build it with -O2 -ffp-contract=fast.

#include <array>
#include <cmath>
#include <cstdio>
#include <exception>
#include <limits>
#include <string>

#include <cesaro/analysis/norms.hpp>
#include <cesaro/formulas/flux/lcdcu.hpp>
#include <cesaro/formulas/flux/ldcu.hpp>
#include <cesaro/operator/solver.hpp>
#include <cesaro/problems/shock_tubes.hpp>
#include <cesaro/problems/smooth.hpp>

using namespace cesaro;

namespace {

int failures = 0;

void expect(bool holds, const std::string& claim) {
  if (!holds) {
    std::printf("FAILED: %s\n", claim.c_str());
    ++failures;
  }
}

void expect_between(double least, double found, double most, const std::string& what) {
  expect(least <= found && found <= most, detail::message(what, " is ", found, ", not ", least, " to ", most));
}

template <Number V>
bool all_are(const V& found, int expected) {
  return detail::all_lanes(found == detail::constant<V>(expected));
}

template <Number V>
void check_choices(const std::string& type) {
  const V one(1);
  const V two(2);
  const auto yes = one < two;
  const auto no = two < one;
  expect(all_are<V>(select(yes, one, two), 1) && all_are<V>(select(no, one, two), 2), "select on " + type);
  expect(all_are<V>(cesaro::select(no, one, two), 2), "cesaro::select on " + type);
  expect(all_are<V>(select(no, one, 3.0), 3) && all_are<V>(cesaro::select(yes, 3, two), 3),
         "select on a plain number and " + type);
  expect(all_are<V>(min(one, two), 1) && all_are<V>(max(one, two), 2), "min and max on " + type);
  expect(all_are<V>(cesaro::min(two, one), 1) && all_are<V>(cesaro::max(two, one), 2),
         "cesaro::min and cesaro::max on " + type);
  expect(all_are<V>(min(two, 1), 1) && all_are<V>(cesaro::min(3.0, two), 2), "min on a plain number and " + type);
  expect(all_are<V>(max(one, 3.0), 3) && all_are<V>(cesaro::max(0, two), 2), "max on a plain number and " + type);
}

/// Its first guess reads the bits of a number, so it depends on how a register holds them.
template <Number V>
void check_power(const std::string& type) {
  for (const long double base : {0x1p-20L, 0.75L, 12345.0L}) {
    const detail::SevenFifthsPower<V> power{detail::constant<V>(base)};
    const auto tolerance = 16 * std::numeric_limits<detail::ScalarOf<V>>::epsilon();
    for (const auto lane : detail::unpack(power.value())) {
      expect(std::abs(lane / std::pow(base, 1.4L) - 1) < tolerance, "the power 1.4 on " + type);
    }
  }
}

template <std::floating_point Real>
void check_numbers(const std::string& type) {
  check_choices<Real>(type);
  check_choices<Lanes<Real>>("lanes of " + type);
  check_power<Real>(type);
  check_power<Lanes<Real>>("lanes of " + type);
}

template <class S, std::floating_point Real>
double density_error(const Problem<Real, 1>& problem, Index cells, const StepControl& control = {}) {
  Solver solver{problem, Cells{cells}, S{}, control};
  solver.advance_to(problem.t_end);
  const Field exact = exact_field(problem, solver.grid(), solver.time());
  return static_cast<double>(l1_distance(solver.grid(), solver.state().density(), exact.view().density()));
}

template <class S, std::floating_point Real>
double error_of_sod() {
  // The jump lies on a face, and the last lanes of the row are partly empty.
  return density_error<S>(problems::shock_tube<Real>({1, {0}, 1}, {0.125, {0}, Real(0.1)}, Real(0.2)), 102);
}

void check_shock_tubes() {
  expect_between(2e-3, error_of_sod<Scheme<Weno<5>, Ldcu>, double>(), 6e-3, "the error of Sod's tube");

  using Cheap = Scheme<Weno<3>, Ldcu>;
  const double in_double = error_of_sod<Cheap, double>();
  expect_between(-1e-5, error_of_sod<Cheap, float>() - in_double, 1e-5, "the change of that error in float");
  expect_between(-1e-7, error_of_sod<Cheap, long double>() - in_double, 1e-7, "its change in long double");
}

template <int Order>
void check_order(Index cells) {
  using S = Scheme<Weno<Order>, Ldcu>;
  Problem<double, 1> wave = problems::density_wave<double, 1>();
  wave.t_end = 0.01;
  const StepControl short_steps{.dt = 1e-4};
  const double gain = density_error<S>(wave, cells, short_steps) / density_error<S>(wave, 2 * cells, short_steps);
  expect_between(Order - 0.3, std::log2(gain), Order + 0.3, detail::message("the order of Weno<", Order, '>'));
}

/// Waves and a jump, with no symmetry of their own.
Primitive<> rough_state(Index i, Index j) {
  const auto wave = [&](Index along_x, Index along_y) { return static_cast<double>((along_x * i + along_y * j) % 7); };
  const double jump = i + 2 * j < 17 ? 3 : 1;
  return {jump + wave(1, 3) / 11, {wave(2, 1) / 13 - 0.2, wave(3, 5) / 17}, jump * jump + wave(5, 2) / 19};
}

enum class Image { same, mirrored_in_x, mirrored_in_y, transposed };

constexpr Index side = 13;

/// The state in cell (i, j) of the image of a flow, which `state_at` gives as (ρ, x part, y part, p or E).
template <std::invocable<Index, Index> StateAt>
std::array<double, 4> in_image(Image image, Index i, Index j, const StateAt& state_at) {
  if (image == Image::transposed) {
    const auto [density, along_x, along_y, thermal] = state_at(j, i);
    return {density, along_y, along_x, thermal};
  }
  const bool flips_x = image == Image::mirrored_in_x;
  const bool flips_y = image == Image::mirrored_in_y;
  const auto [density, along_x, along_y, thermal] = state_at(flips_x ? side - 1 - i : i, flips_y ? side - 1 - j : j);
  return {density, flips_x ? -along_x : along_x, flips_y ? -along_y : along_y, thermal};
}

template <class S>
Field<> short_run(Image image) {
  const auto state_at = [](Index i, Index j) {
    const Primitive<> state = rough_state(i, j);
    return std::array{state.density, state.velocity[0], state.velocity[1], state.pressure};
  };
  const auto initial = [&](const Point<>& point) -> Primitive<> {
    const auto [density, u, v, pressure] = in_image(image, Index(point[0]), Index(point[1]), state_at);
    return {density, {u, v}, pressure};
  };
  const Problem<> problem{.domain = {{0, 0}, {side, side}}, .boundaries = Wall{}, .initial = initial};
  Solver solver{problem, Cells{side, side}, S{}};
  solver.advance_to(1);
  return Field<>{solver.state()};
}

template <class S>
void check_symmetry(const std::string& flux) {
  const auto states_of = [](const Field<>& field) {
    return [view = field.view()](Index i, Index j) {
      return std::array{view[0](j, i), view[1](j, i), view[2](j, i), view[3](j, i)};
    };
  };
  const Field<> original = short_run<S>(Image::same);
  const auto check = [&](Image image, const char* symmetry) {
    const Field<> other = short_run<S>(image);
    Index unlike = 0;
    for (Index j = 0; j < side; ++j) {
      for (Index i = 0; i < side; ++i) {
        unlike += states_of(other)(i, j) == in_image(image, i, j, states_of(original)) ? 0 : 1;
      }
    }
    expect(unlike == 0, detail::message(flux, " loses ", symmetry, " in ", unlike, " cells"));
  };
  check(Image::mirrored_in_x, "mirror symmetry in x");
  check(Image::mirrored_in_y, "mirror symmetry in y");
  check(Image::transposed, "diagonal symmetry");
}

}  // namespace

int main() {
  try {
    check_numbers<float>("float");
    check_numbers<double>("double");
    check_numbers<long double>("long double");
    check_shock_tubes();
    check_order<3>(256);
    check_order<5>(32);
    check_symmetry<Scheme<Weno<5>, Ldcu>>("Ldcu");
    check_symmetry<Scheme<Weno<5>, Lcdcu>>("Lcdcu");
  } catch (const std::exception& error) {
    expect(false, error.what());
  }
  std::printf("%d failure(s) with %td lane(s) of double and xsimd %d.%d\n", failures, detail::lane_count<Lanes<double>>,
              XSIMD_VERSION_MAJOR, XSIMD_VERSION_MINOR);
  return failures == 0 ? 0 : 1;
}
