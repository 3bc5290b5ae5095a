#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <cesaro/core/names.hpp>
#include <cesaro/flux/lcdcu.hpp>
#include <cesaro/flux/ldcu.hpp>
#include <cesaro/flux/vfv.hpp>
#include <cesaro/solver/any_scheme.hpp>

namespace cesaro {

inline constexpr std::array paper_orders{1, 2, 3, 5, 7, 9};

inline std::vector<std::string> paper_fluxes() {
  return {Lcdcu::name, Ldcu::name, Vfv::name};
}

namespace detail {

template <std::floating_point Real, int Dim, int Order>
AnyScheme<Real, Dim> paper_scheme_of_order(std::size_t flux) {
  const std::array<AnyScheme<Real, Dim>, 3> schemes{SchemeOfOrder<Lcdcu, Order>{}, SchemeOfOrder<Ldcu, Order>{},
                                                    SchemeOfOrder<Vfv, Order>{}};
  return schemes.at(flux);
}

template <std::floating_point Real, int Dim, std::size_t... K>
constexpr auto paper_scheme_makers(std::index_sequence<K...> /*positions*/) {
  return std::array{&paper_scheme_of_order<Real, Dim, paper_orders[K]>...};
}

}  // namespace detail

/// One of the paper's 18 schemes, by the flux's name in any letter case and the order.
///
/// This compiles all 18. To do so once in a program, declare `extern template` for it in a header, and instantiate it
/// in one source file.
template <std::floating_point Real = double, int Dim = 2>
AnyScheme<Real, Dim> paper_scheme(std::string_view flux, int order) {
  constexpr auto of_order = detail::paper_scheme_makers<Real, Dim>(std::make_index_sequence<paper_orders.size()>{});
  std::vector<std::string> orders;
  orders.reserve(paper_orders.size());
  for (const int known : paper_orders) {
    orders.push_back(std::to_string(known));
  }
  const auto of_flux = of_order[detail::find_name("order", std::to_string(order), orders)];
  return of_flux(detail::find_name("flux", flux, paper_fluxes()));
}

}  // namespace cesaro
