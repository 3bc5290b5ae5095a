#pragma once

// Where a run is known to be at risk of a wrong answer, though it can go on. Each caution is one line that says what is
// at risk and what helps. Its text never changes once it is raised, so equal lines are the same caution.

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/core/detail/names.hpp>
#include <cesaro/engine/cautions/caution_facts.hpp>
#include <cesaro/engine/cautions/flow_variation.hpp>
#include <cesaro/engine/cautions/jump_indicators.hpp>
#include <cesaro/operator/detail/scheme_info.hpp>
#include <cesaro/operator/detail/stable_limits.hpp>

namespace cesaro::detail {

/// Raises the cautions of one solver.
class CautionMonitor {
 public:
  CautionMonitor() = default;

  [[gnu::cold]] CautionMonitor(const SchemeInfo& scheme, const StartFacts& start)
      : name_{scheme.name},
        flux_{scheme.flux},
        order_{scheme.order},
        moves_contacts_{scheme.order >= 3 && !scheme.interpolation.is_primitive &&
                        !scheme.interpolation.is_stencil_flux},
        sensor_threshold_{scheme.interpolation.hybrid && !start.is_viscous ? scheme.interpolation.hybrid->threshold
                                                                           : std::nullopt},
        start_{start},
        cautions_{start.problem_cautions} {
    if (start.stable.amplifies_waves) {
      raise(name_, ": the reconstruction and the correction amplify some waves, so errors grow at any step and with ",
            "any integrator. The value on each side of a face must lean towards the cells on that side");
    } else if (is_always_unstable()) {
      raise(name_, ": this integrator is unstable with this order at any step, so errors grow slowly but without ",
            "bound. Take ", term::ssprk3);
    }
    if (scheme.interpolation.measured_order < scheme.interpolation.reconstruction_order - 0.75) {
      raise(name_, ": the reconstruction states order ", scheme.interpolation.reconstruction_order, " but has order ",
            std::lround(scheme.interpolation.measured_order),
            ". It must interpolate point values, and not reconstruct from cell averages");
    }
    const auto is_far = [](double ratio) { return ratio < 1e-4 || ratio > 1e8; };
    if (is_far(start.greatest.density / start.reference.density) ||
        is_far(start.greatest.pressure / start.reference.pressure)) {
      raise("the data are far from the reference density and pressure, to which WENO's epsilon and VFV's viscosities ",
            "are relative, so shocks may ring. Give ", term::reference_of, ' ', start.greatest.density, ',',
            start.greatest.pressure);
    }
    if (start.free_inlet) {
      raise("gas enters below the speed of sound through the free ", side_names[*start.free_inlet], " side, while the ",
            "opposite side holds a state, so disturbances can grow without bound. Give the side where it enters ",
            term::inflow);
    }
    if (const std::optional<int> side = start.atmosphere.free_side) {
      raise(
          "the ", side_names[*side], " side is free, and so cannot carry the pressure of an atmosphere under gravity: ",
          "gas pours through it. Give that side ", term::inflow, ", which holds its first state, or ", term::slip_wall);
    }
  }

  /// Looking costs about a tenth of a first-order stage, so it is done now and then.
  [[nodiscard]] bool wants_jump_indicators(Index steps) const {
    return (moves_contacts_ || flux_.is_fieldwise || flux_.has_carbuncle) && steps % 32 == 0;
  }

  [[nodiscard]] bool is_too_long_for_upwinding(const StepFacts& step) const {
    return step.courant > 1.005 * start_.stable.courant;
  }

  [[nodiscard]] const StableLimits& stable_limits() const { return start_.stable; }

