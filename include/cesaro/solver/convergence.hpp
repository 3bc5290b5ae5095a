#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include <cesaro/analysis/norms.hpp>
#include <cesaro/operator/solver.hpp>

namespace cesaro {

/// One scheme's errors, mesh by mesh.
struct Convergence {
  std::string scheme;            ///< its name
  std::vector<double> errors{};  ///< of the density at the end time, in L¹
  std::vector<double> rates{};   ///< from each mesh to the next, and so one fewer
};

namespace detail {

template <std::floating_point Real>
struct EndDensity {
  Plane<Real> density;
  double seconds;  ///< of the steps that led to it
};

/// The density at the end time, from steps so short that their error is under 1% of that in space, or is rounding.
/// `watch` is shown the solver after each step.
template <std::floating_point Real, int Dim>
EndDensity<Real> without_time_error(
    const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid, const AnyScheme<Real, Dim>& scheme,
    const std::function<void(const Solver<AnyScheme<Real, Dim>, Real, Dim>&)>& watch = {}) {
  const int time_order = describe(scheme).integrator.order;
  const Cells<Dim> cells = grid.cells();
  const Field<Real, Dim> exact = exact_field(problem, grid, problem.t_end);
  std::chrono::duration<double> duration{};
  const auto density_after = [&](double steps) {
    Solver solver{problem, grid, scheme, {.dt = static_cast<double>(problem.t_end) / steps}};
    duration = {};
    while (solver.time() < problem.t_end) {
      const auto start = std::chrono::steady_clock::now();
      solver.step_towards(problem.t_end);
      duration += std::chrono::steady_clock::now() - start;
      if (watch) {
        watch(solver);
      }
    }
    return Plane<Real>{solver.state().density()};
  };
  const double rounding = std::numeric_limits<Real>::epsilon() * integral(grid, exact.view().density());

  double steps = std::ceil(problem.t_end / Solver{problem, grid, scheme}.next_dt());
  const double most_steps = std::max(1e6, 100 * steps);
  Plane<Real> coarse = density_after(steps);
  for (double factor = 2;;) {
    steps *= factor;
    Plane<Real> fine = density_after(steps);
    const double error = l1_distance(grid, fine, exact.view().density());
    const double time_error = l1_distance(grid, fine, coarse) / (std::pow(factor, time_order) - 1);
    const double allowed = std::max(0.01 * error, rounding * std::sqrt(steps));
    if (time_error <= allowed) {
      return {fine, duration.count()};
    }
    // Richardson's extrapolation shows the error in space long before the steps are short enough to measure it.
    const Plane<Real> extrapolated = fine + (fine - coarse) / static_cast<Real>(std::pow(factor, time_order) - 1);
    const double in_space = l1_distance(grid, extrapolated, exact.view().density());
    const double at_best = std::max(0.01 * in_space, rounding * std::sqrt(most_steps));
    const double needed = steps * std::pow(time_error / at_best, 1.0 / time_order);
    require(needed <= most_steps, "the order in space of ", scheme.name(), " cannot be measured on ", cells.text(),
            " cells: its integrator, of order ", time_order, ", would need over ", std::llround(most_steps),
            " steps to get its own error under 1%. Take one of higher order, such as ", term::ssprk104,
            ", or a shorter time");
    factor = std::clamp(std::ceil(std::pow(time_error / allowed, 1.0 / time_order)), 2.0, 8.0);
    coarse = std::move(fine);
  }
}

inline double rate_between(double coarse_error, double fine_error, double refinement) {
  return std::log(coarse_error / fine_error) / std::log(refinement);
}

}  // namespace detail

/// Errors and rates of each scheme on a problem with an exact solution, over ever finer meshes. Δt is cut, by
/// Richardson's estimate, until the time error cannot hide the order in space. If that would take over a million
/// steps, it is an InputError.
///
///     measure_convergence(problem, {{16, 16}, {32, 32}}, Scheme<Weno<5>, Ldcu>{}, Scheme<Weno<7>, Ldcu>{})
template <std::floating_point Real, int Dim, detail::UsableScheme<Real, Dim>... Schemes>
std::vector<Convergence> measure_convergence(const Problem<Real, Dim>& problem, const std::vector<Cells<Dim>>& meshes,
                                             const Schemes&... schemes) {
  detail::require_positive(problem.t_end, "the end time");
  for (std::size_t k = 1; k < meshes.size(); ++k) {
    detail::require(meshes[k][0] > meshes[k - 1][0], "each mesh must be finer than the last");
  }
  const auto measure = [&](const AnyScheme<Real, Dim>& scheme) {
    Convergence result{scheme.name()};
    for (std::size_t k = 0; k < meshes.size(); ++k) {
      const Grid grid{problem.domain, meshes[k]};
      const Field<Real, Dim> exact = exact_field(problem, grid, problem.t_end);
      const Plane<Real> density = detail::without_time_error(problem, grid, scheme).density;
      result.errors.push_back(l1_distance(grid, density, exact.view().density()));
      if (k > 0) {
        const double refinement = static_cast<double>(meshes[k][0]) / static_cast<double>(meshes[k - 1][0]);
        result.rates.push_back(detail::rate_between(result.errors[k - 1], result.errors[k], refinement));
      }
    }
    return result;
  };
  return {measure(schemes)...};
}

}  // namespace cesaro
