#pragma once

#include <cesaro/flux/hll.hpp>

namespace cesaro {

/// The low-dissipation central-upwind flux of Chu, Kurganov and Xin: HLL, plus a limited jump across the contact.
///
///     flux = HLL + α* (q^ρ, u*q^ρ, q^n, q^E)
struct Ldcu {
  static constexpr const char* name = "ldcu";

  template <Number V, int Dim>
  [[gnu::always_inline]] State<V, Dim> operator()(const Face<V, Dim>& face) const {
    using detail::finished_product;
    using detail::multiply_add;
    const State<V, Dim>& left = face.left.state;
    const State<V, Dim>& right = face.right.state;
    detail::WaveFan fan{face};
    const auto has_waves = max(fan.a_plus, -fan.a_minus) >= V(1e-12);
    fan.a_plus = select(has_waves, fan.a_plus, V(0));
    fan.a_minus = select(has_waves, fan.a_minus, V(0));
    const V inverse_width = V(1) / (fan.a_plus - fan.a_minus);
    const State<V, Dim> content = fan.content(face);
    const State<V, Dim> star = inverse_width * content;
    const V u_star = content.momentum[0] / content.density;
    const V s_plus = fan.a_plus - u_star;
    const V s_minus = fan.a_minus - u_star;
    const auto limited_jump = [&](int i) {
      return minmod(s_minus * (left[i] - star[i]), s_plus * (right[i] - star[i]));
    };

    State<V, Dim> q;
    q.density = limited_jump(0);
    q.momentum[0] = u_star * q.density;
    q.energy = V(0.5) * u_star * q.momentum[0];
    for (int axis = 1; axis < Dim; ++axis) {
      // −s⁺s⁻(K⁺ − K⁻)/(a⁺ − a⁻) with K± = (n* + q^n/s±)²/(2(ρ* + q^ρ/s±)), over one denominator.
      q.momentum[axis] = limited_jump(1 + axis);
      const V n_plus = multiply_add(star.momentum[axis], s_plus, q.momentum[axis]);
      const V n_minus = multiply_add(star.momentum[axis], s_minus, q.momentum[axis]);
      const V rho_plus = multiply_add(star.density, s_plus, q.density);
      const V rho_minus = multiply_add(star.density, s_minus, q.density);
      const V numerator = finished_product(n_minus * n_minus, s_plus * rho_plus) -
                          finished_product(n_plus * n_plus, s_minus * rho_minus);
      q.energy += numerator * (V(0.5) * inverse_width / (rho_plus * rho_minus));
    }

    const auto leftward = u_star < V(0);
    const V alpha = select(leftward, fan.a_plus, fan.a_minus) / select(leftward, s_plus, s_minus);
    const State<V, Dim> flux = multiply_add(alpha, q, fan.flux(face));

    if (detail::all_lanes(has_waves)) [[likely]] {
      return flux;
    }
    // Without waves the flux is {F}. It is taken from aU − F at a = 0, which is at hand, while U± no longer are.
    return select(has_waves, flux, V(-0.5) * (fan.swept(fan.a_minus, face.left) + fan.swept(fan.a_plus, face.right)));
  }
};

}  // namespace cesaro
