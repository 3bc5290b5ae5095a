#pragma once

// Where a file's axes may mean something else than they are taken for.

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/io/detail/import/initial_axes.hpp>

namespace cesaro::detail {

inline void add_cautions_of_z(const InitialAxes& axes, const std::string& file_name, std::vector<std::string>& lines) {
  const StoredAxis& z = axes.axis(2);
  // netCDF makes up this name for an axis that had none.
  const bool is_named = !z.name.empty() && !z.name.starts_with("phony_dim");
  if (is_named && !axes.is_known_as_space(2)) {
    lines.push_back(message("the axis '", z.name, "' in ", file_name, " is taken as z; if it is, name it z, and if it ",
                            "counts times or cases, save one of them, as with xarray's isel(", z.name, "=0)"));
  }
  if (z.counts_downwards) {
    lines.push_back(message("the axis '", z.name, "' in ", file_name, " counts downwards, and z is taken to do so ",
                            "too; if the z component is positive upwards, negate the coordinate and remove its ",
                            "attribute 'positive'"));
  }
}

/// Whether a dataset is a monotonic vector with an entry for each cell or edge along an axis, and is not one of the
/// coordinates x, y and z that were read.
inline bool is_unused_coordinate(const InitialAxes& axes, const ForeignFile& file, const std::string& path) {
  const std::string name = lower_case(base_name(path));
  if (direction_named(name) == Direction::time || name == "times") {
    return false;
  }
  for (std::size_t k = 0; k < axes.cells().size(); ++k) {
    const std::optional<Coordinates>& used = axes.axis(k).coordinates;
    if (used && used->name() == path && name == std::string{"xyz"[k]}) {
      return false;
    }
  }
  try {
    const StoredArray array = file.describe(path);
    if (array.long_axes().size() != 1) {
      return false;
    }
    const LooseCoordinates loose{file, array, axes.model()};
    const std::vector<int> positions = axes.model().long_axes();
    return std::any_of(positions.begin(), positions.end(), [&](int position) {
      const std::optional<Coordinates>& line = loose.along(position);
      return line && line->is_monotonic();
    });
  } catch (const InputError&) {
    return false;  // It is a group, or holds no numbers.
  }
}

/// Many codes store x first, and name their coordinates in ways of their own.
inline void add_caution_of_unused_coordinates(const InitialAxes& axes, const ForeignFile& file,
                                              std::vector<std::string>& lines) {
  if (axes.model().long_axes().size() < 2 || file.is_ours()) {
    return;
  }
  for (const std::string& path : file.all_items()) {
    if (is_unused_coordinate(axes, file, path)) {
      const bool is_flat = axes.cells().size() == 2;
      lines.push_back(message("'", path, "' in ", file.name(), " looks like a coordinate, but is not used to tell the ",
                              "axes apart, so the arrays are read as ", is_flat ? "(ny, nx)" : "(nz, ny, nx)",
                              ". If x comes first, they arrive transposed: save them with cesaro.write_initial(axes=\"",
                              is_flat ? "xy" : "xyz", "\"), or name their axes"));
      return;
    }
  }
}

/// `y_component` is the name of that dataset, in more than one dimension.
inline std::vector<std::string> layout_cautions(const InitialAxes& axes, const ForeignFile& file,
                                                const std::string& y_component) {
  const std::string file_name = file.name();
  std::vector<std::string> lines;
  const std::vector<Index> cells = axes.cells();
  const bool is_flat = cells.size() < 3;
  if (axes.may_be_curved()) {
    lines.push_back(message(is_flat ? "x or y" : "x, y or z", " in ", file_name, " changes along ",
                            is_flat ? "both" : "several", " axes, but the cells are taken as even and upright; if the ",
                            "mesh is turned or curved, interpolate the data first"));
  }
  if (!is_flat) {
    add_cautions_of_z(axes, file_name, lines);
  }
  if (!axes.is_order_assumed()) {
    return lines;
  }
  if (is_flat && cells[0] == 1 && cells[1] > 1) {
    lines.push_back(message(file_name, " holds columns with a y component, so the grid is 1x", cells[1],
                            " and the data vary along y; for a tube along x, remove '", y_component,
                            "' or save vectors"));
  } else if (axes.model().is_from_matlab && (cells[1] > 1 || !is_flat)) {
    lines.push_back(message(file_name, " is read as MATLAB's ndgrid makes arrays, nx by ny", is_flat ? "" : " by nz",
                            ", so those of meshgrid are transposed; save the arrays ",
                            is_flat ? "X and Y" : "X, Y and Z", " with the data to settle it"));
  } else {
    add_caution_of_unused_coordinates(axes, file, lines);
  }
  return lines;
}

}  // namespace cesaro::detail
