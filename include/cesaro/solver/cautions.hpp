#pragma once

// Where a run is known to be at risk of a wrong answer, though it can go on. Each caution is one line that says what is
// at risk and what helps. Its text never changes once it is raised, so equal lines are the same caution.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <cesaro/core/archive.hpp>
#include <cesaro/problems/problem.hpp>
#include <cesaro/solver/contrasts.hpp>
#include <cesaro/solver/scheme_info.hpp>

namespace cesaro::detail {

/// Adds those of `more` that are not there yet.
inline void add_cautions(std::vector<std::string>& cautions, const std::vector<std::string>& more) {
  for (const std::string& caution : more) {
    if (std::find(cautions.begin(), cautions.end(), caution) == cautions.end()) {
      cautions.push_back(caution);
    }
  }
}

/// What is known of a step before it is taken.
struct StepFacts {
  double courant;       ///< Δt Σ_axes (|u| + c)/Δx
  double cfl;           ///< Δt max_axes (|u| + c)/Δx
  double other_limits;  ///< Δt over the longest that is stable with the viscosities and the source
  double ratio;         ///< see Solver::step_ratio
};

/// What is known of a run before it starts.
struct StartFacts {
  int dimensions = 2;
  double stable_courant = 1;
  Reference reference{};
  Reference greatest{};  ///< the greatest initial density and pressure
  std::vector<std::string> of_problem{};
};

/// The problem's own, and those of its walls.
template <std::floating_point Real, int Dim>
std::vector<std::string> cautions_of(const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid, int order) {
  std::vector<std::string> cautions = problem.cautions ? problem.cautions(grid) : std::vector<std::string>{};
  for (int side = 0; side < 2 * Dim; ++side) {
    if (problem.boundaries[side].is_no_slip && !problem.viscosity) {
      add_cautions(cautions, {"a no-slip wall has no viscosity to act by, so any boundary layer is numerical. Give "
                              "--viscosity, or --boundary wall"});
    }
    if (problem.boundaries[side].is_wall && problem.gravity[side / 2] != 0 && order == 1) {
      add_cautions(
          cautions,
          {"a scheme of order 1 cannot hold an atmosphere at rest under gravity, so it drifts. Give a higher --order"});
    }
  }
  return cautions;
}

/// Watches one solver.
class Watch {
 public:
  Watch() = default;

  Watch(const SchemeInfo& scheme, const StartFacts& start)
      : name_{scheme.name},
        flux_{scheme.flux},
        order_{scheme.order},
        moves_contacts_{scheme.order >= 3 && !scheme.interpolation.is_primitive},
        start_{start},
        cautions_{start.of_problem} {
    if (is_always_unstable()) {
      raise(name_, ": this integrator is unstable with this order at any step, so errors grow slowly but without ",
            "bound. Take --integrator ssprk3");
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
            "are relative, so shocks may ring. Give --reference ", start.greatest.density, ',',
            start.greatest.pressure);
    }
  }

  /// Looking costs about a tenth of a first-order stage, so it is done now and then.
  [[nodiscard]] bool wants_contrasts(Index steps) const {
    return (moves_contacts_ || flux_.is_fieldwise || flux_.has_carbuncle) && steps % 32 == 0;
  }

  void see(const StepFacts& step) {
    if (step.courant > 1.005 * start_.stable_courant && !is_always_unstable()) {
      find(too_long_for_waves, 1);
    }
    if (step.other_limits > 1) {
      find(too_long_for_viscosity, 1);
    }
    if (step.ratio < 0.01) {
      find(collapsing, 1);
    }
  }

  /// Density ratios up to 4 showed no growth. LCDCU held up to CFL·√ratio = 6.3, and failed from 7.8.
  void see(const Contrasts& contrasts, double cfl) {
    if (moves_contacts_ && contrasts.resting_contact > 4.5) {
      find(resting_contact, 1);
    }
    if (flux_.is_fieldwise && cfl * std::sqrt(contrasts.contact) > 5) {
      find(heavy_contact, contrasts.contact);
    }
    if (flux_.has_carbuncle && contrasts.has_aligned_shock) {
      find(aligned_shock, 1);
    }
  }

  /// Those that stay, whatever steps follow.
  [[nodiscard]] const std::vector<std::string>& raised() const { return cautions_; }

  [[nodiscard]] std::vector<std::string> all(Index steps, Index limited_steps) const {
    std::vector<std::string> cautions = cautions_;
    if (order_ > 1 && limited_steps >= 10 && 4 * limited_steps > steps) {
      cautions.push_back(message(name_, ": the guards limited over a quarter of the steps, so near vacuum or strong ",
                                 "shocks the order is down to 1. A lower --order or --cfl needs them less"));
    }
    return cautions;
  }

  /// What was raised before the start is raised again by the constructor.
  void checkpoint(Archive auto& archive) {
    std::vector<double> findings = findings_;
    if (!lacks(archive, "findings")) {
      archive.values("findings", findings);
    }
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
    aligned_shock
  };

  [[nodiscard]] bool is_always_unstable() const { return start_.stable_courant < 0.1; }

  static double rounded_down(double value) {
    const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
    return std::floor(value / unit) * unit;
  }

  template <class... Parts>
  void raise(const Parts&... parts) {
    cautions_.push_back(message(parts...));
  }

  [[gnu::noinline]] void find(Finding finding, double size) {
    for (std::size_t k = 0; k < findings_.size(); k += 2) {
      if (findings_[k] == static_cast<int>(finding)) {
        return;
      }
    }
    findings_.insert(findings_.end(), {static_cast<double>(finding), size});
    switch (finding) {
      case too_long_for_waves:
        return raise(name_, ": the step is beyond the stable limit, so errors grow, which the guards may hide. Give ",
                     "--cfl ", rounded_down(start_.stable_courant / start_.dimensions), " or less");
      case too_long_for_viscosity:
        return raise(name_, ": the fixed step is beyond the stable limit of the viscosity or the source, so errors ",
                     "grow, which the guards may hide. Give --cfl or --max-dt in place of --dt");
      case collapsing:
        return raise(name_, ": the time step is down to under 1/100 of what the waves allowed, and the run may be ",
                     "slow. It collapses near vacuum, above all with vfv: another --flux helps");
      case resting_contact:
        return raise("a strong contact is nearly at rest, where interpolating the momentum, as the paper does, makes ",
                     "motion and an energy defect out of rounding. Give --variables primitive-characteristic");
      case heavy_contact:
        return raise(flux_.name(), " is unstable at this step on a contact with a density ratio of ", std::round(size),
                     ", whose densities go wrong. Give --cfl ", rounded_down(4.5 / std::sqrt(size)),
                     ", or --flux ldcu");
      case aligned_shock:
        return raise("a strong shock lies along the grid, where ", flux_.name(), " can grow a false spike, the ",
                     "carbuncle, which inflates the energy defect. Compare with --flux lcdcu-damped or --flux ldcu");
    }
  }

  std::string name_;
  FluxInfo flux_;
  int order_ = 1;
  bool moves_contacts_ = false;
  StartFacts start_;
  std::vector<double> findings_;  // the kind and the size of each, in the order in which they came
  std::vector<std::string> cautions_;
};

}  // namespace cesaro::detail
