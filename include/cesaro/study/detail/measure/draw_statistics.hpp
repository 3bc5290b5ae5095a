#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/analysis/statistics.hpp>
#include <cesaro/study/detail/measure/family_file.hpp>
#include <cesaro/study/detail/measure/member_diagnostics.hpp>

namespace cesaro::detail {

/// Of each conserved variable.
template <int Dim>
struct Variances {
  std::vector<MeanAndVariance<double, Dim>> of;

  explicit Variances(const Grid<double, Dim>& grid) : of(variable_count<Dim>, MeanAndVariance{grid}) {}

  void add(const FieldView<double, Dim>& field) {
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      of[variable].add(field[variable]);
    }
  }

  void checkpoint(Archive auto archive) {
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      of[variable].checkpoint(archive.part(variable_names<Dim>()[variable]));
    }
  }
};

/// The L¹ norm of the standard error of a mean. One draw gives no estimate.
template <int Dim>
double monte_carlo_error(const Grid<double, Dim>& grid, const MeanAndVariance<double, Dim>& of, Index draws) {
  // Eigen's root is not correctly rounded on AVX-512 but for the last cells of an array, which move with the ranks.
  const Plane<> deviation = of.variance().unaryExpr([](double variance) { return std::sqrt(std::max(variance, 0.0)); });
  const double spread = integral(grid, deviation);
  return draws > 1 ? spread / std::sqrt(static_cast<double>(draws - 1)) : std::numeric_limits<double>::quiet_NaN();
}

/// For each member, the statistics of its density over the draws, on its own mesh, and how they differ from one member
/// to the next. The members of one draw are not independent, so an error is always that of one plane for each draw.
template <int Dim>
class MemberStatistics {
 public:
  MemberStatistics(const Grid<double, Dim>& grid, const std::vector<Grid<double, Dim>>& grids)
      : grids_{grids}, pooled_{grid}, distances_(grids.size()) {
    for (std::size_t k = 0; k < grids.size(); ++k) {
      densities_.emplace_back(grids[k]);
      if (k > 0) {
        changes_.emplace_back(grids[k - 1]);
      }
    }
  }

  void add(const std::vector<MemberEnd<Dim>>& draw, const Sample<double, Dim>& last) {
    Plane<> sum = zero_plane(last.grid);
    for (std::size_t k = 0; k < draw.size(); ++k) {
      sum += last.members[k].density();
      densities_[k].add(draw[k].state.density());
      if (k > 0) {
        const Plane<> own = coarsened(k, draw[k].state.density());
        changes_[k - 1].add(Plane<>{own - draw[k - 1].state.density()});
        distances_[k] += l1_distance(grids_[k - 1], draw[k - 1].state.density(), own);
      }
    }
    pooled_.add(Plane<>{sum / static_cast<double>(draw.size())});
  }

  /// Of each draw's mean over its members.
  [[nodiscard]] const MeanAndVariance<double, Dim>& pooled() const { return pooled_; }

  /// A group for each member, and `statistics`: a row for each, with the L¹ distances from the member before of single
  /// draws, of the mean and of the variance, then the Monte Carlo errors of that change in the mean, and of the mean.
  void write(FamilyFile<Dim>& file, const Family<Dim>& family) const {
    const auto draws = static_cast<double>(family.draws);
    constexpr double none = std::numeric_limits<double>::quiet_NaN();
    std::vector<double> table;
    for (std::size_t k = 0; k < grids_.size(); ++k) {
      const Plane<> variance = densities_[k].variance();
      file.coarsened(family.members[k].label + "/density", densities_[k].mean());
      file.coarsened(family.members[k].label + "/density_variance", variance);
      table.push_back(k == 0 ? none : distances_[k] / draws);
      table.push_back(k == 0 ? none : distance(k, densities_[k - 1].mean(), densities_[k].mean()));
      table.push_back(k == 0 ? none : distance(k, densities_[k - 1].variance(), variance));
      table.push_back(k == 0 ? none : monte_carlo_error(grids_[k - 1], changes_[k - 1], family.draws));
      table.push_back(monte_carlo_error(grids_[k], densities_[k], family.draws));
    }
    file.writer().template array<double>("statistics", table, std::ssize(grids_));
  }

  void checkpoint(Archive auto archive) {
    archive.values("distances", distances_);
    pooled_.checkpoint(archive.part("pooled"));
    for (std::size_t k = 0; k < densities_.size(); ++k) {
      densities_[k].checkpoint(archive.part(message("member_", k)));
      if (k > 0) {
        changes_[k - 1].checkpoint(archive.part(message("change_", k)));
      }
    }
  }

 private:
  /// To the mesh of member k − 1.
  template <PlaneLike A>
  [[nodiscard]] Plane<> coarsened(std::size_t k, const A& own) const {
    Plane<> coarse(grids_[k - 1].rows(), grids_[k - 1].columns());
    coarsen(grids_[k - 1], own, coarse);
    return coarse;
  }

  [[nodiscard]] double distance(std::size_t k, const Plane<>& before, const Plane<>& own) const {
    return l1_distance(grids_[k - 1], before, coarsened(k, own));
  }

  std::vector<Grid<double, Dim>> grids_;
  std::vector<MeanAndVariance<double, Dim>> densities_;
  std::vector<MeanAndVariance<double, Dim>> changes_;  // from each member to the next, on the former's mesh
  MeanAndVariance<double, Dim> pooled_;
  std::vector<double> distances_;  // summed over the draws
};

/// What a family over draws keeps in place of its members. None of it grows with the draws.
template <int Dim>
struct DrawStatistics {
  MeanDensity<Dim> mean_density;
  DrawHistory<double, Dim> history;
  Variances<Dim> variances;
  std::optional<MemberStatistics<Dim>> of_members;  ///< where a draw has several

  DrawStatistics(const Grid<double, Dim>& grid, const IdealGas<>& gas, const std::vector<Grid<double, Dim>>& grids)
      : mean_density{density, grid}, history{grid, gas}, variances{grid} {
    if (grids.size() > 1) {
      of_members.emplace(grid, grids);
    }
  }

  void add(const std::vector<MemberEnd<Dim>>& draw, const Sample<double, Dim>& last) {
    Plane<> coarse(last.grid.rows(), last.grid.columns());
    std::array<Strided<const double>, variable_count<Dim>> planes;
    planes.fill(strided<Dim>(coarse));
    const FieldView<double, Dim> steady{planes};
    for (std::size_t k = 0; k < draw.size(); ++k) {
      variances.add(last.members[k]);
      // Draws follow one another, so each counts as one long step at its own time average.
      coarsen(last.grid, draw[k].mean_density.map(), coarse);
      mean_density({last.grid, last.gas, steady, steady, last.time, draw[k].numbers.duration});
    }
    if (of_members) {
      of_members->add(draw, last);
    }
  }

  void write(FamilyFile<Dim>& file, const Family<Dim>& family, const Grid<double, Dim>& grid) const {
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      file.plane("variance/" + variable_names<Dim>()[variable], variances.of[variable].variance());
    }
    const double error = monte_carlo_error(grid, of_members ? of_members->pooled() : variances.of[0], family.draws);
    file.writer().attributes({{"monte_carlo_error", error}});
    if (of_members) {
      of_members->write(file, family);
    }
  }
};

}  // namespace cesaro::detail
