#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/io/attributes.hpp>
#include <cesaro/study/detail/measure/resolution.hpp>

namespace cesaro::detail {

/// The budget from the start of a run to its end. That of the isentropic gas is in energy, which it loses, and its two
/// parts then stand in the places of the entropy's.
struct BudgetTotals {
  double viscosity = 0;
  double dissipated_energy = 0;  ///< ∫∫τ:∇u
  double physical_entropy = 0;   ///< what stress and heat conduction produce
  double numerical_entropy = 0;  ///< the rest of the rise in ∫S; NaN if inviscid, or if entropy crosses the boundary

  /// From the attributes of a run's solution, which `number(name)` gives if they are there.
  static BudgetTotals read(const std::function<std::optional<double>(const std::string&)>& number) {
    constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
    const bool is_measured = number("dissipated_energy").has_value();
    return {is_measured ? number("viscosity").value_or(0) : 0, number("dissipated_energy").value_or(0),
            number("physical_entropy").value_or(0),
            number("numerical_entropy").value_or(number("numerical_energy").value_or(unknown))};
  }
};

/// Splits the entropy that a viscous run produces into a physical and a numerical part. An inviscid run pays nothing.
class EntropyBudget {
 public:
  explicit EntropyBudget(bool is_isentropic) : is_in_energy_{is_isentropic} {}

  static constexpr const char* unresolved_words = " cells do not resolve the viscosity ";

  template <class S, int Dim>
  void begin(const Solver<S, double, Dim>& solver) {
    if (solver.problem().viscosity && next_step_ == 0) {
      const ViscousIntegrals<double> now = Inside::viscous_integrals(solver);
      resolution_.add(solver, now, 0);
      last_time_ = solver.time();
      first_entropy_ = produced(now) - totals_.physical_entropy - totals_.numerical_entropy;
      next_step_ = solver.steps() + 1;
      last_dissipation_ = now.dissipation;
      last_production_ = production(now);
    }
    totals_.viscosity = solver.problem().viscosity.mu;
    if (!solver.problem().viscosity) {
      totals_.numerical_entropy = std::numeric_limits<double>::quiet_NaN();
    }
  }

  /// The trapezoidal rule, on every step at first, when rough data dissipate fast, and then on ever fewer.
  template <class S, int Dim>
  void see(const Solver<S, double, Dim>& solver) {
    const Problem<double, Dim>& problem = solver.problem();
    if (!problem.viscosity || (solver.steps() < next_step_ && solver.time() < problem.t_end)) {
      return;
    }
    const ViscousIntegrals<double> now = Inside::viscous_integrals(solver);
    resolution_.add(solver, now, solver.time() - last_time_);
    const double half_interval = (solver.time() - last_time_) / 2;
    totals_.dissipated_energy += half_interval * (last_dissipation_ + now.dissipation);
    totals_.physical_entropy += half_interval * (last_production_ + production(now));
    const bool is_closed =
        !problem.source && is_insulated(problem.boundaries) && !(problem.isentropic && is_driven(problem));
    totals_.numerical_entropy = is_closed ? produced(now) - first_entropy_ - totals_.physical_entropy
                                          : std::numeric_limits<double>::quiet_NaN();
    rounding_ = 1e-12 * (problem.isentropic ? now.energy : now.mass + std::abs(now.entropy));
    last_time_ = solver.time();
    last_dissipation_ = now.dissipation;
    last_production_ = production(now);
    next_step_ = solver.steps() + std::clamp(solver.steps() / 16, Index{1}, Index{8});
  }

  [[nodiscard]] const BudgetTotals& totals() const { return totals_; }

  /// The attributes by which a run can go on from its solution file. `checkpoint` uses the same names.
  [[nodiscard]] io::Attributes attributes() const {
    if (totals_.viscosity == 0) {
      return {};
    }
    if (is_in_energy_) {
      return {{"dissipated_energy", totals_.dissipated_energy}, {"numerical_energy", totals_.numerical_entropy}};
    }
    return {{"dissipated_energy", totals_.dissipated_energy},
            {"physical_entropy", totals_.physical_entropy},
            {"numerical_entropy", totals_.numerical_entropy}};
  }

