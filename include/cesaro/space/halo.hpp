#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include <cesaro/core/communicator.hpp>
#include <cesaro/core/threads.hpp>
#include <cesaro/space/boundaries.hpp>

namespace cesaro::detail {

/// The ghost cells around a band. Fields hold none themselves, so that a host's arrays serve as they are.
template <std::floating_point Real, int Dim>
class Halo {
 public:
  Halo(const Grid<Real, Dim>& grid, const IdealGas<Real>& gas, Boundaries<Real, Dim> boundaries, Index width)
      : grid_{grid}, gas_{gas}, boundaries_{std::move(boundaries)}, width_{width} {
    for (int side = 0; side < 2 * Dim; ++side) {
      layers_[side].resize(width * variable_count<Dim> * length(side / 2));
    }
    neighbours_.fill(Communicator::nobody);
    if (grid.communicator().size() > 1) {
      find_neighbours();
    }
  }

  void fill(const FieldView<Real, Dim>& field, Real time) {
    const auto side_of = [&](int side, Index share = 0, Index shares = 1) {
      return FieldSide<Real, Dim>{grid_, gas_, field, time, side / 2, side % 2 == 1, share, shares};
    };
    if (grid_.communicator().size() > 1) {
      // Where another rank goes on, its first cells are the ghost cells. This comes first, so that
      // no neighbour is left waiting if a user's condition throws.
      const auto own_cell = [](const GhostCell<Real, Dim>& ghost) { return ghost.inside(ghost.depth()); };
      for (const auto& [sending, receiving] : {std::pair{bottom, top}, std::pair{top, bottom}}) {
        fill_layers(own_cell, side_of(sending), width_, outgoing_.data());
        grid_.communicator().exchange(std::as_bytes(std::span{outgoing_}), neighbours_[sending],
                                      std::as_writable_bytes(std::span{layers_[receiving]}), neighbours_[receiving]);
      }
    }
    // A thread fills the ends of its own rows, which are in its cache.
    const Index shares = std::min<Index>(thread_count(), grid_.rows());
    parallel_for(shares, [&](Index share, int /*thread*/) {
      for (int side = 0; side < 2 * Dim; ++side) {
        if (neighbours_[side] == Communicator::nobody) {
          boundaries_.sides_[side].fill(side_of(side, share, shares), width_, layers_[side].data());
        }
      }
    });
  }

  /// One variable in one layer of ghost cells, along the side.
  [[nodiscard]] const Real* layer(int axis, bool is_upper, Index depth, int variable) const {
    return &layers_[2 * axis + (is_upper ? 1 : 0)][(depth * variable_count<Dim> + variable) * length(axis)];
  }

 private:
  static constexpr int bottom = 2 * Dim - 2;
  static constexpr int top = 2 * Dim - 1;

  [[nodiscard]] Index length(int axis) const { return axis == 0 ? grid_.rows() : grid_.columns(); }

  void find_neighbours() {
    const int rank = grid_.communicator().rank();
    const int ranks = grid_.communicator().size();
    for (int other = 0; other < ranks; ++other) {
      require(grid_.first_row_of(other + 1) - grid_.first_row_of(other) >= width_, "too many ranks: each needs ",
              width_, " rows for this scheme, and ", ranks, " ranks share ", grid_.total_rows());
    }
    const bool wraps = boundaries_.is_periodic(Dim - 1);
    if (rank > 0 || wraps) {
      neighbours_[bottom] = (rank + ranks - 1) % ranks;
    }
    if (rank + 1 < ranks || wraps) {
      neighbours_[top] = (rank + 1) % ranks;
    }
    outgoing_.resize(layers_[top].size());
  }

  Grid<Real, Dim> grid_;
  IdealGas<Real> gas_;
  Boundaries<Real, Dim> boundaries_;
  Index width_;
  std::array<std::vector<Real>, top + 1> layers_;
  std::array<int, top + 1> neighbours_{};
  std::vector<Real> outgoing_;
};

}  // namespace cesaro::detail
