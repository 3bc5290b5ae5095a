#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>

#include <cesaro/core/error.hpp>
#include <cesaro/core/field.hpp>
#include <cesaro/formulas/ideal_gas.hpp>

namespace cesaro {

/// The exact solution of a Riemann problem in 1-D, as a function of x/t (Toro, Riemann Solvers and Numerical Methods
/// for Fluid Dynamics, chapter 4). Where the two states part fast enough, it has a vacuum between them.
template <std::floating_point Real = double>
class ExactRiemann {
 public:
  using Side = Primitive<Real, 1>;  ///< the state on one side of the jump, or anywhere in the solution

  /// Solves for the jump from `left` to `right`, which lies at x = 0 at t = 0.
  ExactRiemann(const IdealGas<Real>& gas, const Side& left, const Side& right)
      : ExactRiemann{gas, left, right, false} {}

  /// That of the isentropic equations, whose shocks keep p/ρ^γ, which must be the same on both sides.
  static ExactRiemann isentropic(const IdealGas<Real>& gas, const Side& left, const Side& right) {
    const ExactRiemann solution{gas, left, right, true};
    detail::require(std::abs(solution.shocked_density(left, right.pressure) / right.density - 1) < Real(1e-5),
                    "the two states of an isentropic Riemann problem must have the same p/rho^gamma");
    return solution;
  }

  /// The pressure between the outer waves.
  [[nodiscard]] Real star_pressure() const { return pressure_; }

  /// The velocity of the contact.
  [[nodiscard]] Real star_velocity() const {
    return (left_.velocity[0] - slowing(left_, pressure_) + right_.velocity[0] + slowing(right_, pressure_)) / 2;
  }

  /// The state at x/t.
  [[nodiscard]] Side operator()(Real x_over_t) const {
    if (x_over_t <= star_velocity()) {
      return left_of_contact(left_, x_over_t);
    }
    return mirrored(left_of_contact(mirrored(right_), -x_over_t));
  }

 private:
  ExactRiemann(const IdealGas<Real>& gas, const Side& left, const Side& right, bool is_isentropic)
      : gas_{gas}, left_{left}, right_{right}, is_isentropic_{is_isentropic} {
    for (const Side& side : {left, right}) {
      detail::require(is_admissible(side) && std::isfinite(side.velocity[0]),
                      "a Riemann problem needs finite states of positive density and pressure");
    }
    pressure_ = solve_for_pressure();
  }

  static Side mirrored(const Side& side) { return {side.density, {-side.velocity[0]}, side.pressure}; }

  /// (γ − 1)/(γ + 1).
  [[nodiscard]] Real mu() const { return (gas_.gamma() - 1) / (gas_.gamma() + 1); }

  [[nodiscard]] Real shocked_density(const Side& side, Real pressure) const {
    const Real ratio = pressure / side.pressure;
    return is_isentropic_ ? side.density * std::pow(ratio, 1 / gas_.gamma())
                          : side.density * (ratio + mu()) / (mu() * ratio + 1);
  }

  /// The mass that crosses a shock to `pressure` in unit time. Its square is −⟦p⟧/⟦1/ρ⟧.
  [[nodiscard]] Real mass_flux(const Side& side, Real pressure) const {
    if (is_isentropic_) {
      const Real rise = (pressure - side.pressure) / side.pressure;
      return std::sqrt(side.density * side.pressure * rise / -std::expm1(-std::log1p(rise) / gas_.gamma()));
    }
    return std::sqrt((gas_.gamma() + 1) / 2 * side.density * (pressure + mu() * side.pressure));
  }

  /// By how much a wave to the left lowers u as it takes `side` to `pressure`.
  [[nodiscard]] Real slowing(const Side& side, Real pressure) const {
    if (pressure > side.pressure) {
      return (pressure - side.pressure) / mass_flux(side, pressure);
    }
    const Real gamma = gas_.gamma();
    const Real sound_speed_ratio = std::pow(pressure / side.pressure, (gamma - 1) / (2 * gamma));
    return 2 * gas_.sound_speed(side) / (gamma - 1) * (sound_speed_ratio - 1);
  }

  /// The mismatch rises with the pressure, so bisection cannot fail, as Newton's method can near vacuum.
  [[nodiscard]] Real solve_for_pressure() const {
    const auto mismatch = [&](Real pressure) {
      return slowing(left_, pressure) + slowing(right_, pressure) + right_.velocity[0] - left_.velocity[0];
    };
    if (mismatch(0) >= 0) {
      return 0;
    }
    Real low = 0;
    Real high = std::max(left_.pressure, right_.pressure);
    while (mismatch(high) < 0) {
      high *= 2;
    }
    for (Real middle = high / 2; middle > low && middle < high; middle = (low + high) / 2) {
      (mismatch(middle) < 0 ? low : high) = middle;
    }
    return high;
  }

  [[nodiscard]] Side left_of_contact(const Side& side, Real x_over_t) const {
    const Real gamma = gas_.gamma();
    const Real u = side.velocity[0];
    const Real star_u = u - slowing(side, pressure_);
    const Real ratio = pressure_ / side.pressure;
    if (ratio > 1) {
      const Real shock_speed = u - mass_flux(side, pressure_) / side.density;
      const Side shocked{shocked_density(side, pressure_), {star_u}, pressure_};
      return x_over_t < shock_speed ? side : shocked;
    }
    // In the fan, u − c = x/t and u + 2c/(γ − 1) is constant; before and after it, c stays at its ends.
    const Real c = gas_.sound_speed(side);
    const Real tail = std::pow(ratio, (gamma - 1) / (2 * gamma));
    const Real c_ratio = std::clamp(2 / (gamma + 1) + mu() * (u - x_over_t) / c, tail, Real(1));
    return {side.density * std::pow(c_ratio, 2 / (gamma - 1)),
            {u + 2 * c / (gamma - 1) * (1 - c_ratio)},
            side.pressure * std::pow(c_ratio, 2 * gamma / (gamma - 1))};
  }

  IdealGas<Real> gas_;
  Side left_;
  Side right_;
  bool is_isentropic_;
  Real pressure_ = 0;
};

}  // namespace cesaro
