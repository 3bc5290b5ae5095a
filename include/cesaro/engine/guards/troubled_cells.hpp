#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include <cesaro/engine/sweep/halo.hpp>

namespace cesaro::detail {

/// The cells of a band whose faces are to get Rusanov's flux, with one layer of ghost cells. A flag is the number of
/// the round of repairs that set it, or 0.
class TroubledCells {
 public:
  template <std::floating_point Real, int Dim>
  [[gnu::cold]] TroubledCells(const Grid<Real, Dim>& grid, const Boundaries<Real, Dim>& boundaries)
      : ranks_{&grid.communicator()}, band_{{}, grid.block().extent}, neighbours_{neighbours_of(grid, boundaries)} {
    for (int axis = 0; axis < 3; ++axis) {
      margin_[axis] = axis < Dim ? 1 : 0;
      padded_.extent[axis] = band_.extent[axis] + 2 * margin_[axis];
      is_split_[axis] = grid.partition().parts(axis) > 1;
      wraps_[axis] = axis < Dim && boundaries.is_periodic(axis);
    }
  }

  void clear() { flags_.assign(padded_.rows() * padded_.extent[0], 0); }

  [[nodiscard]] unsigned char* at(const Cell& cell) { return &flags_[index(cell)]; }
  [[nodiscard]] const unsigned char* at(const Cell& cell) const { return &flags_[index(cell)]; }

  /// Fills the ghost cells across ranks and periodic sides, so that the two cells of a face give it the same flux.
  void share() {
    for (int sending = 0; sending < 6; ++sending) {
      const int axis = sending / 2;
      const bool is_upper = sending % 2 == 1;
      if (is_split_[axis] || wraps_[axis]) {
        sent_.clear();
        for_layer(axis, is_upper ? band_.extent[axis] - 1 : 0, [&](unsigned char& flag) { sent_.push_back(flag); });
        received_ = sent_;
        if (is_split_[axis]) {
          std::fill(received_.begin(), received_.end(), 0);
          ranks_->exchange(std::as_bytes(std::span{sent_}), neighbours_[sending],
                           std::as_writable_bytes(std::span{received_}), neighbours_[sending ^ 1]);
        }
        auto next = received_.begin();
        for_layer(axis, is_upper ? -1 : band_.extent[axis], [&](unsigned char& flag) { flag = *next++; });
      }
    }
  }

  /// A small block that holds all cells of `tile` that share a face with a flag of `round`. It may have no cells.
  [[nodiscard]] Block touched_by(unsigned char round, const Block& tile) const {
    Cell least{tile.end(0), tile.end(1), tile.end(2)};
    Cell end = tile.first;
    for (Index k = tile.first[2] - margin_[2]; k < tile.end(2) + margin_[2]; ++k) {
      for (Index j = tile.first[1] - margin_[1]; j < tile.end(1) + margin_[1]; ++j) {
        const std::span row{at({tile.first[0] - 1, j, k}), static_cast<std::size_t>(tile.extent[0] + 2)};
        const auto first = std::find(row.begin(), row.end(), round);
        if (first != row.end()) {
          const auto after_last = std::find(row.rbegin(), row.rend(), round).base();
          const Cell low{tile.first[0] - 1 + (first - row.begin()), j, k};
          const Cell high{tile.first[0] - 1 + (after_last - row.begin()), j + 1, k + 1};
          for (int axis = 0; axis < 3; ++axis) {
            least[axis] = std::max(std::min(least[axis], low[axis] - 1), tile.first[axis]);
            end[axis] = std::min(std::max(end[axis], high[axis] + 1), tile.end(axis));
          }
        }
      }
    }
    return {least, {std::max(end[0] - least[0], Index{0}), end[1] - least[1], end[2] - least[2]}};
  }

 private:
  [[nodiscard]] Index index(const Cell& cell) const {
    return padded_.row_of({0, cell[1] + margin_[1], cell[2] + margin_[2]}) * padded_.extent[0] + cell[0] + 1;
  }

  template <std::invocable<unsigned char&> Visit>
  void for_layer(int axis, Index place, const Visit& visit) {
    const SideShape shape{band_, axis};
    for (Index outer = 0; outer < shape.outer; ++outer) {
      for (Index inner = 0; inner < shape.inner; ++inner) {
        visit(*at(shifted(shape.line(inner, outer), axis, place)));
      }
    }
  }

  const Communicator* ranks_;
  Block band_;
  Block padded_;
  Cell margin_{};
  std::array<int, 6> neighbours_;
  std::array<bool, 3> is_split_{};
  std::array<bool, 3> wraps_{};
  std::vector<unsigned char> flags_;
  std::vector<unsigned char> sent_;
  std::vector<unsigned char> received_;
};

}  // namespace cesaro::detail
