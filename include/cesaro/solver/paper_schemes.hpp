#pragma once

#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <cesaro/formulas/flux/lcdcu.hpp>
#include <cesaro/formulas/flux/ldcu.hpp>
#include <cesaro/formulas/flux/vfv.hpp>
#include <cesaro/solver/scheme_menu.hpp>

namespace cesaro {

/// The names of the paper's three fluxes.
inline std::vector<std::string> paper_fluxes() {
  return {Lcdcu::name, Ldcu::name, Vfv::name};
}

/// One of the paper's 18 schemes, by the flux's name in any letter case and the order.
///
/// This compiles the three fluxes and the six orders. To do so once in a program, declare `extern template` for it in a
/// header, and instantiate it in one source file.
template <std::floating_point Real = double, int Dim = 2>
AnyScheme<Real, Dim> paper_scheme(std::string_view flux, int order) {
  using Interpolation = detail::AnyInterpolation<Real, Dim>;
  using Flux = detail::AnyFlux<Real, Dim>;
  const auto interpolation_of_order = []<int Order>() {
    using R = typename detail::ReconstructionOfOrder<Order>::type;
    return Interpolation::template of<detail::VariablesOf<R>>(R{});
  };
  const auto interpolations = [&]<std::size_t... K>(std::index_sequence<K...> /*positions*/) {
    return std::array{interpolation_of_order.template operator()<paper_orders[K]>()...};
  };
  const auto position = detail::find_order(order, paper_orders);
  const Interpolation interpolation = interpolations(std::make_index_sequence<paper_orders.size()>{})[position];
  const std::array fluxes{Flux{Lcdcu{}}, Flux{Ldcu{}}, Flux{Vfv{}}};
  return detail::joined_scheme(interpolation, fluxes[detail::find_name("flux", flux, paper_fluxes())],
                               detail::IntegratorInfo{SspRk3{}});
}

}  // namespace cesaro