  [[gnu::noinline]] void see(const StepFacts& step) {
    const StableLimits& stable = start_.stable;
    if (stable.hybrid && step.central > 1.005 * stable.hybrid->central && !is_always_unstable()) {
      find(too_long_for_central_flux, step.cfl * stable.hybrid->central / step.central);
    }
    if (step.is_upwind && is_too_long_for_upwinding(step) && !is_always_unstable()) {
      find(too_long_for_waves, 1);
    }
    // The diffusion of a flux that states one includes its upwinding.
    const double upwinding = step.flux_diffusion > 0 ? 4 * step.flux_diffusion : stable.upwind_damping * step.courant;
    const double flux_damping = step.is_upwind ? upwinding : 0;
    const double gas_damping = stable.viscous_damping * step.viscous_diffusion + step.source;
    if (step.is_fixed && gas_damping + step.flux_diffusion > 0 && flux_damping + gas_damping > 1.005 * stable.damping) {
      find(too_long_for_viscosity, 1);
    }
    if (step.is_fixed && stable.hybrid &&
        stable.hybrid->central_damping * step.central_damping + gas_damping > 1.005 * stable.damping &&
        gas_damping <= stable.damping) {
      find(too_long_for_central_damping, 1);
    }
    if (!step.is_fixed && step.viscous_slowdown() > 100 && step.steps_left > 1e4) {
      find(viscous_step, step.steps_left);
    }
    if (step.ratio < 0.01 && step.flux_diffusion > 0 && step.viscous_slowdown() < 1) {
      find(collapsing, 1);
    }
  }

  /// The run is to go on to this time.
  void see_end_time(double time) {
    if (const double drift = start_.atmosphere.drift.by(time); drift > 1e-3) {
      find(drifting, drift);
    }
  }

  /// Density ratios up to 4 showed no growth. LCDCU held up to CFL·√ratio = 6.3, and failed from 7.8.
  void see(const JumpIndicators& jump_indicators, double cfl) {
    if (moves_contacts_ && jump_indicators.resting_contact > 4.5) {
      find(resting_contact, 1);
    }
    if (flux_.is_fieldwise && cfl * std::sqrt(jump_indicators.contact) > 5) {
      find(heavy_contact, jump_indicators.contact);
    }
    if (flux_.has_carbuncle && jump_indicators.has_aligned_shock) {
      find(aligned_shock, 1);
    }
  }

  /// Looking takes a pass over the field, so it is done now and then. A viscous flow is left to the check of its
  /// resolution.
  [[nodiscard]] bool wants_variation(Index steps) const { return sensor_threshold_ && steps % 32 == 0; }

  /// A sheet as weak as the sensor's threshold overshoots by 9%. The bound of five times the threshold assumes that the
  /// ripples keep their size as the jump grows. Variations under 1e-5 may be the rounding of single precision.
  void see(const FlowVariation& variation) {
    const double jump = variation.weakest_jump(1e-5);
    if (jump < 5 * sensor_threshold_.value_or(0)) {
      find(faint_jump, FourthDifferenceSensor{}.parameters()[0] * jump);
    }
  }

  /// The cautions that stay, whatever steps follow.
  [[nodiscard]] const std::vector<std::string>& raised() const { return cautions_; }

  [[nodiscard, gnu::cold]] std::vector<std::string> all(const GuardCounts& counts) const {
    std::vector<std::string> cautions = cautions_;
    // A few repaired cells at the foot of a strong shock, where no scheme has its order, cost no accuracy. An initial
    // jump needs more in its first steps, so a shorter run is judged as if it had 10.
    if (order_ > 1 && counts.repaired_share > 0.02 * static_cast<double>(std::max(counts.steps, Index{10}))) {
      cautions.push_back(
          message(name_, ": the guards repaired over 2% of the cells in an average step, and in those ",
                  "the order is down to 1. A lower ", term::order, " needs them less",
                  moves_contacts_ ? message(", and in very cold gas so does ", term::primitive_variables) : ""));
    }
    if (counts.redoing_shortens && counts.redone_steps >= 10 && 4 * counts.redone_steps > counts.steps) {
      cautions.push_back(message(name_, ": over a quarter of the steps failed, and were redone with limited fluxes at ",
                                 "a shorter length. With ", term::ssprk3, " and the default CFL number, such steps ",
                                 "are repaired in place"));
    }
    return cautions;
  }

  /// What a checkpoint holds. What was raised before the start is raised again by the constructor.
  [[nodiscard]] const std::vector<double>& findings() const { return findings_; }

  void restore(const std::vector<double>& findings) {
    for (std::size_t k = 0; k + 1 < findings.size(); k += 2) {
      find(static_cast<Finding>(static_cast<int>(findings[k])), findings[k + 1]);
    }
  }

