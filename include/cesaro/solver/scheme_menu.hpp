#pragma once

// Schemes that are put together at run time. Fluxes, interpolations and integrators are compiled once each, so the
// build grows with their sum, and not with their product.

#include <array>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include <cesaro/core/detail/names.hpp>
#include <cesaro/solver/any_scheme.hpp>

namespace cesaro {

inline constexpr std::array paper_orders{1, 2, 3, 5, 7, 9};

namespace detail {

template <std::floating_point Real, int Dim>
struct AnyFlux {
  FluxInfo info;
  FluxPiece<Real, Dim> piece;
  RowExtrema<Real, Dim> extrema;

  template <Flux<Lanes<Real>, Dim> F>
  explicit AnyFlux(const F& flux) : info{flux}, piece{flux}, extrema{row_extrema<Real, Dim>(flux)} {}
};

template <std::floating_point Real, int Dim>
struct AnyInterpolation {
  InterpolationInfo info;
  InterpolationPiece<Real, Dim> piece;

  template <int Order, class R = typename ReconstructionOfOrder<Order>::type, Variables W = VariablesOf<R>>
  static AnyInterpolation of() {
    return {{WithVariables<R, W>{}, MatchingCorrection<R>{}}, InterpolationPiece<Real, Dim>::template of<R, W>()};
  }

  /// Below order 5 it stays as it is.
  void make_hybrid() {
    const auto add_if_it_fits = [&]<int L>(const CentralPart<L>& part) {
      if (central_radius(info.reconstruction_order) == L) {
        info.hybrid.emplace(part);
        piece.kernels.make_hybrid(hybrid_kernels<Lanes<Real>, Dim>(part));
      }
    };
    add_if_it_fits(CentralPart<3>{});
    add_if_it_fits(CentralPart<4>{});
    add_if_it_fits(CentralPart<5>{});
  }
};

template <std::floating_point Real, int Dim>
AnyScheme<Real, Dim> joined_scheme(const AnyInterpolation<Real, Dim>& interpolation, const AnyFlux<Real, Dim>& flux,
                                   const IntegratorInfo& integrator) {
  return AnyScheme<Real, Dim>{SchemeParts<Real, Dim>{
      {flux.info, interpolation.info, integrator}, joined_kernels(interpolation.piece, flux.piece), flux.extrema}};
}

template <class Orders>
std::size_t find_order(Index order, const Orders& known) {
  std::vector<std::string> names;
  names.reserve(known.size());
  for (const int choice : known) {
    names.push_back(std::to_string(choice));
  }
  return find_name("order", std::to_string(order), names);
}

using RegisteredVariables =
    std::tuple<CharacteristicVariables, PrimitiveCharacteristicVariables, PrimitiveVariables, ConservedVariables>;

inline std::vector<std::string> variables_names() {
  return std::apply([](auto... registered) { return std::vector<std::string>{registered.name...}; },
                    RegisteredVariables{});
}

template <std::floating_point Real, int Dim, int Order>
AnyInterpolation<Real, Dim> interpolation_on(std::string_view variables) {
  using Any = AnyInterpolation<Real, Dim>;
  using R = typename ReconstructionOfOrder<Order>::type;
  const auto named = [&]<class... W>(W... /*registered*/) {
    return std::array{Any::template of<Order, R, W>...}[find_name("variables", variables, variables_names())]();
  };
  return variables.empty() ? Any::template of<Order>() : std::apply(named, RegisteredVariables{});
}

/// One of the paper's orders, on the variables of that name, or on the paper's if it is empty.
template <std::floating_point Real, int Dim>
AnyInterpolation<Real, Dim> interpolation_named(Index order, std::string_view variables) {
  const auto of_order = [&]<std::size_t... K>(std::index_sequence<K...> /*positions*/) {
    return std::array{interpolation_on<Real, Dim, paper_orders[K]>...}[find_order(order, paper_orders)](variables);
  };
  return of_order(std::make_index_sequence<paper_orders.size()>{});
}

inline std::vector<std::string> integrator_names() {
  return {"ssprk3", "ssprk2", "ssprk104", "rk4", "euler"};
}

inline IntegratorInfo integrator_named(std::string_view name) {
  const std::array integrators{IntegratorInfo{SspRk3{}}, IntegratorInfo{SspRk2{}}, IntegratorInfo{SspRk104{}},
                               IntegratorInfo{ClassicalRk4{}}, IntegratorInfo{ForwardEuler{}}};
  return integrators[find_name("integrator", name, integrator_names())];
}

}  // namespace detail
}  // namespace cesaro
