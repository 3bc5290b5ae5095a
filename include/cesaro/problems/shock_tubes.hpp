#pragma once

// Problems in one dimension.

#include <cmath>
#include <string>
#include <type_traits>
#include <utility>

#include <cesaro/euler/exact_riemann.hpp>
#include <cesaro/euler/shock.hpp>
#include <cesaro/problems/problem.hpp>

namespace cesaro {
namespace detail {

/// Makes `problem` a Riemann problem, with its exact solution. A cell centre on the jump takes the left state.
template <std::floating_point Real>
[[gnu::cold]] Problem<Real, 1> with_jump(Problem<Real, 1> problem, std::type_identity_t<Real> position,
                                         const Primitive<Real, 1>& left, const Primitive<Real, 1>& right) {
  const auto initial = [=](const Point<Real, 1>& point) { return point[0] > position ? right : left; };
  problem.initial = initial;
  const ExactRiemann riemann = problem.isentropic ? ExactRiemann<Real>::isentropic(problem.gas, left, right)
                                                  : ExactRiemann{problem.gas, left, right};
  problem.exact = [=](const Point<Real, 1>& point, Real time) {
    return time > 0 ? riemann((point[0] - position) / time) : initial(point);
  };
  return problem;
}

}  // namespace detail

namespace problems {

/// Two states that meet in the middle of the unit interval, with free boundaries and the exact solution.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 1> shock_tube(const Primitive<Real, 1>& left, const Primitive<Real, 1>& right,
                                          std::type_identity_t<Real> t_end, const IdealGas<Real>& gas = {}) {
  return detail::with_jump<Real>({.name = "shock-tube", .t_end = t_end, .gas = gas}, 0.5, left, right);
}

/// Sod's shock tube, which makes a rarefaction, a contact and a shock. It has an exact solution.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 1> sod(const IdealGas<Real>& gas = {}) {
  return detail::with_jump<Real>({.name = "sod", .reference = "Shock tube: Sod 1978", .t_end = 0.2, .gas = gas}, 0.5,
                                 {1, {0}, 1}, {0.125, {0}, 0.1});
}

/// Lax's shock tube, whose contact is stronger than Sod's. It has an exact solution.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 1> lax(const IdealGas<Real>& gas = {}) {
  return detail::with_jump<Real>({.name = "lax", .reference = "Shock tube: Lax 1954", .t_end = 0.13, .gas = gas}, 0.5,
                                 {0.445, {0.698}, 3.528}, {0.5, {0}, 0.571});
}

/// Two rarefactions that leave a near vacuum between them. It has an exact solution.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 1> one_two_three(const IdealGas<Real>& gas = {}) {
  const char* reference = "Two rarefactions near vacuum: Einfeldt, Munz, Roe and Sjogreen 1991";
  return detail::with_jump<Real>({.name = "123", .reference = reference, .t_end = 0.15, .gas = gas}, 0.5,
                                 {1, {-2}, 0.4}, {1, {2}, 0.4});
}

/// LeBlanc's shock tube, with a density ratio of 1000 and specific internal energies of 0.1 and 1e-7.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 1> leblanc(const IdealGas<Real>& gas = IdealGas<Real>{Real(5) / 3}) {
  const char* reference = "LeBlanc's shock tube: Loubere and Shashkov 2005";
  const Real factor = gas.gamma() - 1;
  return detail::with_jump<Real>(
      {.name = "leblanc", .reference = reference, .domain = {{0}, {9}}, .t_end = 6, .gas = gas}, 3,
      {1, {0}, factor * Real(0.1)}, {1e-3, {0}, factor * Real(1e-10)});
}

/// A shock of this Mach number that runs into a sine wave of the density.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 1> shu_osher(const IdealGas<Real>& gas = {}, std::type_identity_t<Real> mach = 3) {
  // The published case keeps its published digits.
  const bool is_published = mach == 3 && gas.gamma() == IdealGas<Real>{}.gamma();
  const Primitive<Real, 1> shocked =
      is_published ? Primitive<Real, 1>{3.857143, {2.629369}, 10.33333} : behind_shock<Real>(gas, 1, 1, mach);
  const auto initial = [shocked](const Point<Real, 1>& point) -> Primitive<Real, 1> {
    if (point[0] > -4) {
      return {1 + std::sin(5 * point[0]) / 5, {0}, 1};
    }
    return shocked;
  };
  return {.name = "shu-osher",
          .reference = "A Mach 3 shock meets an entropy wave: Shu and Osher 1989",
          .domain = {{-5}, {5}},
          .t_end = 1.8,
          .gas = gas,
          .initial = initial};
}

/// Two blast waves between walls, from pressures of 1000 and 100 on either side of one of 0.01.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 1> blast_waves() {
  const auto initial = [](const Point<Real, 1>& point) -> Primitive<Real, 1> {
    if (point[0] > Real(0.9)) {
      return {1, {0}, 100};
    }
    return {1, {0}, point[0] > Real(0.1) ? Real(0.01) : 1000};
  };
  return {.name = "blast-waves",
          .reference = "Two blast waves between walls: Woodward and Colella 1984",
          .t_end = 0.038,
          .boundaries = Wall{},
          .initial = initial};
}

}  // namespace problems
}  // namespace cesaro
