#pragma once

// What passes a wall. It is set in the final flux, after the correction and the guards, since the ghost cells alone
// keep mass from crossing a wall only where they are a plain mirror image.

#include <utility>

#include <cesaro/space/boundaries.hpp>
#include <cesaro/space/detail/rows.hpp>

namespace cesaro::detail {

/// No mass passes. A slip wall passes no tangential momentum and no energy either. At a no-slip wall the energy is the
/// heat, which is taken from the `viscous` flux unless that is null, plus u_wall · (the flux of momentum), so that the
/// wall's frame does not matter. Fluxes are relative to the reference, whose speed is `unit_speed`, and their variables
/// lie `pitch` apart.
template <std::floating_point Real, int Dim>
void seal_face(const Boundary<Real, Dim>& wall, int normal, Real unit_speed, const Real* viscous, Real* flux,
               Index pitch) {
  const Index energy = (Dim + 1) * pitch;
  const Frame<Dim> frame{normal};
  const Real leak = std::exchange(flux[0], 0);
  flux[energy] = viscous != nullptr ? viscous[energy] : 0;
  for (int tangent = 1; tangent < Dim; ++tangent) {
    const Index momentum = frame.variable(1 + tangent) * pitch;
    if (wall.is_no_slip) {
      const Real speed = static_cast<Real>(wall.wall_velocity[frame.axis(tangent)]) / unit_speed;
      // The mass that is held back would have carried the wall's velocity with it.
      flux[momentum] = subtract_product(speed, leak, flux[momentum]);
      // The viscous flux of energy holds the work of the viscous stress already.
      const Real drag = flux[momentum] - (viscous != nullptr ? viscous[momentum] : 0);
      flux[energy] = multiply_add(speed, drag, flux[energy]);
    } else {
      flux[momentum] = 0;
    }
  }
}

}  // namespace cesaro::detail
