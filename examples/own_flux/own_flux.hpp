#pragma once

// A flux and a problem that the library does not have.

#include <cmath>

#include <cesaro/euler/shock.hpp>
#include <cesaro/formulas/flux/ldcu.hpp>
#include <cesaro/problems/problem.hpp>

/// Roe's flux, {F} − ½ R |Λ| L ⟦U⟧, with Harten's entropy fix on the acoustic waves.
struct Roe {
  static constexpr const char* name = "roe";
  static constexpr bool has_carbuncle = true;

  template <cesaro::Number V, int Dim>
  cesaro::State<V, Dim> operator()(const cesaro::Face<V, Dim>& face) const {
    using namespace cesaro;
    const auto& left = face.left;
    const auto& right = face.right;
    // Roe's state: the velocity and the enthalpy are averaged with the weights √ρ.
    const V weight = V(1) / (V(1) + sqrt(right.density / left.density));
    const auto mean = [&](const V& a, const V& b) { return b + weight * (a - b); };
    const auto enthalpy = [](const auto& side) { return (side.state.energy + side.pressure) / side.density; };
    const V gamma(face.gas.gamma());
    Primitive<V, Dim> roe{V(1), {}, V(0)};
    V thermal = mean(enthalpy(left), enthalpy(right));
    for (int axis = 0; axis < Dim; ++axis) {
      roe.velocity[axis] = mean(left.velocity[axis], right.velocity[axis]);
      thermal -= V(0.5) * roe.velocity[axis] * roe.velocity[axis];
    }
    roe.pressure = (gamma - V(1)) / gamma * thermal;

    const CharacteristicBasis<V, Dim> basis{face.gas, roe, roe};
    const V u = roe.velocity[0];
    const V c = face.gas.sound_speed(roe);
    const V least = V(0.1) * c;
    const auto fixed = [&](const V& speed) {
      return select(abs(speed) < least, V(0.5) * (speed * speed / least + least), abs(speed));
    };
    auto waves = basis.to_characteristic(right.state - left.state);
    waves.front() *= fixed(u - c);
    for (int field = 1; field <= Dim; ++field) {
      waves[field] *= abs(u);
    }
    waves.back() *= fixed(u + c);
    return V(0.5) * (left.flux() + right.flux() - basis.to_conserved(waves));
  }
};

/// A shock flows in from the left, and meets a bubble of light gas.
inline cesaro::Problem<> shock_bubble(double mach = 1.22, const cesaro::IdealGas<>& gas = {}) {
  using namespace cesaro;
  const auto initial = [behind = behind_shock(gas, 1, 1, mach)](const Point<>& x) -> Primitive<> {
    if (x[0] < 0.2) {
      return {behind.density, {behind.velocity[0], 0}, behind.pressure};
    }
    return {std::hypot(x[0] - 0.6, x[1]) < 0.25 ? 0.25 : 1, {0, 0}, 1};
  };
  return {.name = "shock-bubble",
          .domain = {{0, -0.5}, {2, 0.5}},
          .t_end = 1.5,
          .gas = gas,
          .boundaries = {Inflow{}, Free{}, Wall{}, Wall{}},
          .initial = initial,
          .windows = {{{1.1, 0.1}, {1.3, 0.3}}}};
}
