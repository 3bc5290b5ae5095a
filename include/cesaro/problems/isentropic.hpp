#pragma once

// Problems of the isentropic gas with K = 1. For γ = 2, the two Riemann problems in 2-D are proved to have infinitely
// many admissible solutions beside the classical one. Their states and their sources are given from recall.

#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <cesaro/problems/kelvin_helmholtz.hpp>
#include <cesaro/problems/shock_tubes.hpp>

namespace cesaro {
namespace detail {

template <std::floating_point Real>
Primitive<Real, 1> on_unit_isentrope(const IdealGas<Real>& gas, std::type_identity_t<Real> density,
                                     std::type_identity_t<Real> velocity) {
  return {density, {velocity}, std::pow(density, gas.gamma())};
}

/// Two states below and above y = ½ in the unit square, which is periodic in x. Both have the velocity `along` the
/// interface, which `interface` moves as it does the lower one of Kelvin-Helmholtz.
template <std::floating_point Real>
[[gnu::cold]] Problem<Real, 2> with_interface(Problem<Real, 2> problem, const Primitive<Real, 1>& below,
                                              const Primitive<Real, 1>& above, std::type_identity_t<Real> along,
                                              const ShearLayers& interface) {
  const auto in_plane = [along](const Primitive<Real, 1>& flow) {
    return Primitive<Real, 2>{flow.density, {along, flow.velocity[0]}, flow.pressure};
  };
  const auto initial = [=](const Point<Real, 2>& point) {
    return in_plane(interface.is_above(0, point) ? above : below);
  };
  problem.isentropic = true;
  problem.boundaries = {Periodic{}, Periodic{}, Free{}, Free{}};
  problem.initial = initial;
  problem.cautions = interface.cautions<Real, 2>();
  problem.windows = {{{0.45, 0.45}, {0.55, 0.55}}};
  if (interface.amplitude == 0) {
    const auto riemann = ExactRiemann<Real>::isentropic(problem.gas, below, above);
    problem.exact = [=](const Point<Real, 2>& point, Real time) {
      return time > 0 ? in_plane(riemann((point[1] - Real(0.5)) / time)) : initial(point);
    };
  }
  return problem;
}

}  // namespace detail

namespace problems {

/// Two states, each a density and a velocity, that meet in the middle of the unit interval, with the exact solution.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 1> isentropic_tube(const std::array<Real, 2>& left, const std::array<Real, 2>& right,
                                               std::type_identity_t<Real> t_end,
                                               const IdealGas<Real>& gas = IdealGas<Real>{2}) {
  return detail::with_jump<Real>({.name = "isentropic-tube",
                                  .reference = "A Riemann problem of the isentropic gas",
                                  .t_end = t_end,
                                  .gas = gas,
                                  .isentropic = true},
                                 0.5, detail::on_unit_isentrope(gas, left[0], left[1]),
                                 detail::on_unit_isentrope(gas, right[0], right[1]));
}

/// An isentropic Riemann problem, classically solved by a shock and a fan. With an `amplitude` of 0 it has `exact`.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 2> shock_and_fan(const KelvinHelmholtzModes& modes, double amplitude,
                                             const IdealGas<Real>& gas = IdealGas<Real>{2}) {
  return detail::with_interface<Real>(
      {.name = "shock-fan",
       .reference = "Isentropic, and not unique: Chiodaroli, De Lellis and Kreml 2015, by recall",
       .t_end = 0.1,
       .gas = gas},
      detail::on_unit_isentrope(gas, 1, 2 * std::numbers::sqrt2_v<Real>), detail::on_unit_isentrope(gas, 4, 0), -0.25,
      {{modes}, amplitude, {0.5}});
}

/// Two streams collide, and the classical solution has two shocks, which some other solutions outdo in dissipation.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 2> collision(const KelvinHelmholtzModes& modes, double amplitude,
                                         const IdealGas<Real>& gas = IdealGas<Real>{2}) {
  constexpr Real speed = 4 * std::numbers::sqrt2_v<Real>;
  return detail::with_interface<Real>(
      {.name = "collision",
       .reference = "Isentropic, and not unique: after Chiodaroli and Kreml 2014, by recall",
       .t_end = 0.3,
       .gas = gas},
      detail::on_unit_isentrope(gas, 1, speed), detail::on_unit_isentrope(gas, 1, -speed), 0,
      {{modes}, amplitude, {0.5}});
}

/// The shear layers of Kelvin-Helmholtz, in gas of uniform density and pressure.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 2> vortex_sheet(const KelvinHelmholtzModes& modes = paper_modes, double amplitude = 0.01,
                                            const IdealGas<Real>& gas = IdealGas<Real>{2}) {
  Problem<Real, 2> problem = kelvin_helmholtz<Real>(modes, amplitude);
  problem.name = "vortex-sheet";
  problem.reference = "Isentropic, with the interfaces of kh: after Szekelyhidi 2011, by recall";
  problem.gas = gas;
  problem.isentropic = true;
  problem.initial = [layers = detail::ShearLayers{{modes}, amplitude}](const Point<Real, 2>& point) {
    return Primitive<Real, 2>{1, {layers.is_between(point) ? Real(-0.5) : Real(0.5), 0}, 1};
  };
  return problem;
}

}  // namespace problems
}  // namespace cesaro
