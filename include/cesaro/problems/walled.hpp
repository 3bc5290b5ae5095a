#pragma once

// Problems in two dimensions with walls.

#include <cmath>
#include <numbers>

#include <cesaro/problems/problem.hpp>

namespace cesaro::problems {

/// A quarter of a cylindrical blast, between walls. The corner cell holds the energy 0.244816, with which the shock
/// reaches radius 1 at time 1; elsewhere E = 1e-12.
template <std::floating_point Real = double>
Problem<Real, 2> sedov() {
  const auto initial = [](const Grid<Real, 2>& grid, const IdealGas<Real>& /*gas*/, const FieldRef<Real, 2>& field) {
    field.density().setOnes();
    field.momentum(0).setZero();
    field.momentum(1).setZero();
    field.energy().setConstant(1e-12);
    if (grid.first_row() == 0) {
      field.energy()(0, 0) = Real(0.244816) / grid.cell_volume();
    }
  };
  return {.name = "sedov",
          .reference = "A point blast: Sedov 1959, with the data of Zhang and Shu 2010",
          .domain = {{0, 0}, {1.1, 1.1}},
          .t_end = 1,
          .boundaries = Wall{},
          .initial = initial};
}

template <std::floating_point Real = double>
Problem<Real, 2> implosion() {
  const auto initial = [](const Point<Real, 2>& point) -> Primitive<Real, 2> {
    // A whole diagonal of centres lies on x + y = 0.15: the margin keeps rounding from sorting them at random.
    if (point[0] + point[1] > Real(0.15 + 1e-7)) {
      return {1, {0, 0}, 1};
    }
    return {0.125, {0, 0}, 0.14};
  };
  return {.name = "implosion",
          .reference = "An implosion in a box: Liska and Wendroff 2003",
          .domain = {{0, 0}, {0.3, 0.3}},
          .t_end = 2.5,
          .boundaries = Wall{},
          .initial = initial};
}

/// A Mach 10 shock meets, at 60°, a wall that starts at x = 1/6. The top side follows the undisturbed shock.
template <std::floating_point Real = double>
Problem<Real, 2> double_mach(const IdealGas<Real>& gas = {}) {
  const auto incident = [gamma = gas.gamma()](const Point<Real, 2>& point, Real time) -> Primitive<Real, 2> {
    constexpr Real mach = 10;
    constexpr Real root_three = std::numbers::sqrt3_v<Real>;
    if (point[0] > Real(1) / 6 + (point[1] + 2 * mach * time) / root_three) {
      return {gamma, {0, 0}, 1};
    }
    const Real compression = (gamma + 1) * mach * mach / ((gamma - 1) * mach * mach + 2);
    const Real speed = mach * (1 - 1 / compression);
    return {gamma * compression, {speed * root_three / 2, -speed / 2}, 1 + gamma * mach * speed};
  };
  const auto before_wall = [](const Point<Real, 2>& point, Real /*time*/) { return point[0] < Real(1) / 6; };
  const auto shocked = [incident](const Point<Real, 2>& /*point*/, Real /*time*/) { return incident({0, 0}, 0); };
  return {.name = "double-mach",
          .reference = "Double Mach reflection: Woodward and Colella 1984",
          .domain = {{0, 0}, {4, 1}},
          .t_end = 0.2,
          .gas = gas,
          .boundaries = {Prescribed{shocked}, Free{}, Where{before_wall, Prescribed{shocked}, Wall{}},
                         Prescribed{incident}},
          .initial = [incident](const Point<Real, 2>& point) { return incident(point, 0); }};
}

/// Heavy gas below light gas, with a gravity of 1 that points up.
template <std::floating_point Real = double>
Problem<Real, 2> rayleigh_taylor(const IdealGas<Real>& gas = IdealGas<Real>{Real(5) / 3}) {
  const auto at_rest = [](const Point<Real, 2>& point, Real /*time*/) -> Primitive<Real, 2> {
    // The ghost cells keep the states of y = 0 and y = 1.
    const Real y = std::clamp(point[1], Real(0), Real(1));
    if (y > Real(0.5)) {
      return {1, {0, 0}, y + Real(1.5)};
    }
    return {2, {0, 0}, 2 * y + 1};
  };
  const auto initial = [at_rest, gas](const Point<Real, 2>& point) {
    Primitive<Real, 2> state = at_rest(point, 0);
    state.velocity[1] = Real(-0.025) * gas.sound_speed(state) * std::cos(8 * std::numbers::pi_v<Real> * point[0]);
    return state;
  };
  const auto gravity = []<Number V>(const State<V, 2>& state, const Point<V, 2>& /*position*/, Real /*time*/) {
    return State<V, 2>{V(0), {V(0), state.density}, state.momentum[1]};
  };
  return {.name = "rayleigh-taylor",
          .reference = "Rayleigh-Taylor instability: Shi, Zhang and Shu 2003",
          .domain = {{0, 0}, {0.25, 1}},
          .t_end = 1.95,
          .gas = gas,
          .boundaries = {Wall{}, Wall{}, Prescribed{at_rest}, Prescribed{at_rest}},
          .initial = initial,
          .source = gravity};
}

}  // namespace cesaro::problems
