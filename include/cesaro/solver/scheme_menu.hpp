#pragma once

// Schemes that are put together at run time. Fluxes, interpolations and integrators are compiled once each, so the
// build grows with their sum, and not with their product.

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include <cesaro/core/detail/names.hpp>
#include <cesaro/core/detail/scheme_values.hpp>
#include <cesaro/operator/any_scheme.hpp>

namespace cesaro {

/// The orders of the paper's members.
inline constexpr std::array paper_orders{1, 2, 3, 5, 7, 9};

namespace detail {

template <std::floating_point Real, int Dim>
struct AnyFlux {
  FluxInfo info;
  FluxPiece<Real, Dim> piece;
  RowExtrema<Real, Dim> extrema;

  template <Flux<Lanes<Real>, Dim> F>
  [[gnu::cold]] explicit AnyFlux(const F& flux) : info{flux}, piece{flux}, extrema{row_extrema<Real, Dim>(flux)} {}
};

template <std::floating_point Real, int Dim>
struct AnyInterpolation {
  InterpolationInfo info;
  InterpolationPiece<Real, Dim> piece;

  template <Variables W, Reconstruction<Lanes<Real>> R>
  [[gnu::cold]] static AnyInterpolation of(R reconstruction) {
    return {{WithVariables<R, W>{reconstruction}, MatchingCorrection<R>{}},
            InterpolationPiece<Real, Dim>::template of<W>(reconstruction)};
  }

  /// Only orders from 5 to 10 change.
  [[gnu::cold]] void make_hybrid(SchemeParameters given) {
    const auto add_if_it_fits = [&]<int Order>(const Hybrid<Weno<Order>>& usual) {
      if (central_radius(info.reconstruction_order) == central_radius(Order)) {
        auto part = central_part(usual);
        part.sensor.configure(given);
        part.sigma = given.value("sigma", part.sigma);
        info.hybrid.emplace(part);
        piece.kernels.make_hybrid(hybrid_kernels<Lanes<Real>, Dim>(part));
      }
    };
    add_if_it_fits(Hybrid<Weno<5>>{});
    add_if_it_fits(Hybrid<Weno<7>>{});
    add_if_it_fits(Hybrid<Weno<9>>{});
  }
};

template <std::floating_point Real, int Dim>
[[gnu::cold]] AnyScheme<Real, Dim> joined_scheme(const AnyInterpolation<Real, Dim>& interpolation,
                                                 const AnyFlux<Real, Dim>& flux, const IntegratorInfo& integrator) {
  return AnyScheme<Real, Dim>{SchemeServices<Real, Dim>::join(
      flux.info, interpolation.info, integrator, joined_kernels(interpolation.piece, flux.piece), flux.extrema)};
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

/// A reconstruction on the variables of that name, or on its own if it is empty.
template <std::floating_point Real, int Dim, Reconstruction<Lanes<Real>> R>
[[gnu::cold]] AnyInterpolation<Real, Dim> interpolation_on(std::string_view variables, R reconstruction) {
  const auto named = [&]<class... W>(W... /*registered*/) {
    const std::size_t chosen =
        find_name("variables", variables.empty() ? VariablesOf<R>::name : variables, variables_names());
    return std::array{AnyInterpolation<Real, Dim>::template of<W, FormulaOf<R>>...}[chosen](formula_of(reconstruction));
  };
  return std::apply(named, RegisteredVariables{});
}

/// Makes an interpolation from its order, the name of its variables, and the parameters.
template <std::floating_point Real, int Dim>
using InterpolationMaker = std::function<AnyInterpolation<Real, Dim>(Index, std::string_view, SchemeParameters)>;

/// Offers these reconstructions, of which the order chooses one.
template <std::floating_point Real, int Dim, Reconstruction<Lanes<Real>>... R>
InterpolationMaker<Real, Dim> interpolations_of(R... reconstructions) {
  return [=](Index order, std::string_view variables, SchemeParameters given) {
    find_order(order, std::array<int, sizeof...(R)>{R::order...});
    std::unique_ptr<AnyInterpolation<Real, Dim>> chosen;  // an optional's assignment would be long to compile
    const auto choose = [&]<class One>(const One& reconstruction) {
      if (One::order == order) {
        chosen.reset(
            new AnyInterpolation<Real, Dim>(interpolation_on<Real, Dim>(variables, configured(reconstruction, given))));
      }
    };
    (choose(reconstructions), ...);
    return *chosen;
  };
}

template <std::floating_point Real, int Dim>
InterpolationMaker<Real, Dim> paper_interpolations() {
  const auto for_paper_orders = []<std::size_t... K>(std::index_sequence<K...> /*positions*/) {
    return interpolations_of<Real, Dim>(typename ReconstructionOfOrder<paper_orders[K]>::type{}...);
  };
  return for_paper_orders(std::make_index_sequence<paper_orders.size()>{});
}

inline std::vector<std::string> integrator_names() {
  return {"ssprk3", "ssprk2", "ssprk104", "rk4", "euler"};
}

/// A template only so that a program which does not call it does not compile the five integrators.
template <std::same_as<IntegratorInfo> Info = IntegratorInfo>
Info integrator_named(std::string_view name) {
  const std::array integrators{Info{SspRk3{}}, Info{SspRk2{}}, Info{SspRk104{}}, Info{ClassicalRk4{}},
                               Info{ForwardEuler{}}};
  return integrators[find_name("integrator", name, integrator_names())];
}

}  // namespace detail
}  // namespace cesaro
