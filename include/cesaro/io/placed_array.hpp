#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <cesaro/io/foreign_file.hpp>

namespace cesaro::detail {

/// Some whole rows of a grid.
struct RowRange {
  Index first = 0;
  Index count = 0;
};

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

  /// How many rows HDF5 unpacks to give one of them.
  [[nodiscard]] Index chunk_rows() const {
    const Axis y = row_axis();
    return y.position == nowhere ? 1 : array.axes[y.position].chunk;
  }

  /// As in "(i = 2, j = 3)", for a cell counted row after row over the whole grid.
  [[nodiscard]] std::string cell_text(Index cell) const {
    const Index columns = axes.front().cells;
    return message("(i = ", cell % columns, axes.size() == 1 ? "" : message(", j = ", cell / columns), ')');
  }

  /// One number for each cell, row after row, and NaN in the gaps.
  template <std::floating_point Real>
  [[nodiscard]] std::vector<Real> read(const ForeignFile& file, RowRange rows) const {
    const Axis x = axes.front();
    const Axis y = row_axis();
    hdf5::Shape starts(array.axes.size(), 0);
    hdf5::Shape counts(array.axes.size(), 1);
    if (x.position != nowhere) {
      counts[x.position] = x.cells;
    }
    if (y.position != nowhere) {
      starts[y.position] = y.is_reversed ? y.cells - rows.first - rows.count : rows.first;
      counts[y.position] = rows.count;
    }
    const std::vector<Real> stored = file.read<Real>(array, starts, counts);
    const Index x_stride = stride(x, counts);
    const Index y_stride = stride(y, counts);
    std::vector<Real> numbers(rows.count * x.cells);
    for (Index row = 0; row < rows.count; ++row) {
      const Index j = y.is_reversed ? rows.count - 1 - row : row;
      for (Index column = 0; column < x.cells; ++column) {
        const Index i = x.is_reversed ? x.cells - 1 - column : column;
        numbers[row * x.cells + column] = stored[j * y_stride + i * x_stride];
      }
    }
    return numbers;
  }

  /// As `read`, but a gap is refused.
  template <std::floating_point Real>
  [[nodiscard]] std::vector<Real> read_whole(const ForeignFile& file, RowRange rows) const {
    std::vector<Real> numbers = read<Real>(file, rows);
    const auto gap = std::find_if(numbers.begin(), numbers.end(), [](Real number) { return std::isnan(number); });
    if (gap != numbers.end()) {
      refuse(file.name(), ": '", array.name, "' is missing in cell ",
             cell_text(rows.first * axes.front().cells + (gap - numbers.begin())),
             ", where it is NaN, a fill value or outside its valid range. Give every cell a value, as with xarray's "
             "fillna");
    }
    return numbers;
  }

 private:
  [[nodiscard]] Axis row_axis() const { return axes.size() > 1 ? axes[1] : Axis{}; }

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
