#pragma once

// Smooth periodic flows with exact solutions, for orders of convergence.

#include <cmath>
#include <numbers>

#include <cesaro/problems/problem.hpp>

namespace cesaro::problems {

/// ρ = 1 + 0.2 sin 2π(x + y), carried by u = 1 and v = −0.5 at p = 1 across the unit square. In 1-D there is no y.
template <std::floating_point Real = double, int Dim = 2>
Problem<Real, Dim> density_wave() {
  const auto exact = [](const Point<Real, Dim>& point, Real time) {
    Primitive<Real, Dim> state{0, {}, 1};
    Real phase = 0;
    for (int axis = 0; axis < Dim; ++axis) {
      state.velocity[axis] = axis == 0 ? 1 : -0.5;
      phase += point[axis] - state.velocity[axis] * time;
    }
    state.density = 1 + std::sin(2 * std::numbers::pi_v<Real> * phase) / 5;
    return state;
  };
  return {.name = "density-wave",
          .reference = "An oblique entropy wave, with its exact solution: after Jiang and Shu 1996",
          .t_end = 1,
          .boundaries = Periodic{},
          .initial = [exact](const Point<Real, Dim>& point) { return exact(point, 0); },
          .exact = exact};
}

/// A vortex of strength 5, carried by u = v = 1 across [−10, 10]². On the usual [−5, 5]², its tails would miss the
/// periodic boundaries by 1e-5.
template <std::floating_point Real = double>
Problem<Real, 2> vortex(const IdealGas<Real>& gas = {}) {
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

}  // namespace cesaro::problems
