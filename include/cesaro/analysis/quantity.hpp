#pragma once

#include <concepts>
#include <type_traits>

#include <cesaro/core/detail/branch_check.hpp>
#include <cesaro/core/detail/integrate.hpp>
#include <cesaro/core/field.hpp>
#include <cesaro/euler/detail/branch_trial.hpp>
#include <cesaro/formulas/ideal_gas.hpp>

namespace cesaro {

/// The density, as a Quantity.
inline constexpr auto density = [](const auto& state, const auto& /*gas*/) { return state.density; };

/// The total energy per volume, as a Quantity.
inline constexpr auto energy = [](const auto& state, const auto& /*gas*/) { return state.energy; };

/// The pressure, as a Quantity.
inline constexpr auto pressure = [](const auto& state, const auto& gas) { return gas.primitive(state).pressure; };

/// The entropy per volume, as a Quantity.
inline constexpr auto entropy = [](const auto& state, const auto& gas) { return gas.entropy(gas.primitive(state)); };

/// A callable `(state, gas)` that returns a Number, for the analyses that follow one number in each cell.
template <class Q, class V = double, int Dim = 2>
concept Quantity = requires(const Q quantity, const State<V, Dim> state, const IdealGas<detail::ScalarOf<V>> gas) {
  { quantity(state, gas) } -> std::convertible_to<V>;
};

namespace detail {

template <class Q>
concept OwnQuantity = std::same_as<const Q, decltype(density)> || std::same_as<const Q, decltype(energy)> ||
    std::same_as<const Q, decltype(pressure)> || std::same_as<const Q, decltype(entropy)>;

/// Refuses a user's quantity that branches on lanes.
template <int Dim, std::floating_point Real, Quantity<Lanes<Real>, Dim> Q>
void try_quantity_on_lanes(const Q& quantity, const IdealGas<Real>& gas) {
  if constexpr (!OwnQuantity<Q>) {
    using V = Lanes<Real>;
    const auto quantity_at = [&](const Primitive<V, Dim>& flow) { return V(quantity(gas.conserved(flow), gas)); };
    try_function_on_lanes<V, Dim>(quantity_at, gas.reference(), "the quantity");
  }
}

}  // namespace detail

/// A quantity in each cell of a field, for the functors that take a plane.
template <std::floating_point Real, int Dim, Quantity<Lanes<Real>, Dim> Q>
Plane<Real> values_of(const Q& quantity, const Grid<Real, Dim>& grid, const IdealGas<Real>& gas,
                      const std::type_identity_t<FieldView<Real, Dim>>& field) {
  using V = Lanes<Real>;
  detail::refuse_branches<Q, State<Lanes<Real>, Dim>, IdealGas<Real>>();
  detail::require_on_grid(field, grid);
  detail::try_quantity_on_lanes<Dim>(quantity, gas);
  return detail::tabulate(
      grid, [&](Index row, Index column) { return V(quantity(detail::load_state<V>(field, row, column), gas)); });
}

}  // namespace cesaro
