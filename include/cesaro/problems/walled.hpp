#pragma once

// Problems with walls.

#include <cmath>
#include <numbers>

#include <cesaro/euler/shock.hpp>
#include <cesaro/problems/problem.hpp>

namespace cesaro::problems {

/// A quarter of a cylindrical blast, or in 3-D an eighth of a spherical one, between walls. The corner cell holds the
/// energy with which, at γ = 1.4, the shock reaches radius 1 at time 1; elsewhere E = 1e-12.
template <std::floating_point Real = double, int Dim = 2>
requires(Dim > 1) Problem<Real, Dim> sedov() {
  const auto initial = [](const Grid<Real, Dim>& grid, const IdealGas<Real>& /*gas*/,
                          const FieldRef<Real, Dim>& field) {
    field.density().setOnes();
    for (int axis = 0; axis < Dim; ++axis) {
      field.momentum(axis).setZero();
    }
    field.energy().setConstant(1e-12);
    if (grid.first_row() == 0) {
      field.energy()(0, 0) = Real(Dim == 2 ? 0.244816 : 0.851072 / 8) / grid.cell_volume();
    }
  };
  Box<Real, Dim> domain;
  domain.upper.fill(1.1);
  return {.name = Dim == 2 ? "sedov" : "sedov-3d",
          .reference = Dim == 2 ? "A point blast: Sedov 1959, with the data of Zhang and Shu 2010"
                                : "A point blast: Sedov 1959, with the energy of Kamm and Timmes 2007",
          .domain = domain,
          .t_end = 1,
          .boundaries = Wall{},
          .initial = initial};
}

/// A corner of light gas at a low pressure, in a walled square. The flow is symmetric about the diagonal.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 2> implosion() {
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

/// A shock, of Mach 10 unless set, meets, at 60°, a wall that starts at x = 1/6. The top side follows the undisturbed
/// shock.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 2> double_mach(const IdealGas<Real>& gas = {}, std::type_identity_t<Real> mach = 10) {
  const Real gamma = gas.gamma();
  const Primitive<Real, 1> behind = behind_shock<Real>(gas, gamma, 1, mach);
  const auto incident = [=](const Point<Real, 2>& point, Real time) -> Primitive<Real, 2> {
    constexpr Real root_three = std::numbers::sqrt3_v<Real>;
    if (point[0] > Real(1) / 6 + (point[1] + 2 * mach * time) / root_three) {
      return {gamma, {0, 0}, 1};
    }
    return {behind.density, {behind.velocity[0] * root_three / 2, -behind.velocity[0] / 2}, behind.pressure};
  };
  const auto before_wall = [](const Point<Real, 2>& point, Real /*time*/) { return point[0] < Real(1) / 6; };
  const Primitive<Real, 2> shocked = incident({0, 0}, 0);
  return {.name = "double-mach",
          .reference = "Double Mach reflection: Woodward and Colella 1984",
          .domain = {{0, 0}, {4, 1}},
          .t_end = 2 / mach,
          .gas = gas,
          .boundaries = {Prescribed{shocked}, Free{}, Where{before_wall, Prescribed{shocked}, Wall{}},
                         Prescribed{incident}},
          .initial = [incident](const Point<Real, 2>& point) { return incident(point, 0); }};
}

/// A shock and its reflection meet the boundary layer in half of a closed tube, at a Reynolds number of 200.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 2> viscous_shock_tube(const IdealGas<Real>& gas = {}) {
  const auto initial = [gamma = gas.gamma()](const Point<Real, 2>& point) -> Primitive<Real, 2> {
    const Real at_rest = point[0] > Real(0.5) ? Real(1.2) : 120;
    return {at_rest, {0, 0}, at_rest / gamma};
  };
  return {.name = "viscous-shock-tube",
          .reference = "A shock meets a boundary layer: Daru and Tenaud 2009",
          .domain = {{0, 0}, {1, 0.5}},
          .t_end = 1,
          .gas = gas,
          .boundaries = {NoSlip{}, NoSlip{}, NoSlip{}, Wall{}},
          .initial = initial,
          .viscosity = {.mu = 1.0 / 200, .prandtl = 0.73}};
}

/// Heavy gas below light gas, with a gravity of 1 that points up.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 2> rayleigh_taylor(const IdealGas<Real>& gas = IdealGas<Real>{Real(5) / 3}) {
  const auto at_rest = [](const Point<Real, 2>& point, Real /*time*/) -> Primitive<Real, 2> {
    // The ghost cells keep the states of y = 0 and y = 1.
    const Real y = std::clamp(point[1], Real(0), Real(1));
    if (y > Real(0.5)) {
      return {1, {0, 0}, y + Real(1.5)};
    }
    return {2, {0, 0}, 2 * y + 1};
  };
  const auto initial = [at_rest](const Grid<Real, 2>& grid, const IdealGas<Real>& air, const FieldRef<Real, 2>& field) {
    for (Index row = 0; row < grid.rows(); ++row) {
      for (Index column = 0; column < grid.columns(); ++column) {
        // Mirrored cells take the same x, or rounding would start an asymmetry, which the flow amplifies.
        const Point<Real, 2> point = grid.centre(row, std::min(column, grid.columns() - 1 - column));
        Primitive<Real, 2> state = at_rest(point, 0);
        state.velocity[1] = Real(-0.025) * air.sound_speed(state) * std::cos(8 * std::numbers::pi_v<Real> * point[0]);
        detail::store_state(field, row, column, air.conserved(state));
      }
    }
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
