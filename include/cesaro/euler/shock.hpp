#pragma once

#include <cmath>
#include <type_traits>

#include <cesaro/core/field.hpp>
#include <cesaro/formulas/ideal_gas.hpp>

namespace cesaro {

/// The state behind a shock that runs to the right, at a Mach number, into gas at rest: Rankine and Hugoniot's
/// relations.
template <std::floating_point Real>
Primitive<Real, 1> behind_shock(const IdealGas<Real>& gas, std::type_identity_t<Real> density,
                                std::type_identity_t<Real> pressure, std::type_identity_t<Real> mach) {
  detail::require(std::isfinite(mach) && mach >= 1, "a shock's mach number must be at least 1, but is ", mach);
  const Real gamma = gas.gamma();
  const Real shock_speed = mach * std::sqrt(gamma * pressure / density);
  const Real compression = (gamma + 1) * mach * mach / ((gamma - 1) * mach * mach + 2);
  const Real velocity = shock_speed * (1 - 1 / compression);
  return {density * compression, {velocity}, pressure + density * shock_speed * velocity};
}

}  // namespace cesaro
