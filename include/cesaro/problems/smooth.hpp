#pragma once

// Smooth periodic flows, most with exact solutions, for orders of convergence.

#include <cmath>
#include <numbers>

#include <cesaro/problems/problem.hpp>

namespace cesaro::problems {

/// ρ = 1 + 0.2 sin 2π(x + y), carried by u = 1 and v = −0.5 at p = 1 across the unit square. In 1-D there is no y.
/// In 3-D the phase is x + y + z, and the velocity is (1, 1, 1).
template <std::floating_point Real = double, int Dim = 2>
[[gnu::cold]] Problem<Real, Dim> density_wave() {
  const auto exact = [](const Point<Real, Dim>& point, Real time) {
    Primitive<Real, Dim> state{0, {}, 1};
    Real phase = 0;
    for (int axis = 0; axis < Dim; ++axis) {
      state.velocity[axis] = axis == 0 || Dim == 3 ? 1 : -0.5;
      phase += point[axis] - state.velocity[axis] * time;
    }
    state.density = 1 + std::sin(2 * std::numbers::pi_v<Real> * phase) / 5;
    return state;
  };
  return {.name = Dim == 3 ? "density-wave-3d" : "density-wave",
          .reference = "An oblique entropy wave, with its exact solution: after Liska and Wendroff 2003",
          .t_end = 1,
          .boundaries = Periodic{},
          .initial = [exact](const Point<Real, Dim>& point) { return exact(point, 0); },
          .exact = exact};
}

/// A vortex of strength 5, carried by u = v = 1 across [−10, 10]². On the usual [−5, 5]², its tails would miss the
/// periodic boundaries by 1e-5.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 2> vortex(const IdealGas<Real>& gas = {}) {
  const auto exact = [gamma = gas.gamma()](const Point<Real, 2>& point, Real time) -> Primitive<Real, 2> {
    const Real x = std::remainder(point[0] - time, Real(20));
    const Real y = std::remainder(point[1] - time, Real(20));
    const Real swirl = Real(2.5) * std::numbers::inv_pi_v<Real> * std::exp((1 - x * x - y * y) / 2);
    const Real temperature = 1 - (gamma - 1) / (2 * gamma) * swirl * swirl;
    const Real density = std::pow(temperature, 1 / (gamma - 1));
    return {density, {1 - swirl * y, 1 + swirl * x}, density * temperature};
  };
  return {.name = "vortex",
          .reference = "An isentropic vortex, with its exact solution: Shu 1998",
          .domain = {{-10, -10}, {10, 10}},
          .t_end = 2,
          .gas = gas,
          .boundaries = Periodic{},
          .initial = [exact](const Point<Real, 2>& point) { return exact(point, 0); },
          .exact = exact};
}

/// The Taylor-Green vortex in a periodic cube of side 2π, with a greatest speed of 1 and a uniform temperature. It has
/// no exact solution. Its `octant`, between walls, gives the same flow at an eighth of the cost.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 3> taylor_green(const IdealGas<Real>& gas = {}, std::type_identity_t<Real> mach = 0.1,
                                            bool octant = false) {
  const Real mean_pressure = 1 / (gas.gamma() * mach * mach);
  detail::require(mach > 0 && mean_pressure > Real(0.375), "the Taylor-Green vortex has no positive pressure at mach ",
                  mach);
  const auto initial = [mean_pressure](const Point<Real, 3>& point) -> Primitive<Real, 3> {
    using std::cos;
    using std::sin;
    const auto [x, y, z] = point;
    const Real pressure = mean_pressure + (cos(2 * x) + cos(2 * y)) * (2 + cos(2 * z)) / 16;
    return {pressure / mean_pressure, {sin(x) * cos(y) * cos(z), -cos(x) * sin(y) * cos(z), 0}, pressure};
  };
  const Real side = (octant ? 1 : 2) * std::numbers::pi_v<Real>;
  return {.name = "taylor-green",
          .reference = "The Taylor-Green vortex: Taylor and Green 1937",
          .domain = {{0, 0, 0}, {side, side, side}},
          .t_end = 10,
          .gas = gas,
          .boundaries = octant ? Boundaries<Real, 3>{Wall{}} : Boundaries<Real, 3>{Periodic{}},
          .initial = initial};
}

}  // namespace cesaro::problems
