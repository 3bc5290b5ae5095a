#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <cesaro/operator/solver.hpp>

namespace cesaro::detail {

/// Judges from the fields, on any domain, whether the mesh resolves what viscosity and conduction act on. Over the run,
/// it compares the gradients of the scheme's stencil with those of a cruder one.
class Resolution {
 public:
  /// `now` stands for the `interval` of time before it.
  template <class S, int Dim>
  void add(const Solver<S, double, Dim>& solver, const ViscousIntegrals<double>& now, double interval) {
    const Grid<double, Dim>& grid = solver.grid();
    double volume = 1;
    double inverse_squares = 0;
    for (int axis = 0; axis < Dim; ++axis) {
      volume *= grid.domain().length(axis);
      inverse_squares += 1 / (grid.spacing(axis) * grid.spacing(axis));
    }
    // Rounding leaves a uniform flow rough. It is drowned by gradients of this relative size from cell to cell.
    constexpr double least_change = 1e-10;
    const double floor = solver.problem().viscosity.mu * volume * inverse_squares * least_change * least_change;
    // Later times count for more, since no mesh resolves the first moments of an initial jump.
    const double weight = interval * solver.time();
    squares_.velocity += weight * (now.squares.velocity + floor);
    squares_.temperature += weight * now.squares.temperature;
    mismatch_.velocity += weight * now.mismatch.velocity;
    mismatch_.temperature += weight * now.mismatch.temperature;

    const double mean_flow_energy = dot(now.momentum, now.momentum) / (2 * now.mass);
    kinetic_energy_ = std::max(kinetic_energy_, now.kinetic_energy - mean_flow_energy);
    internal_energy_ = now.energy - now.kinetic_energy;
    temperature_ = (solver.problem().gas.gamma() - 1) * internal_energy_ / now.mass;
    crossings_ = solver.time() * std::sqrt(solver.problem().gas.gamma() * temperature_ * inverse_squares);
  }

  /// Under gravity, the scheme's own error stirs gas at rest. Currents under about Mach 0.001 are taken for that.
  [[nodiscard]] bool is_nearly_at_rest() const { return kinetic_energy_ < 1e-6 * internal_energy_; }

  /// The bounds, by order, are where the dissipation of Taylor-Green vortices came to be about 5% off. Most of that is
  /// the scheme's damping, which has yet to act in a run so short that sound has not crossed a cell.
  [[nodiscard]] bool has_rough_gradients(int order) const {
    constexpr std::array by_order{3e-3, 1.2e-2, 1e-3, 1e-3, 2.5e-4, 2.5e-4, 7e-5, 7e-5, 4e-5};
    const double bound = by_order[std::clamp<std::size_t>(order, 1, by_order.size()) - 1] * (crossings_ < 1 ? 10 : 1);
    const auto total = [](const GradientSquares<double>& parts) { return parts.velocity + parts.temperature; };
    return mismatch_.velocity > bound * squares_.velocity || total(mismatch_) > bound * total(squares_);
  }

  [[nodiscard]] double heat_of(double entropy) const { return temperature_ * entropy; }

  /// Whether this energy is over 2% of the kinetic energy, so that to lose it changes the flow.
  [[nodiscard]] bool matters(double energy) const { return std::abs(energy) > 0.02 * kinetic_energy_; }

  void checkpoint(Archive auto archive) {
    archive.value("velocity_squares", squares_.velocity);
    archive.value("temperature_squares", squares_.temperature);
    archive.value("velocity_mismatch", mismatch_.velocity);
    archive.value("temperature_mismatch", mismatch_.temperature);
    archive.value("greatest_kinetic_energy", kinetic_energy_);
    archive.value("internal_energy", internal_energy_);
    archive.value("mean_temperature", temperature_);
    archive.value("crossings", crossings_);
  }

 private:
  GradientSquares<double> squares_;
  GradientSquares<double> mismatch_;
  double kinetic_energy_ = 0;  // the greatest so far, in the frame of the mean flow
  double internal_energy_ = 0;
  double temperature_ = 0;
  double crossings_ = 0;  // of a cell, by sound
};

}  // namespace cesaro::detail
