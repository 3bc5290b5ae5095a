#pragma once

#include <concepts>
#include <utility>

#include <cesaro/engine/sweep/sweep.hpp>

namespace cesaro {

/// Whether inadmissible face values are replaced by their cells and, in a Solver, failed stages are repaired.
enum class Guards { on, off };

namespace detail {

template <Number V, int Dim>
[[gnu::flatten]] void store_rates(const SweptRow<ScalarOf<V>>& swept, const FieldRef<ScalarOf<V>, Dim>& dudt) {
  for (int variable = 0; variable < variable_count<Dim>; ++variable) {
    const auto plane = plane_of(dudt, variable);
    const auto* rates = swept.rates + variable * variable_pitch<Dim>;
    for (Index i = 0; i < swept.width; i += lane_count<V>) {
      plane.store(swept.row, swept.first_column + i, load<V>(rates + i));
    }
  }
}

}  // namespace detail

/// The right-hand side 𝓛 of dU/dt = 𝓛(U, t), for a host that keeps its own arrays. A TimeStepper can step it.
/// One object serves one caller at a time; separate objects share nothing.
template <Reconstruction R, class F, Correction C = detail::MatchingCorrection<R>, std::floating_point Real = double,
          int Dim = 2>
requires Flux<F, Lanes<Real>, Dim>
class SemiDiscrete {
 public:
  /// The policies, for those that have parameters, and what a Problem may add to the Euler equations.
  struct Options {
    R reconstruction{};          ///< gives the values on the two sides of each face
    F flux{};                    ///< turns those into a two-point flux
    C correction{};              ///< raises the order of the fluxes' differences
    Guards guards = Guards::on;  ///< whether an inadmissible face value gives way to its cell
    Viscosity viscosity{};       ///< none unless set
    Point<Real, Dim> gravity{};  ///< a uniform acceleration
  };

  /// The operator from its parts, for a host that has no Problem.
  SemiDiscrete(const Grid<Real, Dim>& grid, const IdealGas<Real>& gas, const Boundaries<Real, Dim>& boundaries,
               Source<Real, Dim> source = {}, const Options& options = Options{})
      : SemiDiscrete{options, grid, {gas, boundaries, std::move(source), options.viscosity, options.gravity}} {}

  /// Takes the gas, the boundaries, the source, the viscosity, the gravity and the equations of a problem, on a grid of
  /// its domain.
  SemiDiscrete(const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid, const Options& options = Options{})
      : SemiDiscrete{options, grid, detail::physics_of(problem)} {
    detail::require(grid.domain() == problem.domain, "the grid does not cover the problem's domain");
    detail::require(!options.viscosity && options.gravity == Point<Real, Dim>{},
                    "an operator that is made from a problem takes its viscosity and gravity from there");
  }

  /// The grid that the fields must be on.
  [[nodiscard]] const Grid<Real, Dim>& grid() const { return grid_; }

  /// The gas whose equations it discretises.
  [[nodiscard]] const IdealGas<Real>& gas() const { return sweep_.setting().physics.gas; }

  /// Writes 𝓛(u, time) to `dudt`, which must not share cells with `u`. The cells of `u` must be admissible.
  void operator()(const FieldView<Real, Dim>& u, const FieldRef<Real, Dim>& dudt, Real time = 0) {
    detail::require_on_grid(u, grid_);
    detail::require_on_grid(dudt, grid_);
    for (int read = 0; read < variable_count<Dim>; ++read) {
      for (int written = 0; written < variable_count<Dim>; ++written) {
        detail::require(u[read].data() != dudt[written].data(), "the operator cannot work in place: dudt overlaps u");
      }
    }
    const auto store = [&](const detail::SweptRow<Real>& row) { detail::store_rates<Lanes<Real>, Dim>(row, dudt); };
    sweep_({sweep_.kernels(), u, time, store, {dudt, dudt}});
    if (const std::optional<detail::Isentrope<Real>>& isentrope = sweep_.setting().isentrope) {
      detail::for_each_lanes(grid_, [&](Index row, Index column) {
        const auto flow = gas().primitive(detail::load_state<Lanes<Real>>(u, row, column));
        const auto rates = detail::load_state<Lanes<Real>>(dudt, row, column);
        plane_of(dudt, Dim + 1).store(row, column, isentrope->energy_rate(flow, rates));
      });
    }
  }

  /// For an isentropic problem, sets the energy of `u` from its density and momentum, with the K of the first field
  /// that the operator was shown. A host's own integrator calls it after each stage: the operator's rate of the energy
  /// keeps the gas isentropic only to within the error in time. For any other problem it does nothing.
  void keep_isentropic(const FieldRef<Real, Dim>& u) {
    if (sweep_.setting().physics.is_isentropic) {
      detail::require_on_grid(u, grid_);
      sweep_.start(u, 0);
      const detail::Isentrope<Real> isentrope = sweep_.setting().isentrope.value();
      detail::for_each_lanes(grid_, [&](Index row, Index column) {
        plane_of(u, Dim + 1).store(row, column, isentrope(detail::load_state<Lanes<Real>>(u, row, column)).energy);
      });
    }
  }

 private:
  SemiDiscrete(const Options& options, const Grid<Real, Dim>& grid, const detail::Physics<Real, Dim>& physics)
      : grid_{grid},
        sweep_{grid, physics,
               detail::fused_kernels<Lanes<Real>, Dim>(options.reconstruction, options.flux, options.correction),
               options.guards == Guards::on} {}

  Grid<Real, Dim> grid_;
  detail::Sweep<Lanes<Real>, Dim> sweep_;
};

}  // namespace cesaro
