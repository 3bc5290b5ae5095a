#pragma once

#include <concepts>

#include <cesaro/euler/face.hpp>

namespace cesaro {

/// A two-point flux is any callable from a Face to a State, written on a Number so that it runs on lanes.
///
/// It may also have
///  - `name`, for messages, and `parameters()`, a range of numbers, which a checkpoint compares on resuming;
///  - `cfl`, its default CFL number in place of 0.45. In 3-D, two thirds of it are taken;
///  - `has_carbuncle`, a static `true` if it leaves shear undamped, for a caution at strong shocks along the grid;
///  - `diffusion_speed(primitive, axis)`, which limits the step to ½ / max Σ_axes(speed/Δx).
template <class F, class V = Lanes<double>, int Dim = 2>
concept Flux = requires(const F flux, const Face<V, Dim> face) {
  { flux(face) } -> std::same_as<State<V, Dim>>;
};

namespace detail {

/// Where face values are compiled apart from the flux, this spares their roots.
template <class F>
inline constexpr bool reads_sound_speed = true;

}  // namespace detail
}  // namespace cesaro
