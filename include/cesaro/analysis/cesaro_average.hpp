#pragma once

#include <array>
#include <string>

#include <cesaro/analysis/detail/moments.hpp>
#include <cesaro/core/archive.hpp>
#include <cesaro/core/detail/integrate.hpp>
#include <cesaro/core/field.hpp>

namespace cesaro {

template <std::floating_point Real, int Dim>
class ReynoldsDefect;

/// The means ρ̃_n, m̃_n, Ẽ_n and S̃_n of the members added so far. Read it after each to get every n.
/// S is taken of each member and then averaged, so members must be admissible.
template <std::floating_point Real = double, int Dim = 2>
class CesaroAverage {
 public:
  /// Starts without members.
  CesaroAverage(const Grid<Real, Dim>& grid, const IdealGas<Real>& gas)
      : grid_{grid}, gas_{gas}, mean_{grid}, entropy_{detail::zero_plane(grid)} {}

  /// Takes one more member into the average.
  void add(const FieldView<Real, Dim>& member) {
    detail::require_on_grid(member, grid_);
    ++count_;
    const FieldRef<Real, Dim> mean = mean_;
    const auto entropy = detail::strided<Dim>(entropy_);
    detail::for_each_lanes(grid_, [&](Index row, Index column) {
      auto moments = moments_at(*this, row, column);
      moments.include(Moments::of(gas_, detail::load_state<V>(member, row, column)), count_);
      detail::store_state(mean, row, column, moments.state);
      entropy.store(row, column, moments.entropy);
    });
  }

  /// The number of members so far.
  [[nodiscard]] Index count() const { return count_; }

  /// The grid that all members are on.
  [[nodiscard]] const Grid<Real, Dim>& grid() const { return grid_; }

  /// The gas whose entropy and energy are averaged.
  [[nodiscard]] const IdealGas<Real>& gas() const { return gas_; }

  /// The means of the conserved variables: ρ̃, m̃ and Ẽ.
  [[nodiscard]] FieldView<Real, Dim> mean() const { return mean_; }

  /// The mean of the members' entropies, S̃.
  [[nodiscard]] const Plane<Real>& entropy() const { return entropy_; }

  /// The energy defect 𝔈 = Ẽ − E(ρ̃, m̃, S̃), which is never negative, but for rounding.
  [[nodiscard]] Plane<Real> energy_defect() const {
    require_sound();
    return detail::tabulate(grid_, [&](Index row, Index column) {
      const auto moments = moments_at(*this, row, column);
      return moments.state.energy - moments.mean_energy(gas_);
    });
  }

  /// Saves or restores all that it holds; see Archive.
  void checkpoint(Archive auto archive) {
    detail::added_setting(archive, "gamma", detail::exact_text(gas_.gamma()));
    archive.value("count", count_);
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      archive.plane(variable_names<Dim>()[variable], grid_, mean_.ref()[variable]);
    }
    archive.plane("entropy", grid_, entropy_);
  }

 private:
  using V = Lanes<Real>;
  using Moments = detail::Moments<V, Dim>;

  template <std::floating_point, int>
  friend class ReynoldsDefect;

  void require_sound() const {
    detail::require(count_ > 0, "the average has no members");
    detail::require(entropy_.allFinite(), "a member of the average has a cell without positive density and pressure");
  }

  /// For the library's own use.
  friend Moments moments_at(const CesaroAverage& average, Index row, Index column) {
    return {detail::load_state<V>(average.mean(), row, column),
            detail::strided<Dim>(average.entropy_).template load<V>(row, column)};
  }

  Grid<Real, Dim> grid_;
  IdealGas<Real> gas_;
  Field<Real, Dim> mean_;
  Plane<Real> entropy_;
  Index count_ = 0;
};

/// A Cesàro average that also keeps the mean momentum flux, for the Reynolds defect
/// ℜ = mean(m⊗m/ρ + pI) − (m̃⊗m̃/ρ̃ + p(ρ̃, S̃)I).
template <std::floating_point Real = double, int Dim = 2>
class ReynoldsDefect {
 public:
  /// Starts without members.
  ReynoldsDefect(const Grid<Real, Dim>& grid, const IdealGas<Real>& gas) : average_{grid, gas} {
    for (auto& plane : mean_flux_) {
      plane = detail::zero_plane(grid);
    }
  }

  /// Takes one more member into the defect and its average.
  void add(const FieldView<Real, Dim>& member) {
    average_.add(member);
    const V share(1 / static_cast<Real>(average_.count()));
    detail::for_each_lanes(average_.grid(), [&](Index row, Index column) {
      const auto flow = average_.gas().primitive(detail::load_state<V>(member, row, column));
      for (int i = 0; i < Dim; ++i) {
        for (int j = 0; j <= i; ++j) {
          const auto plane = detail::strided<Dim>(mean_flux_[slot(i, j)]);
          const V mean = plane.template load<V>(row, column);
          plane.store(row, column, mean + share * (detail::momentum_flux(flow, i, j) - mean));
        }
      }
    });
  }

  /// The average of the same members.
  [[nodiscard]] const CesaroAverage<Real, Dim>& average() const { return average_; }

  /// ℜ_ij, where 0 is x, 1 is y and 2 is z.
  [[nodiscard]] Plane<Real> component(int i, int j) const {
    detail::require(std::min(i, j) >= 0 && std::max(i, j) < Dim, "the Reynolds defect has no component ", i, ", ", j);
    average_.require_sound();
    const auto mean_flux = detail::strided<Dim>(mean_flux_[slot(i, j)]);
    return detail::tabulate(average_.grid(), [&](Index row, Index column) {
      const auto flow = moments_at(average_, row, column).mean_flow(average_.gas());
      return mean_flux.template load<V>(row, column) - detail::momentum_flux(flow, i, j);
    });
  }

  /// Saves or restores all that it holds; see Archive.
  void checkpoint(Archive auto archive) {
    average_.checkpoint(archive.part("average"));
    for (std::size_t k = 0; k < mean_flux_.size(); ++k) {
      archive.plane("momentum_flux_" + std::to_string(k), average_.grid(), mean_flux_[k]);
    }
  }

 private:
  using V = Lanes<Real>;

  static int slot(int i, int j) { return std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j); }

  CesaroAverage<Real, Dim> average_;
  std::array<Plane<Real>, Dim*(Dim + 1) / 2> mean_flux_;
};

}  // namespace cesaro
