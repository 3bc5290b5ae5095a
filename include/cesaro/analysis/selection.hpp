#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <vector>

#include <cesaro/analysis/cesaro_average.hpp>
#include <cesaro/analysis/norms.hpp>
#include <cesaro/euler/observation.hpp>

namespace cesaro {

/// The integrals by which a limit is selected.
template <std::floating_point Real = double>
struct SelectionIntegrals {
  Real entropy = 0;        ///< 𝒮 = ∫S̃
  Real total_energy = 0;   ///< ℰ₁ = ∫Ẽ
  Real mean_energy = 0;    ///< ℰ₂ = ∫E(ρ̃, m̃, S̃)
  Real energy_defect = 0;  ///< 𝒟 = ∫|Ẽ − E(ρ̃, m̃, S̃)|
  Real bregman = 0;        ///< 𝒥 = ℰ₂ − θ̄𝒮
};

/// The five integrals at each time that it is shown, and their time averages. The first time is taken as the start,
/// which sets θ̄. It keeps no fields.
template <std::floating_point Real = double>
class SelectionHistory {
 public:
  /// Adds the integrals of the average of a sample's members.
  template <int Dim>
  void operator()(const Sample<Real, Dim>& sample) {
    using Moments = detail::Moments<V, Dim>;
    detail::require(!sample.members.empty(), "the sample has no members");
    for (const auto& member : sample.members) {
      detail::require_on_grid(member, sample.grid);
    }
    record(sample.time, sample.grid, sample.gas, [&](Index row, Index column) {
      const auto member = [&](Index k) {
        return Moments::of(sample.gas, detail::load_state<V>(sample.members[k], row, column));
      };
      Moments mean = member(0);
      for (Index k = 1; k < std::ssize(sample.members); ++k) {
        mean.include(member(k), k + 1);
      }
      return mean;
    });
  }

  /// Takes the integrals from an average that is already formed.
  template <int Dim>
  void add(Real time, const CesaroAverage<Real, Dim>& average) {
    detail::require(average.count() > 0, "the average has no members");
    record(time, average.grid(), average.gas(),
           [&](Index row, Index column) { return moments_at(average, row, column); });
  }

  /// The times of the samples so far.
  [[nodiscard]] const std::vector<Real>& times() const { return times_; }

  /// The integrals at `times()[sample]`.
  [[nodiscard]] SelectionIntegrals<Real> at(std::size_t sample) const {
    detail::require(sample < times_.size(), "the history has no sample ", sample);
    return with_bregman([&](std::size_t k) { return series_[k][sample]; });
  }

  /// θ̄ = (γ − 1)∫E₀/∫ρ₀, the temperature of the equilibrium.
  [[nodiscard]] Real theta() const { return theta_; }

  /// The averages over time, by the trapezoidal rule over the samples.
  [[nodiscard]] SelectionIntegrals<Real> time_average() const {
    if (times_.size() < 2) {
      return at(0);
    }
    return with_bregman([&](std::size_t k) {
      Real sum = 0;
      for (std::size_t i = 1; i < times_.size(); ++i) {
        sum += (times_[i] - times_[i - 1]) * (series_[k][i - 1] + series_[k][i]) / 2;
      }
      return sum / (times_.back() - times_.front());
    });
  }

  /// Saves or restores all that it holds; see Archive.
  void checkpoint(Archive auto archive) {
    constexpr std::array names{"entropy", "total_energy", "mean_energy", "energy_defect"};
    archive.value("theta", theta_);
    archive.values("time", times_);
    for (std::size_t k = 0; k < series_.size(); ++k) {
      archive.values(names[k], series_[k]);
    }
  }

 private:
  using V = Lanes<Real>;

  template <int Dim, std::invocable<Index, Index> MeanAt>
  void record(Real time, const Grid<Real, Dim>& grid, const IdealGas<Real>& gas, const MeanAt& mean_at) {
    detail::require(std::isfinite(time) && (times_.empty() || time > times_.back()),
                    "sample times must be finite and must increase, which ", time, " does not");
    const auto sums = detail::integrate<5, V>(grid, [&](Index row, Index column) {
      const auto mean = mean_at(row, column);
      // An entropy that is not finite is refused below, and xsimd's exp must not be given a NaN.
      const V mean_energy = detail::all_lanes(detail::is_finite(mean.entropy)) ? mean.mean_energy(gas) : V(0);
      return std::array{mean.entropy, mean.state.energy, mean_energy, abs(mean.state.energy - mean_energy),
                        mean.state.density};
    });
    detail::require(std::isfinite(sums[0]), "at time ", time,
                    ", a member has a cell without positive density and pressure");
    if (times_.empty()) {
      theta_ = (gas.gamma() - 1) * sums[1] / sums[4];
    }
    times_.push_back(time);
    for (std::size_t k = 0; k < series_.size(); ++k) {
      series_[k].push_back(sums[k]);
    }
  }

  template <std::invocable<std::size_t> Value>
  [[nodiscard]] SelectionIntegrals<Real> with_bregman(const Value& value) const {
    return {value(0), value(1), value(2), value(3), value(2) - theta_ * value(0)};
  }

  std::vector<Real> times_;
  std::array<std::vector<Real>, 4> series_;
  Real theta_ = std::numeric_limits<Real>::quiet_NaN();
};

/// The candidate that each criterion selects. A tie goes to the first. In a study of the isentropic gas, (i) is the
/// least energy and (iv) the least action.
struct Selection {
  std::size_t greatest_entropy;  ///< (i)
  std::size_t least_defect;      ///< (ii)
  std::size_t greatest_defect;   ///< (iii)
  std::size_t least_bregman;     ///< (iv)
};

/// Applies the four criteria to time averages, one for each candidate.
template <std::floating_point Real>
Selection select_limit(const std::vector<SelectionIntegrals<Real>>& candidates) {
  using Integrals = SelectionIntegrals<Real>;
  detail::require(!candidates.empty(), "there is no candidate to select from");
  const auto least = [&](Real Integrals::*value, Real sign) {
    const auto is_less = [&](const Integrals& a, const Integrals& b) { return sign * a.*value < sign * b.*value; };
    return static_cast<std::size_t>(std::min_element(candidates.begin(), candidates.end(), is_less) -
                                    candidates.begin());
  };
  return {least(&Integrals::entropy, -1), least(&Integrals::energy_defect, 1), least(&Integrals::energy_defect, -1),
          least(&Integrals::bregman, 1)};
}

}  // namespace cesaro
