#pragma once

#include <algorithm>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <cesaro/core/detail/names.hpp>
#include <cesaro/io/detail/hdf5/dimension_scales.hpp>
#include <cesaro/io/detail/import/coordinates.hpp>
#include <cesaro/io/detail/import/number_encoding.hpp>
#include <cesaro/io/detail/import/source_files.hpp>

namespace cesaro::detail {

/// What an axis of a dataset runs along. Those in space have the numbers of the grid's axes.
enum class Direction { x, y, z, time, unknown };

/// Tells the direction from a name such as "x", "X_centre", "lat" or "time".
inline Direction direction_named(std::string_view name) {
  const std::vector<std::vector<std::string>> known{
      {"x", "nx", "xc", "lon", "longitude"}, {"y", "ny", "yc", "lat", "latitude"}, {"z", "nz", "zc"}, {"t", "time"}};
  const std::string lower = lower_case(name);
  for (std::size_t direction = 0; direction < known.size(); ++direction) {
    for (const std::string& word : known[direction]) {
      if (lower == word || lower.starts_with(word + '_') || lower.ends_with('_' + word)) {
        return static_cast<Direction>(direction);
      }
    }
  }
  return Direction::unknown;
}

struct StoredAxis {
  Index size = 0;
  Index chunk = 1;
  std::string name{};  ///< empty if it has none
  Direction direction = Direction::unknown;
  std::optional<Coordinates> coordinates{};
  bool counts_downwards = false;  ///< as a depth does, by CF's attribute `positive`
};

/// All that a file says about a dataset of numbers, without the numbers.
struct StoredArray {
  std::string name;
  std::vector<StoredAxis> axes{};
  NumberEncoding encoding{};
  std::set<std::filesystem::path> files{};
  bool is_from_matlab = false;
  std::string units{};

  [[nodiscard]] std::vector<Index> shape() const {
    std::vector<Index> shape(axes.size());
    std::transform(axes.begin(), axes.end(), shape.begin(), [](const StoredAxis& axis) { return axis.size; });
    return shape;
  }

  /// The positions of the axes but for time, and for those of less than `least_size`.
  [[nodiscard]] std::vector<int> space_axes(Index least_size = 0) const {
    std::vector<int> positions;
    for (int position = 0; position < std::ssize(axes); ++position) {
      if (axes[position].direction != Direction::time && axes[position].size >= least_size) {
        positions.push_back(position);
      }
    }
    return positions;
  }

  [[nodiscard]] std::vector<int> long_axes() const { return space_axes(2); }
};

inline std::string base_name(const std::string& path) {
  return path.substr(path.rfind('/') + 1);
}

inline std::optional<Coordinates> coordinates_in_scale(hid_t scale, const StoredAxis& axis) {
  const H5T_class_t kind = H5Tget_class(hdf5::Handle{H5Dget_type(scale)});
  const hdf5::Shape shape = hdf5::shape_of(hdf5::Handle{H5Dget_space(scale)});
  const auto count = static_cast<Index>(shape.size() == 1 ? shape.front() : 0);
  const bool fits = count > 1 && (count == axis.size || count == axis.size + 1);
  if (!fits || (kind != H5T_FLOAT && kind != H5T_INTEGER) || hdf5::is_bare_dimension(scale)) {
    return {};
  }
  require_filters(scale);
  std::vector<double> points(count);
  hdf5::check(H5Dread(scale, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, points.data()));
  const NumberEncoding encoding{scale};
  for (double& point : points) {
    point = encoding.decoded(point);
  }
  const Coordinates coordinates{axis.name, points, axis.size, encoding};
  return coordinates.is_constant() ? std::nullopt : std::optional{coordinates};
}

inline void name_after_scale(hid_t scale, StoredAxis& axis) {
  axis.name = base_name(hdf5::text_from([&](char* text, std::size_t size) { return H5Iget_name(scale, text, size); }));
  for (const std::string& name : {hdf5::text_of(scale, "axis"), axis.name, hdf5::text_of(scale, "NAME")}) {
    if (axis.direction == Direction::unknown) {
      axis.direction = direction_named(name);
    }
  }
  axis.counts_downwards = lower_case(hdf5::text_of(scale, "positive")) == "down";
  // CF's rule for a time of any name.
  if (axis.direction == Direction::unknown && hdf5::text_of(scale, "units").find(" since ") != std::string::npos) {
    axis.direction = Direction::time;
  }
}

/// netCDF gives the equally long axes of an array without scales the same name, which then says nothing.
inline std::vector<StoredAxis> without_repeated_names(const std::vector<StoredAxis>& axes) {
  std::vector<StoredAxis> kept;
  for (const StoredAxis& axis : axes) {
    const auto is_namesake = [&](const StoredAxis& other) { return other.name == axis.name; };
    const bool is_repeated = !axis.name.empty() && std::count_if(axes.begin(), axes.end(), is_namesake) > 1;
    kept.push_back(is_repeated ? StoredAxis{axis.size, axis.chunk} : axis);
  }
  return kept;
}

inline std::vector<StoredAxis> axes_of(hid_t dataset) {
  const hdf5::Shape shape = hdf5::shape_of(hdf5::Handle{H5Dget_space(dataset)});
  const hdf5::Handle layout{H5Dget_create_plist(dataset)};
  hdf5::Shape chunk(shape.size(), 1);
  if (H5Pget_layout(layout) == H5D_CHUNKED) {
    hdf5::check(H5Pget_chunk(layout, static_cast<int>(chunk.size()), chunk.data()));
  }
  std::vector<std::string> labels = hdf5::texts_of(dataset, "DIMENSION_LABELS");
  labels.resize(shape.size());
  const auto scales = hdf5::scales_of(dataset, shape.size());
  std::vector<StoredAxis> axes;
  for (std::size_t k = 0; k < shape.size(); ++k) {
    StoredAxis axis{static_cast<Index>(shape[k]), static_cast<Index>(chunk[k]), labels[k], direction_named(labels[k])};
    if (const auto& scale = scales[k]) {
      name_after_scale(*scale, axis);
      axis.coordinates = coordinates_in_scale(*scale, axis);
    }
    axes.push_back(axis);
  }
  return without_repeated_names(axes);
}

inline StoredArray describe_dataset(hid_t dataset, const std::string& name) {
  // MATLAB stores text as integers, and an empty array as the list of its sizes.
  const std::string matlab_class = hdf5::text_of(dataset, "MATLAB_class");
  if (matlab_class == "char") {
    throw hdf5::Failure("it does not hold real numbers");
  }
  const bool has_elements = H5Sget_simple_extent_npoints(hdf5::Handle{H5Dget_space(dataset)}) > 0;
  if (!has_elements || hdf5::has_attribute(dataset, "MATLAB_empty") || hdf5::is_bare_dimension(dataset)) {
    throw hdf5::Failure("it is empty");
  }
  StoredArray array{name, axes_of(dataset), NumberEncoding{dataset}};
  array.is_from_matlab = !matlab_class.empty();
  array.units = hdf5::text_of(dataset, "units");
  hdf5::add_source_files(dataset, array.files);
  return array;
}

}  // namespace cesaro::detail
