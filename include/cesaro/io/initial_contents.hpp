#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <cesaro/io/initial_axes.hpp>
#include <cesaro/io/initial_names.hpp>

namespace cesaro::detail {

/// A variable that a file has beyond those that are read: one of the other set, or a component across the grid.
struct SpareVariable {
  PlacedArray placed;
  std::optional<std::size_t> number;  ///< in its set, as in a field; none for a component across the grid
};

/// What a file of initial data holds, found without reading any variable.
class InitialContents {
 public:
  explicit InitialContents(const ForeignFile& file) {
    const InitialNames names{file};
    const StoredArray density = file.describe(names.path("density"));
    const bool has_y = names.has("momentum_y") || names.has("velocity_y");
    // The set that is whole, or else the one that is nearer to it, whose gap is then named.
    const std::size_t likely_dimensions = has_y && density.space_axes().size() != 1 ? 2 : 1;
    is_primitive = names.count(true, likely_dimensions) > names.count(false, likely_dimensions);

    axes = {file, names, fullest_variable(file, names), has_y};
    for (const std::string& variable : set_of_variables(is_primitive, dimensions())) {
      variables.push_back(axes.place(file.describe(names.path(variable))));
    }
    has_both_sets = names.count(!is_primitive, dimensions()) == variables.size();
    find_spares(file, names);
    find_settings(file, names);
    add_layout_cautions(file.name());
  }

  [[nodiscard]] std::size_t dimensions() const { return axes.cells().size(); }

  /// `rows`, in parts that are small in memory, but no smaller than a compressed chunk, which is unpacked for each.
  [[nodiscard]] std::vector<RowRange> blocks(RowRange rows) const {
    constexpr Index block_cells = Index{1} << 19;
    Index most = std::max(block_cells / axes.axis(0).size, Index{1});
    for (const PlacedArray& variable : variables) {
      most = std::max(most, variable.chunk_rows());
    }
    std::vector<RowRange> blocks;
    for (Index done = 0; done < rows.count; done += most) {
      blocks.push_back({rows.first + done, std::min(most, rows.count - done)});
    }
    return blocks;
  }

  /// Those that do not rest on the variables' values, for a run on `bounds` with `run_gamma`.
  [[nodiscard]] std::vector<std::string> cautions(const std::string& file_name, const std::vector<double>& bounds,
                                                  double run_gamma) const {
    std::vector<std::string> cautions = cautions_;
    std::vector<double> fitting = bounds;
    for (std::size_t k = 0; k < dimensions(); ++k) {
      const std::optional<Coordinates>& coordinates = axes.axis(k).coordinates;
      if (coordinates && !coordinates->spans(bounds[2 * k], bounds[2 * k + 1])) {
        fitting[2 * k] = coordinates->bounds().front();
        fitting[2 * k + 1] = coordinates->bounds().back();
      }
    }
    if (fitting != bounds) {
      cautions.push_back(message("the coordinates in ", file_name, " do not fit the domain ", exact_list(bounds),
                                 ", so the flow is moved or stretched; --domain ", exact_list(fitting), " fits them"));
    }
    // Loosely, for a number in single precision.
    if (foreign_gamma_ && std::abs(*foreign_gamma_ - run_gamma) > 1e-6) {
      cautions.push_back(message(file_name, " states a gamma that is not the run's ", run_gamma,
                                 ", so the gas is another; --gamma ", exact_text(*foreign_gamma_), " takes it"));
    }
    return cautions;
  }

  InitialAxes axes;
  bool is_primitive = false;
  bool has_both_sets = false;
  std::vector<PlacedArray> variables;  ///< in the order of a field
  std::vector<SpareVariable> spares;
  std::optional<double> gamma;
  std::optional<std::vector<double>> domain;

 private:
  /// The one that shows most of the grid: the density, unless that is constant along an axis or has no names for them.
  [[nodiscard]] StoredArray fullest_variable(const ForeignFile& file, const InitialNames& names) const {
    const auto fullness = [](const StoredArray& array) {
      const auto is_named = [](const StoredAxis& axis) { return !axis.name.empty(); };
      return std::tuple{array.long_axes().size(), !array.space_axes().empty(),
                        std::any_of(array.axes.begin(), array.axes.end(), is_named)};
    };
    std::vector<StoredArray> arrays;
    for (const std::string& variable : set_of_variables(is_primitive, 2)) {
      if (names.has(variable)) {
        arrays.push_back(file.describe(names.path(variable)));
      }
    }
    return *std::max_element(arrays.begin(), arrays.end(),
                             [&](const StoredArray& a, const StoredArray& b) { return fullness(a) < fullness(b); });
  }

  void find_spares(const ForeignFile& file, const InitialNames& names) {
    const auto add = [&](const std::string& variable, std::optional<std::size_t> number) {
      if (!names.has(variable)) {
        return;
      }
      try {
        spares.push_back({axes.place(file.describe(names.path(variable))), number});
      } catch (const InputError& error) {
        // The data that are read may be sound all the same.
        cautions_.push_back(
            message("'", variable, "' is passed over unchecked; remove it if that is meant (", error.what(), ')'));
      }
    };
    const std::vector<std::string> others = set_of_variables(!is_primitive, dimensions());
    for (std::size_t number = 1; number < others.size(); ++number) {
      add(others[number], number);
    }
    for (std::size_t axis = dimensions(); axis < 3; ++axis) {
      add(component_name(false, axis), {});
      add(component_name(true, axis), {});
    }
  }

  /// Only in our own files is it certain what these names mean.
  void find_settings(const ForeignFile& file, const InitialNames& names) {
    std::vector<double> stated = file.attribute_numbers("gamma");
    if (file.is_ours()) {
      gamma = stated.size() == 1 ? std::optional{stated.front()} : std::nullopt;
      const std::vector<double> bounds = file.attribute_numbers("domain");
      domain = bounds.size() == 2 * dimensions() ? std::optional{bounds} : std::nullopt;
      return;
    }
    const std::optional<StoredArray> dataset = names.companion("gamma");
    if (dataset && dataset->long_axes().empty()) {
      const std::size_t rank = dataset->axes.size();
      stated = file.read<double>(*dataset, hdf5::Shape(rank, 0), hdf5::Shape(rank, 1));
    }
    if (stated.size() == 1 && stated.front() > 1) {
      foreign_gamma_ = stated.front();
    }
  }

  void add_layout_cautions(const std::string& file_name) {
    if (axes.may_be_curved()) {
      cautions_.push_back(message("x or y in ", file_name,
                                  " changes along both axes, but the cells are taken as even and upright; if the mesh "
                                  "is turned or curved, interpolate the data first"));
    }
    if (!axes.is_order_assumed()) {
      return;
    }
    const std::vector<Index> cells = axes.cells();
    if (cells[0] == 1 && cells[1] > 1) {
      cautions_.push_back(message(file_name, " holds columns with a y component, so the grid is 1x", cells[1],
                                  " and the data vary along y; for a tube along x, remove '", variables[2].array.name,
                                  "' or save vectors"));
    } else if (axes.model().is_from_matlab && cells[1] > 1) {
      cautions_.push_back(message(file_name,
                                  " is read as MATLAB's ndgrid makes arrays, nx by ny, so those of meshgrid "
                                  "are transposed; save the arrays X and Y with the data to settle it"));
    }
  }

  std::optional<double> foreign_gamma_;
  std::vector<std::string> cautions_;
};

}  // namespace cesaro::detail
