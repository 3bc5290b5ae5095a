#pragma once

#include <cesaro/flux/flux.hpp>

namespace cesaro {

/// The central-upwind flux in local characteristic variables, of Chertock, Chu, Herty, Kurganov and
/// Lukáčová-Medviďová (2023). Each field i has its own speeds λ⁻ ≤ 0 ≤ λ⁺:
///
///     flux = {F} − R z,   z_i = (½(λ⁺ + λ⁻)(L⟦F⟧)_i − λ⁺λ⁻(L⟦U⟧)_i)/(λ⁺ − λ⁻)
struct Lcdcu {
  static constexpr const char* name = "lcdcu";

  template <Number V, int Dim>
  [[gnu::always_inline]] State<V, Dim> operator()(const Face<V, Dim>& face) const {
    const auto& left = face.left;
    const auto& right = face.right;
    const auto flux_jump = face.basis.to_characteristic(right.flux() - left.flux());
    const auto state_jump = face.basis.to_characteristic(right.state - left.state);

    typename CharacteristicBasis<V, Dim>::Amplitudes z;
    const auto upwind = [&](int field, const V& left_speed, const V& right_speed) {
      const V plus = max(max(left_speed, right_speed), V(0));
      const V minus = min(min(left_speed, right_speed), V(0));
      // A field that stands still gets the mean of the two fluxes.
      const V inverse_width = select(plus - minus > V(1e-10), V(1) / (plus - minus), V(0));
      z[field] = (V(0.5) * (plus + minus) * flux_jump[field] - plus * minus * state_jump[field]) * inverse_width;
    };
    upwind(0, left.velocity[0] - left.sound_speed, right.velocity[0] - right.sound_speed);
    for (int field = 1; field <= Dim; ++field) {
      upwind(field, left.velocity[0], right.velocity[0]);
    }
    upwind(Dim + 1, left.velocity[0] + left.sound_speed, right.velocity[0] + right.sound_speed);

    return V(0.5) * (left.flux() + right.flux()) - face.basis.to_conserved(z);
  }
};

}  // namespace cesaro
