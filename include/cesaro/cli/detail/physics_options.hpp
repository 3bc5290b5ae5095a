#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <cesaro/problems/problem.hpp>

namespace cesaro::detail {

/// The flags that add to the Euler equations.
struct PhysicsOptions {
  std::optional<double> viscosity;
  std::optional<double> prandtl;
  std::optional<double> sutherland;
  std::vector<double> gravity;

  /// `has_viscosities` says that the members of a study will each get their own.
  template <int Dim>
  void apply_to(Problem<double, Dim>& problem, bool has_viscosities) const {
    Viscosity& own = problem.viscosity;
    own.mu = viscosity.value_or(own.mu);
    own.prandtl = prandtl.value_or(own.prandtl);
    own.sutherland = sutherland ? sutherland : own.sutherland;
    require_valid(own);
    if (!own && !has_viscosities && (prandtl || sutherland)) {
      require(viscosity.has_value(), "--prandtl and --sutherland need a --viscosity");
      add_caution(problem, "--prandtl and --sutherland change nothing at --viscosity 0");
    }
    if (!gravity.empty()) {
      require(gravity.size() == Dim, "--gravity needs ", std::string_view{"GX,GY,GZ"}.substr(0, 3 * Dim - 1), " in ",
              Dim, "-D");
      std::copy(gravity.begin(), gravity.end(), problem.gravity.begin());
      if (problem.source) {
        add_caution(problem,
                    "--gravity adds to the source of " + problem.name + ", and does not replace any gravity in it");
      }
    }
  }

 private:
  template <int Dim>
  static void add_caution(Problem<double, Dim>& problem, const std::string& caution) {
    problem.cautions = [own = problem.cautions, caution](const Grid<double, Dim>& grid) {
      std::vector<std::string> lines = own ? own(grid) : std::vector<std::string>{};
      lines.push_back(caution);
      return lines;
    };
  }
};

}  // namespace cesaro::detail
