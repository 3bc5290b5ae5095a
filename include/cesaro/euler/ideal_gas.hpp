#pragma once

#include <cmath>

#include <cesaro/core/error.hpp>
#include <cesaro/euler/state.hpp>

namespace cesaro {

/// p = (γ − 1)(E − ½ρ|u|²).
template <std::floating_point Real = double>
class IdealGas {
 public:
  IdealGas() = default;

  explicit IdealGas(Real gamma) : gamma_{gamma} {
    detail::require(std::isfinite(gamma) && gamma > 1, "gamma must be finite and above 1, but is ", gamma);
  }

  [[nodiscard]] Real gamma() const { return gamma_; }

  template <Number V = Real, int Dim = 2>
  [[nodiscard]] Primitive<V, Dim> primitive(const State<V, Dim>& state) const {
    const V volume = V(1) / state.density;
    std::array<V, Dim> velocity;
    for (int axis = 0; axis < Dim; ++axis) {
      velocity[axis] = state.momentum[axis] * volume;
    }
    const V internal = detail::multiply_add(V(-0.5), detail::dot(state.momentum, velocity), state.energy);
    return {state.density, velocity, V(gamma_ - 1) * internal};
  }

  template <Number V = Real, int Dim = 2>
  [[nodiscard]] State<V, Dim> conserved(const Primitive<V, Dim>& state) const {
    std::array<V, Dim> momentum;
    for (int axis = 0; axis < Dim; ++axis) {
      momentum[axis] = state.density * state.velocity[axis];
    }
    const V kinetic = V(0.5) * detail::dot(momentum, state.velocity);
    return {state.density, momentum, state.pressure / V(gamma_ - 1) + kinetic};
  }

  /// c = √(γp/ρ). The reciprocal is the one that `primitive` takes, so that the compiler divides once.
  template <Number V = Real, int Dim = 2>
  [[nodiscard]] V sound_speed(const Primitive<V, Dim>& state) const {
    return sqrt(V(gamma_) * state.pressure * (V(1) / state.density));
  }

  /// S = ρ ln(p/ρ^γ)/(γ − 1).
  template <Number V = Real, int Dim = 2>
  [[nodiscard]] V entropy(const Primitive<V, Dim>& state) const {
    return state.density * (log(state.pressure) - V(gamma_) * log(state.density)) / V(gamma_ - 1);
  }

  /// p(ρ, S) = ρ^γ exp((γ − 1)S/ρ).
  template <Number V = Real>
  [[nodiscard]] V pressure(const V& density, const V& entropy) const {
    return exp(V(gamma_) * log(density) + V(gamma_ - 1) * entropy / density);
  }

 private:
  Real gamma_ = Real(7) / 5;
};

}  // namespace cesaro
