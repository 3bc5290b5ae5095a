#pragma once

// What a program offers on its command line.

#include <functional>
#include <string>
#include <tuple>
#include <vector>

#include <cesaro/problems/parameters.hpp>
#include <cesaro/solver/scheme_menu.hpp>

namespace cesaro::detail {

/// One scheme of a flux. The names are empty where the command line gives none.
struct SchemeChoice {
  Index order;
  std::string variables{};
  std::string integrator{};
  bool is_hybrid = false;
};

template <int Dim>
using SchemeMaker = std::function<AnyScheme<double, Dim>(const SchemeChoice&)>;

/// The flux with each of the library's interpolations and integrators.
template <int Dim>
SchemeMaker<Dim> schemes_with_flux(const AnyFlux<double, Dim>& flux) {
  return [flux](const SchemeChoice& choice) {
    AnyInterpolation<double, Dim> interpolation = interpolation_named<double, Dim>(choice.order, choice.variables);
    if (choice.is_hybrid) {
      interpolation.make_hybrid();
    }
    return joined_scheme(interpolation, flux,
                         integrator_named(choice.integrator.empty() ? "ssprk3" : choice.integrator));
  };
}

#ifdef CESARO_DETAIL_COMPILED_CLI
extern template SchemeMaker<1> schemes_with_flux(const AnyFlux<double, 1>&);
extern template SchemeMaker<2> schemes_with_flux(const AnyFlux<double, 2>&);
extern template SchemeMaker<3> schemes_with_flux(const AnyFlux<double, 3>&);
#endif

template <template <int> class Of>
struct PerDimension : std::tuple<Of<1>, Of<2>, Of<3>> {
  template <int Dim>
  [[nodiscard]] Of<Dim>& in() {
    return std::get<Dim - 1>(*this);
  }

  template <int Dim>
  [[nodiscard]] const Of<Dim>& in() const {
    return std::get<Dim - 1>(*this);
  }
};

/// Calls `visit.template operator()<Dim>()` for each dimension, in the order of `list`.
template <class Visit>
void for_each_dimension(const Visit& visit) {
  visit.template operator()<2>();
  visit.template operator()<1>();
  visit.template operator()<3>();
}

struct RegisteredFlux {
  std::string name;
  std::vector<int> orders;
  PerDimension<SchemeMaker> makers{};  ///< empty in a dimension for which it is not written
};

template <int Dim>
using ProblemFactories = std::vector<ProblemFactory<double, Dim>>;

struct Registry {
  std::string name;
  std::string version;
  PerDimension<ProblemFactories> problems{};
  std::vector<RegisteredFlux> fluxes{};
  std::string flux_of_run{};
  std::vector<std::string> fluxes_of_study{};

  [[nodiscard]] std::vector<std::string> flux_names() const {
    std::vector<std::string> names;
    names.reserve(fluxes.size());
    for (const RegisteredFlux& flux : fluxes) {
      names.push_back(flux.name);
    }
    return names;
  }

  [[nodiscard]] const RegisteredFlux& flux(const std::string& given) const {
    return fluxes[find_name("flux", given, flux_names())];
  }
};

}  // namespace cesaro::detail
