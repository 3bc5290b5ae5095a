#pragma once

#include <algorithm>
#include <string>

#include <cesaro/flux/flux.hpp>
#include <cesaro/reconstruction/minmod.hpp>
#include <cesaro/reconstruction/piecewise_constant.hpp>
#include <cesaro/reconstruction/weno.hpp>
#include <cesaro/space/aweno.hpp>
#include <cesaro/time/runge_kutta.hpp>

namespace cesaro {
namespace detail {

// Version 14 of clang-format takes these template arguments for comparisons.
// clang-format off
template <class F>
concept FluxOnLanes = Flux<F, Lanes<double>, 2> || Flux<F, Lanes<double>, 1>;
// clang-format on

}  // namespace detail

/// The four policies. The correction follows the reconstruction's order, and the integrator is SspRk3, unless named.
/// Policies with parameters go in by value: `Scheme{Weno<5>{1e-6}, Vfv{0.5, 0.5}}`.
template <Reconstruction R, detail::FluxOnLanes F, Correction C = detail::MatchingCorrection<R>, Integrator I = SspRk3>
struct Scheme {
  R reconstruction{};
  F flux{};
  C correction{};
  I integrator{};

  /// The design order in space.
  static constexpr int order = std::min<int>(R::order, C::order);
};

template <class R, class F>
Scheme(R, F) -> Scheme<R, F>;
template <class R, class F, class C>
Scheme(R, F, C) -> Scheme<R, F, C>;
template <class R, class F, class C, class I>
Scheme(R, F, C, I) -> Scheme<R, F, C, I>;

namespace detail {

template <class S>
inline constexpr bool is_scheme = false;
template <class... Policies>
inline constexpr bool is_scheme<Scheme<Policies...>> = true;

template <class S>
concept StaticScheme = is_scheme<S>;

template <int Order>
struct ReconstructionOfOrder {
  using type = Weno<Order>;
};
template <>
struct ReconstructionOfOrder<1> {
  using type = PiecewiseConstant;
};
template <>
struct ReconstructionOfOrder<2> {
  using type = Minmod;
};

/// What a solver needs to know of its scheme at run time.
struct SchemeInfo {
  std::string name;       ///< as "ldcu order 5"
  std::string signature;  ///< the name, with all else that can be told of the policies
  double cfl = 0.45;
  int registers = 0;
};

/// By value, so that a `parameters()` that is not const counts too.
template <class Policy>
std::string parameter_text(Policy policy) {
  if constexpr (requires { policy.parameters(); }) {
    return message(" (", exact_list(policy.parameters()), ')');
  } else {
    return "";
  }
}

/// Its order, then its name and its parameters if it has them.
template <class Policy>
std::string policy_text(const Policy& policy, const std::string& order) {
  if constexpr (requires { policy.name; }) {
    return message(order, ' ', policy.name, parameter_text(policy));
  } else {
    return order + parameter_text(policy);
  }
}

template <class R, class F, class C, class I>
SchemeInfo describe(const Scheme<R, F, C, I>& scheme) {
  SchemeInfo info;
  std::string flux = "custom flux";
  if constexpr (requires { scheme.flux.name; }) {
    flux = scheme.flux.name;
  }
  if constexpr (requires { scheme.flux.cfl; }) {
    info.cfl = scheme.flux.cfl;
  }
  info.name = message(flux, " order ", scheme.order);
  info.signature = flux + parameter_text(scheme.flux);
  info.signature += "; reconstruction " + policy_text(scheme.reconstruction, message(int{R::order}));
  info.signature += "; correction " + policy_text(scheme.correction, message(int{C::order}));
  info.signature += "; integrator " + policy_text(scheme.integrator, message(int{I::order}, '/', int{I::stages}));
  info.registers = I::registers;
  return info;
}

}  // namespace detail

/// The paper's scheme of an order: piecewise constant at 1, minmod at 2, and A-WENO at odd orders from 3.
template <detail::FluxOnLanes F, int Order>
using SchemeOfOrder = Scheme<typename detail::ReconstructionOfOrder<Order>::type, F>;

}  // namespace cesaro
