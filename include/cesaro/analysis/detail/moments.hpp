#pragma once

#include <array>

#include <cesaro/formulas/ideal_gas.hpp>

namespace cesaro::detail {

/// What is averaged over members in one cell: ρ, m, E and S.
template <Number V, int Dim>
struct Moments {
  State<V, Dim> state;
  V entropy;

  static Moments of(const IdealGas<ScalarOf<V>>& gas, const State<V, Dim>& state) {
    return {state, gas.entropy(gas.primitive(state))};
  }

  /// Makes the mean of `count` − 1 members that of `count`. Equal members leave it as it is, to the last bit.
  void include(const Moments& member, Index count) {
    const V share(1 / static_cast<ScalarOf<V>>(count));
    state = state + share * (member.state - state);
    entropy += share * (member.entropy - entropy);
  }

  /// (ρ̃, m̃/ρ̃, p(ρ̃, S̃)): the gas that has the mean density, momentum and entropy.
  [[nodiscard]] Primitive<V, Dim> mean_flow(const IdealGas<ScalarOf<V>>& gas) const {
    Primitive<V, Dim> flow = gas.primitive(state);
    flow.pressure = gas.pressure(state.density, entropy);
    return flow;
  }

  /// E(ρ̃, m̃, S̃).
  [[nodiscard]] V mean_energy(const IdealGas<ScalarOf<V>>& gas) const { return gas.conserved(mean_flow(gas)).energy; }
};

/// A component of m⊗m/ρ + pI.
template <Number V, int Dim>
V momentum_flux(const Primitive<V, Dim>& flow, int i, int j) {
  const V convection = flow.density * (flow.velocity[i] * flow.velocity[j]);
  return i == j ? convection + flow.pressure : convection;
}

}  // namespace cesaro::detail
