#pragma once

#include <string>

#include <cesaro/operator/solver.hpp>

#include "schemes.hpp"
#include "support.hpp"

/// Calls `check(scheme, order)` for each of the 18.
template <int Dim = 2, class Check>
void for_each_scheme(const Check& check) {
  for (const std::string& flux : cesaro::paper_fluxes()) {
    for (const int order : cesaro::paper_orders) {
      CAPTURE(flux, order);
      check(cesaro::paper_scheme<double, Dim>(flux, order), order);
    }
  }
}

/// The mean of each conserved variable.
template <class View>
std::vector<double> means(const View& field) {
  std::vector<double> means(View::variables);
  for (int variable = 0; variable < View::variables; ++variable) {
    means[variable] = static_cast<double>(field[variable].template cast<long double>().mean());
  }
  return means;
}
