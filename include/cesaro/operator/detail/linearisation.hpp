#pragma once

// The linear scheme that a reconstruction and a correction act as on small disturbances of a smooth flow. They are
// differentiated about a ramp, since a limiter has no derivative at a constant state.

#include <array>
#include <concepts>
#include <cstddef>

#include <cesaro/formulas/aweno.hpp>
#include <cesaro/formulas/reconstruction/reconstruction.hpp>
#include <cesaro/space/detail/rows.hpp>

namespace cesaro::detail {

/// The derivatives of a quantity at a face by the values around that face, which are one cell apart.
struct LinearStencil {
  int size = 0;  ///< the stencil is centred on the face
  std::array<double, 2 * row_margin + 1> weights{};
};

struct LinearScheme {
  LinearStencil left_offset;   ///< of w⁻ − w_j, by the jumps
  LinearStencil right_offset;  ///< of w⁺ − w_{j+1}, by the jumps
  LinearStencil correction;    ///< of the corrected flux, by the two-point fluxes
};

/// With this step, truncation and rounding each leave an error of about 1e-11 in a central difference.
inline constexpr double differencing_step = 0x1p-18;

/// Adds `direction` times one end of the central difference by the value at `place`.
inline void add_to_derivative(LinearStencil& stencil, int place, double direction, const Lanes<double>& value) {
  stencil.weights[place] += direction * unpack(value)[0] / (2 * differencing_step);
}

template <Reconstruction R, Correction C>
[[gnu::cold]] LinearScheme linearised(const R& reconstruction, const C& correction) {
  using V = Lanes<double>;
  LinearScheme linear{{2 * R::radius - 1}, {2 * R::radius - 1}, {2 * C::radius + 1}};
  for (const double direction : {-1.0, 1.0}) {
    for (int place = 0; place < linear.left_offset.size; ++place) {
      Jumps<V, R::radius> jumps;
      jumps.fill(V(1));
      jumps[place] += V(direction * differencing_step);
      const Sides<V> offsets = reconstruction(jumps);
      add_to_derivative(linear.left_offset, place, direction, offsets.left);
      add_to_derivative(linear.right_offset, place, direction, offsets.right);
    }
    for (int place = 0; place < linear.correction.size; ++place) {
      FluxStencil<V, C::radius> fluxes{};
      for (int k = 0; k <= 2 * C::radius; ++k) {
        fluxes[k] = constant<V>(k - C::radius + (k == place ? direction * differencing_step : 0));
      }
      add_to_derivative(linear.correction, place, direction, correction(fluxes));
    }
  }
  return linear;
}

}  // namespace cesaro::detail
