#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

#include <cesaro/core/names.hpp>
#include <cesaro/problems/kelvin_helmholtz.hpp>
#include <cesaro/problems/quadrants.hpp>
#include <cesaro/problems/shock_tubes.hpp>
#include <cesaro/problems/smooth.hpp>
#include <cesaro/problems/walled.hpp>

namespace cesaro::problems {

/// Every named problem of `Dim` dimensions, each with its own γ unless one is given.
template <std::floating_point Real = double, int Dim = 2>
std::vector<Problem<Real, Dim>> catalogue(std::optional<std::type_identity_t<Real>> gamma = {}) {
  const auto gas_or = [&](const IdealGas<Real>& own) { return gamma ? IdealGas<Real>{*gamma} : own; };
  const IdealGas<Real> air = gas_or({});
  std::vector<Problem<Real, Dim>> all;
  if constexpr (Dim == 1) {
    all = {sod(air),          lax(air),           one_two_three(air), leblanc(gas_or(leblanc<Real>().gas)),
           shu_osher<Real>(), blast_waves<Real>()};
  } else {
    all = {kelvin_helmholtz<Real>(),
           density_wave<Real>(),
           vortex(air),
           sedov<Real>(),
           implosion<Real>(),
           double_mach(air),
           rayleigh_taylor(gas_or(rayleigh_taylor<Real>().gas))};
    for (int number = 1; number <= std::ssize(detail::quadrant_table); ++number) {
      all.push_back(configuration<Real>(number));
    }
  }
  for (auto& problem : all) {
    problem.gas = gas_or(problem.gas);
  }
  return all;
}

/// The problem of a name, in any letter case.
template <std::floating_point Real = double>
std::variant<Problem<Real, 1>, Problem<Real, 2>> find(std::string_view name,
                                                      std::optional<std::type_identity_t<Real>> gamma = {}) {
  std::vector<std::variant<Problem<Real, 1>, Problem<Real, 2>>> all;
  std::vector<std::string> names;
  const auto add = [&](const auto& problems) {
    for (const auto& problem : problems) {
      all.emplace_back(problem);
      names.push_back(problem.name);
    }
  };
  add(catalogue<Real, 2>(gamma));
  add(catalogue<Real, 1>(gamma));
  return all[detail::find_name("problem", name, names)];
}

}  // namespace cesaro::problems
