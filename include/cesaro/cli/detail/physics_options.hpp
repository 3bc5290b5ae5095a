#pragma once

#include <algorithm>
#include <cmath>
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
  bool isentropic = false;

  /// `has_viscosities` says that the members of a study will each get their own.
  template <int Dim>
  void apply_to(Problem<double, Dim>& problem, bool has_viscosities) const {
    if (isentropic && !problem.isentropic && !keeps_exact_solution(problem)) {
      problem.exact = {};
    }
    problem.isentropic = problem.isentropic || isentropic;
    require(!(problem.isentropic && prandtl),
            "--prandtl has no meaning for the isentropic gas, which conducts no heat");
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
  /// A solution of the full equations solves the isentropic ones unless a shock raises its entropy. That is looked for
  /// along the domain's diagonal.
  template <int Dim>
  static bool keeps_exact_solution(const Problem<double, Dim>& problem) {
    constexpr int points = 4096;
    std::vector<double> constants;
    for (int k = 0; k < points && problem.exact; ++k) {
      Point<double, Dim> x;
      for (int axis = 0; axis < Dim; ++axis) {
        x[axis] = problem.domain.lower[axis] + (k + 0.5) / points * problem.domain.length(axis);
      }
      const Primitive<double, Dim> flow = problem.exact(x, problem.t_end);
      constants.push_back(flow.pressure / std::pow(flow.density, problem.gas.gamma()));
    }
    const auto differ = [](double a, double b) { return std::abs(a - b) > 1e-9 * a; };
    return std::adjacent_find(constants.begin(), constants.end(), differ) == constants.end();
  }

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