  template <class S, int Dim>
  [[nodiscard]] std::vector<std::string> cautions(const Solver<S, double, Dim>& solver) const {
    const char* sign = sign_of_too_few_cells(solver);
    if (sign == nullptr) {
      return {};
    }
    return {message(solver.grid().cells().text(), unresolved_words, totals_.viscosity, " with ", solver.scheme_name(),
                    ": ", sign, ". Give more ", term::cells,
                    Inside::scheme(solver).order < 5 ? message(", or ", term::order, " 5") : "")};
  }

  void checkpoint(Archive auto archive) {
    archive.value("dissipated_energy", totals_.dissipated_energy);
    archive.value(is_in_energy_ ? "numerical_energy" : "numerical_entropy", totals_.numerical_entropy);
    if (is_in_energy_) {
      totals_.physical_entropy = totals_.dissipated_energy;
    } else {
      archive.value("physical_entropy", totals_.physical_entropy);
    }
    archive.value("first_entropy", first_entropy_);
    archive.value("last_time", last_time_);
    archive.value("last_dissipation", last_dissipation_);
    archive.value("last_production", last_production_);
    archive.value("rounding", rounding_);
    archive.value("next_step", next_step_);
    if (!lacks(archive, "resolution")) {
      resolution_.checkpoint(archive.part("resolution"));
    }
  }

 private:
  /// Why the viscosity is not resolved, or null if it is.
  template <class S, int Dim>
  [[nodiscard]] const char* sign_of_too_few_cells(const Solver<S, double, Dim>& solver) const {
    if (solver.problem().gravity != Point<double, Dim>{} && resolution_.is_nearly_at_rest()) {
      return nullptr;
    }
    if (resolution_.has_rough_gradients(Inside::scheme(solver).order)) {
      return "the gradients that it acts on change from cell to cell";
    }
    const double numerical = totals_.numerical_entropy;
    const bool is_damped = std::abs(numerical) > totals_.physical_entropy / 9 + rounding_ &&
                           resolution_.matters(is_in_energy_ ? numerical : resolution_.heat_of(numerical));
    const char* sign = is_in_energy_ ? "over a tenth of the energy lost is numerical"
                                     : "over a tenth of the entropy produced is numerical";
    return is_damped ? sign : nullptr;
  }

  /// What only rises in a closed domain, and the rate at which the gas's own viscosity and conduction raise it.
  [[nodiscard]] double produced(const FlowIntegrals<>& now) const { return is_in_energy_ ? -now.energy : now.entropy; }
  [[nodiscard]] double production(const FlowIntegrals<>& now) const {
    return is_in_energy_ ? now.dissipation : now.entropy_production;
  }

  /// Whether gravity or a sliding wall works on the gas.
  template <int Dim>
  static bool is_driven(const Problem<double, Dim>& problem) {
    bool has_sliding_wall = false;
    for (int side = 0; side < 2 * Dim; ++side) {
      has_sliding_wall = has_sliding_wall || problem.boundaries[side].wall_velocity != std::array<double, 3>{};
    }
    return has_sliding_wall || problem.gravity != Point<double, Dim>{};
  }

  template <int Dim>
  static bool is_insulated(const Boundaries<double, Dim>& boundaries) {
    bool are_all = true;
    for (int side = 0; side < 2 * Dim; ++side) {
      are_all = are_all && boundaries[side].is_insulated();
    }
    return are_all;
  }

  bool is_in_energy_;
  BudgetTotals totals_;
  Resolution resolution_;
  double first_entropy_ = 0;
  double last_time_ = 0;
  double last_dissipation_ = 0;
  double last_production_ = 0;
  double rounding_ = 0;
  Index next_step_ = 0;
};

}  // namespace cesaro::detail
