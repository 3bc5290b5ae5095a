#pragma once

// Which cells each rank holds. Every grid is taken as three-dimensional here, with one cell along the axes it lacks.

#include <array>
#include <limits>

#include <cesaro/core/communicator.hpp>
#include <cesaro/formulas/lanes.hpp>

namespace cesaro::detail {

/// The indices (i, j, k) of a cell, or numbers of cells along x, y and z.
using Cell = std::array<Index, 3>;

inline Cell shifted(Cell cell, int axis, Index distance) {
  cell[axis] += distance;
  return cell;
}

/// A box of cells. Its rows run along x, and are counted along y, then along z.
struct Block {
  Cell first{};
  Cell extent{1, 1, 1};

  [[nodiscard]] Index end(int axis) const { return first[axis] + extent[axis]; }
  [[nodiscard]] Index rows() const { return extent[1] * extent[2]; }

  /// These convert between rows and cells, both counted from the block's first.
  [[nodiscard]] Index row_of(const Cell& cell) const { return cell[2] * extent[1] + cell[1]; }
  [[nodiscard]] Cell cell_at(Index row, Index column) const {
    return extent[2] == 1 ? Cell{column, row, 0} : Cell{column, row % extent[1], row / extent[1]};
  }
};

/// Ranks keep whole rows, and split y and z. Their numbers run along y first.
class Partition {
 public:
  Partition() = default;

  /// Takes the split whose blocks have the least surface.
  Partition(const Cell& cells, int ranks) : cells_{cells}, parts_{1, 0, 0} {
    double least = std::numeric_limits<double>::infinity();
    for (Index in_y = 1; in_y <= ranks; ++in_y) {
      const Index in_z = ranks / in_y;
      const auto surface = static_cast<double>(cells[1] * in_z + cells[2] * in_y);
      if (in_y * in_z == ranks && in_y <= cells[1] && in_z <= cells[2] && surface < least) {
        least = surface;
        parts_ = {1, in_y, in_z};
      }
    }
  }

  /// Whether every rank has a row.
  [[nodiscard]] bool is_possible() const { return parts_[1] > 0; }

  [[nodiscard]] const Cell& cells() const { return cells_; }
  [[nodiscard]] Index parts(int axis) const { return parts_[axis]; }
  [[nodiscard]] Index thinnest(int axis) const { return cells_[axis] / grain_[axis] / parts_[axis] * grain_[axis]; }

  [[nodiscard]] Block block(int rank) const {
    const Cell place = place_of(rank);
    Block block;
    for (int axis = 0; axis < 3; ++axis) {
      block.first[axis] = cut(axis, place[axis]);
      block.extent[axis] = cut(axis, place[axis] + 1) - block.first[axis];
    }
    return block;
  }

  /// The rank whose cells go on beyond a side of this one's. Where the axis is not split, it is nobody.
  [[nodiscard]] int neighbour(int rank, int axis, bool is_upper, bool wraps) const {
    Cell place = shifted(place_of(rank), axis, is_upper ? 1 : -1);
    const bool is_outside = place[axis] < 0 || place[axis] == parts_[axis];
    if (parts_[axis] == 1 || (is_outside && !wraps)) {
      return Communicator::nobody;
    }
    place[axis] = (place[axis] + parts_[axis]) % parts_[axis];
    return static_cast<int>(place[2] * parts_[1] + place[1]);
  }

  /// A partition into the same parts of the domain, with the cells of the first `axes` axes cut into `factor`.
  [[nodiscard]] Partition refined(int axes, Index factor) const {
    Partition fine = *this;
    for (int axis = 0; axis < axes; ++axis) {
      fine.cells_[axis] *= factor;
      fine.grain_[axis] *= factor;
    }
    return fine;
  }

 private:
  [[nodiscard]] Cell place_of(int rank) const { return {0, rank % parts_[1], rank / parts_[1]}; }

  [[nodiscard]] Index cut(int axis, Index part) const {
    return cells_[axis] / grain_[axis] * part / parts_[axis] * grain_[axis];
  }

  Cell cells_{1, 1, 1};
  Cell parts_{1, 1, 1};
  Cell grain_{1, 1, 1};  // blocks start on multiples of this
};

}  // namespace cesaro::detail
