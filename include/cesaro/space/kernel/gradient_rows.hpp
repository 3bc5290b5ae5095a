#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include <cesaro/space/kernel/flow_rows.hpp>
#include <cesaro/space/kernel/pass.hpp>
#include <cesaro/viscous/detail/stress.hpp>

namespace cesaro::detail {

/// The gradients in the cells of one row, for measurements. The ghost cells of an open side are no continuation of the
/// flow, so towards such a side the central stencil narrows, and in the last cell it is one-sided.
template <Number V, int Dim>
class GradientRow {
 public:
  using Real = ScalarOf<V>;

  /// `central` gives the stencil of a radius, and `at_open_side` whether the last cell has one at all, or gets 0.
  GradientRow(const SweepSetting<Real, Dim>& setting, int radius, Differences (*central)(int), bool at_open_side)
      : setting_{&setting}, radius_{radius}, rows_(Dim) {
    for (int narrower = 1; narrower <= radius; ++narrower) {
      central_.push_back(central(narrower));
    }
    for (int order = 1; order <= 2 && at_open_side; ++order) {
      one_sided_[order] = {one_sided_differences(order, 1), one_sided_differences(order, -1)};
    }
  }

  /// Works out the gradients in the row of `width` cells from `start`, in the tile that `flow` has begun.
  void take(FlowRows<V, Dim>& flow, const Cell& start, Index width) {
    for (int axis = 1; axis < Dim; ++axis) {
      flow.differentiate(start, axis, stencil_at(axis, start[axis]), 0, rows_[axis].start());
    }
    flow.differentiate(start, 0, central_.back(), 0, rows_[0].start());
    const Index first_whole = std::min<Index>(radius_, width);
    for (Index i = 0; i < first_whole; ++i) {
      narrow_in_x(flow.flow(start), start[0], i);
    }
    for (Index i = std::max(first_whole, width - radius_); i < width; ++i) {
      narrow_in_x(flow.flow(start), start[0], i);
    }
  }

  [[nodiscard]] Gradients<V, Dim> at(Index column) const {
    Gradients<V, Dim> gradients;
    for (int axis = 0; axis < Dim; ++axis) {
      const Real* slopes = rows_[axis].start() + column;
      gradients.temperature[axis] = load<V>(slopes);
      for (int component = 0; component < Dim; ++component) {
        gradients.velocity[component][axis] = load<V>(slopes + (1 + component) * variable_pitch<Dim>);
      }
    }
    return gradients;
  }

 private:
  /// The difference stencil of the cell at `place` in the band.
  [[nodiscard]] const Differences& stencil_at(int axis, Index place) const {
    const Index in_grid = setting_->grid.first_cell(axis) + place;
    const auto room = [&](int side, Index cells) {
      return setting_->physics.boundaries[side].is_open() ? std::min<Index>(cells, radius_) : radius_;
    };
    const Index below = room(2 * axis, in_grid);
    const Index above = room(2 * axis + 1, setting_->grid.cells()[axis] - 1 - in_grid);
    if (below > 0 && above > 0) {
      return central_[std::min(below, above) - 1];
    }
    return one_sided_[std::min<Index>(below + above, 2)][below == 0 ? 0 : 1];
  }

  void narrow_in_x(const Real* flow, Index first_column, Index i) {
    const Differences& terms = stencil_at(0, first_column + i);
    for (Index at = i; &terms != &central_.back() && at < (Dim + 1) * variable_pitch<Dim>; at += variable_pitch<Dim>) {
      Real slope = 0;
      for (const Difference& term : terms) {
        slope += static_cast<Real>(term.weight) * (flow[at + term.ahead] - flow[at + term.behind]);
      }
      rows_[0].start()[at] = slope / setting_->grid.spacing(0);
    }
  }

  const SweepSetting<Real, Dim>* setting_;
  int radius_;
  std::vector<Differences> central_;                     // by radius, from 1
  std::array<std::array<Differences, 2>, 3> one_sided_;  // by order, where 0 is empty; at the lower side and the upper
  std::vector<FluxRow<Real, Dim>> rows_;                 // along each axis
};

}  // namespace cesaro::detail
