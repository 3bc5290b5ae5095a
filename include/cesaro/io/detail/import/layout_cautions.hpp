#pragma once

// Where a file's axes may mean something else than they are taken for.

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

/// `y_component` is the name of that dataset, in more than one dimension.
inline std::vector<std::string> layout_cautions(const InitialAxes& axes, const std::string& file_name,
                                                const std::string& y_component) {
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
  }
  return lines;
}

}  // namespace cesaro::detail
