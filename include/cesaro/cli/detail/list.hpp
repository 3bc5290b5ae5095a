#pragma once

#include <iomanip>
#include <ostream>
#include <string>
#include <vector>

#include <cesaro/cli/detail/options.hpp>
#include <cesaro/cli/detail/registry.hpp>

namespace cesaro::detail {

/// A problem as it is without any flag.
struct ProblemEntry {
  int dimension;
  std::size_t position;  ///< among the factories of that dimension
  std::string name;
  std::string reference;
  double t_end;
  ParameterValues values;
};

inline std::vector<ProblemEntry> problem_entries(const Registry& registry) {
  std::vector<ProblemEntry> entries;
  for_each_dimension([&]<int Dim>() {
    const ProblemFactories<Dim>& factories = registry.problems.in<Dim>();
    for (std::size_t k = 0; k < factories.size(); ++k) {
      ParameterValues values;
      const Problem<double, Dim> problem = make_problem(factories[k], values);
      entries.push_back({Dim, k, lower_case(problem.name), problem.reference, problem.t_end, values});
    }
  });
  return entries;
}

inline void list_registry(const Registry& registry, std::ostream& out) {
  int dimension = 0;
  for (const ProblemEntry& entry : problem_entries(registry)) {
    if (entry.dimension != dimension) {
      dimension = entry.dimension;
      out << "Problems in " << dimension << "-D:\n";
    }
    out << "  " << std::left << std::setw(19) << entry.name + ' ' << "T = " << std::setw(7) << message(entry.t_end, ' ')
        << entry.reference;
    for (const auto& [name, value] : entry.values.asked) {
      out << "; --set " << name << '=' << value;
    }
    out << (entry.values.is_random ? "; takes --draws\n" : "\n");
  }
  const auto orders_text = [](const std::vector<int>& orders) {
    std::string text;
    for (const int order : orders) {
      text += message(' ', order);
    }
    return text;
  };
  const std::vector<int>& common = registry.flux(registry.flux_of_run).orders;
  out << "Fluxes: " << joined(registry.flux_names(), " ") << "\nOrders:" << orders_text(common) << '\n';
  for (const RegisteredFlux& flux : registry.fluxes) {
    out << (flux.orders == common ? "" : "Orders of " + flux.name + ':' + orders_text(flux.orders) + '\n');
  }
  out << "Variables: " << joined(variables_names(), " ") << "\nIntegrators: " << joined(integrator_names(), " ")
      << "\nBoundaries: " << joined(boundary_names(), " ") << '\n';
}

}  // namespace cesaro::detail