 private:
  /// Checkpoints hold these numbers.
  enum Finding {
    too_long_for_waves,
    too_long_for_viscosity,
    collapsing,
    resting_contact,
    heavy_contact,
    aligned_shock,
    viscous_step,
    drifting,
    too_long_for_central_flux,
    too_long_for_central_damping,
    faint_jump
  };

  [[nodiscard]] bool is_always_unstable() const { return start_.stable.courant < StableLimits::least_usable; }

  static double rounded_down(double value) {
    const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
    return std::floor(value / unit) * unit;
  }

  template <class... Parts>
  void raise(const Parts&... parts) {
    cautions_.push_back(message(parts...));
  }

  [[gnu::cold, gnu::noinline]] void find(Finding finding, double size) {
    for (std::size_t k = 0; k < findings_.size(); k += 2) {
      if (findings_[k] == static_cast<int>(finding)) {
        return;
      }
    }
    findings_.insert(findings_.end(), {static_cast<double>(finding), size});
    switch (finding) {
      case too_long_for_waves:
        return raise(name_, ": the step is beyond the stable limit, so errors grow, which the guards may hide. Give ",
                     term::cfl_of, ' ', rounded_down(start_.stable.courant / start_.dimensions), " or less");
      case too_long_for_central_flux:
        return raise(name_, ": the step is beyond the stable limit of the central flux, so errors grow until faces ",
                     "turn rough. Give ", term::cfl_of, ' ', rounded_down(0.95 * size), " or less");
      case too_long_for_central_damping:
        return raise(name_,
                     ": the fixed step is beyond the stable limit of the hybrid's damping, so errors grow until ",
                     "faces turn rough. Give ", term::no_fixed_step);
      case faint_jump:
        return raise(name_,
                     ": the flow has a jump that is too faint for the hybrid's sensor, such as a vortex sheet at a ",
                     "low Mach number, and the central flux overshoots there. Give ", term::sensor_threshold,
                     rounded_down(size), ", or do without the hybrid");
      case too_long_for_viscosity:
        return raise(name_, ": the fixed step is beyond the stable limit of the viscosity or the source, so errors ",
                     "grow, which the guards may hide. Give ", term::no_fixed_step);
      case collapsing:
        return raise(name_, ": the time step is down to under 1/100 of what the waves allowed, and the run may be ",
                     "slow. The flux's own viscosity sets it near vacuum, and ", term::ldcu, " has none");
      case viscous_step:
        return raise(name_, ": the viscosity holds the time step to under 1/100 of what the waves allow, so the run ",
                     "takes about ", rounded_down(size), " more steps. The step goes with the least density times the ",
                     "square of a cell's size, over the viscosity: give fewer ", term::cells, ", or a lower ",
                     term::viscosity);
      case drifting:
        return raise(name_, " cannot hold an atmosphere at rest on this mesh for this long: expect the temperature to ",
                     "drift by ", size < 1 ? message("about ", rounded_down(100 * size), '%') : "its own size",
                     ". Give more ", term::cells, " along gravity",
                     order_ < 5 ? message(", or ", term::order, " 5") : "");
      case resting_contact:
        return raise("a strong contact is nearly at rest, where interpolating the momentum, as the paper does, makes ",
                     "motion and an energy defect out of rounding. Give ", term::primitive_characteristic);
      case heavy_contact:
        return raise(flux_.name(), " is unstable at this step on a contact with a density ratio of ", std::round(size),
                     ", whose densities go wrong. Give ", term::cfl_of, ' ', rounded_down(4.5 / std::sqrt(size)),
                     ", or ", term::ldcu);
      case aligned_shock:
        return raise("a strong shock lies along the grid, where ", flux_.name(), " can grow a false spike, the ",
                     "carbuncle, which inflates the energy defect. Compare with ", term::lcdcu_damped, " or ",
                     term::ldcu);
    }
  }

  std::string name_;
  FluxInfo flux_;
  int order_ = 1;
  bool moves_contacts_ = false;
  std::optional<double> sensor_threshold_;
  StartFacts start_;
  std::vector<double> findings_;  // the kind and the size of each, in the order in which they came
  std::vector<std::string> cautions_;
};

}  // namespace cesaro::detail
