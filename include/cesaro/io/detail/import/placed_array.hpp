#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <cesaro/core/detail/partition.hpp>
#include <cesaro/io/detail/import/foreign_file.hpp>

namespace cesaro::detail {

/// The number of a part's cell, given as its `offset` in the part, when all of a grid's cells are counted row after
/// row.
inline Index number_in_grid(const Block& whole, const Block& part, Index offset) {
  Cell cell = part.cell_at(offset / part.extent[0], offset % part.extent[0]);
  for (int axis = 0; axis < 3; ++axis) {
    cell[axis] += part.first[axis];
  }
  return whole.row_of(cell) * whole.extent[0] + cell[0];
}

/// A dataset, and how it lies on the grid.
struct PlacedArray {
  static constexpr int nowhere = -1;

  /// How it runs along one axis of the grid.
  struct Axis {
    Index cells = 1;
    int position = nowhere;  ///< among the dataset's axes; nowhere if it is constant along this one
    bool is_reversed = false;
  };

  StoredArray array;
  std::vector<Axis> axes;  ///< x first

  [[nodiscard]] Block whole() const { return {{}, {along(0).cells, along(1).cells, along(2).cells}}; }

  /// How many cells along an axis of the grid HDF5 unpacks to give one of them.
  [[nodiscard]] Index chunk(int axis) const {
    const int position = along(axis).position;
    return position == nowhere ? 1 : array.axes[position].chunk;
  }

  /// Text such as "(i = 2, j = 3)", for a cell counted row after row over the whole grid.
  [[nodiscard]] std::string cell_text(Index number) const {
    const Cell cell = whole().cell_at(number / along(0).cells, number % along(0).cells);
    std::string text;
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      text += message(axis == 0 ? "(" : ", ", "ijk"[axis], " = ", cell[axis]);
    }
    return text + ')';
  }

  /// One number for each cell of a part of the grid, row after row, and NaN in the gaps.
  template <std::floating_point Real>
  [[nodiscard]] std::vector<Real> read(const ForeignFile& file, const Block& part) const {
    hdf5::Shape starts(array.axes.size(), 0);
    hdf5::Shape counts(array.axes.size(), 1);
    for (int axis = 0; axis < 3; ++axis) {
      const Axis own = along(axis);
      if (own.position != nowhere) {
        starts[own.position] = own.is_reversed ? own.cells - part.end(axis) : part.first[axis];
        counts[own.position] = part.extent[axis];
      }
    }
    const std::vector<Real> stored = file.read<Real>(array, starts, counts);

    Index origin = 0;  // where the part's first cell is stored
    Cell steps{};
    for (int axis = 0; axis < 3; ++axis) {
      const Index distance = stride(along(axis), counts);
      steps[axis] = along(axis).is_reversed ? -distance : distance;
      origin += along(axis).is_reversed ? distance * (part.extent[axis] - 1) : 0;
    }
    const Index columns = part.extent[0];
    std::vector<Real> numbers(part.rows() * columns);
    for (Index row = 0; row < part.rows(); ++row) {
      const Cell first = part.cell_at(row, 0);
      const Index start = origin + first[1] * steps[1] + first[2] * steps[2];
      for (Index column = 0; column < columns; ++column) {
        numbers[row * columns + column] = stored[start + column * steps[0]];
      }
    }
    return numbers;
  }

  /// Reads as `read` does, but refuses a missing value.
  template <std::floating_point Real>
  [[nodiscard]] std::vector<Real> read_whole(const ForeignFile& file, const Block& part) const {
    std::vector<Real> numbers = read<Real>(file, part);
    const auto gap = std::find_if(numbers.begin(), numbers.end(), [](Real number) { return std::isnan(number); });
    if (gap != numbers.end()) {
      refuse(file.name(), ": '", array.name, "' is missing in cell ",
             cell_text(number_in_grid(whole(), part, gap - numbers.begin())),
             ", where it is NaN, a fill value or outside its valid range. Give every cell a value, as with xarray's "
             "fillna");
    }
    return numbers;
  }

 private:
  [[nodiscard]] Axis along(int axis) const { return axis < std::ssize(axes) ? axes[axis] : Axis{}; }

  static Index stride(const Axis& axis, const hdf5::Shape& counts) {
    if (axis.position == nowhere) {
      return 0;
    }
    Index stride = 1;
    for (std::size_t faster = axis.position + 1; faster < counts.size(); ++faster) {
      stride *= static_cast<Index>(counts[faster]);
    }
    return stride;
  }
};

}  // namespace cesaro::detail
