#pragma once

#include <cesaro/flux/hll.hpp>

namespace cesaro {

/// HLL with the contact restored (Toro, Spruce and Speares 1994), with Davis's wave speeds.
struct Hllc {
  static constexpr const char* name = "hllc";

  template <Number V, int Dim>
  [[gnu::always_inline]] State<V, Dim> operator()(const Face<V, Dim>& face) const {
    const detail::WaveFan fan{face};
    const State<V, Dim> content = fan.content(face);
    const V contact = content.momentum[0] / content.density;

    // F* = (u*(aU − F) + a p* (0, 1, 0, u*))/(a − u*), on the side of the contact where the face lies.
    const auto star_flux = [&](const V& speed, const FaceValue<V, Dim>& side) {
      const State<V, Dim> swept = fan.swept(speed, side);
      const V star_pressure = side.pressure + swept.density * (contact - side.velocity[0]);
      State<V, Dim> flux = contact * swept;
      flux.momentum[0] += speed * star_pressure;
      flux.energy += speed * star_pressure * contact;
      return V(1) / (speed - contact) * flux;
    };
    return select(contact >= V(0), star_flux(fan.a_minus, face.left), star_flux(fan.a_plus, face.right));
  }
};

}  // namespace cesaro
