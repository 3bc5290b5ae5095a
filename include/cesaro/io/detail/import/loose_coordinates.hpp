#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <cesaro/io/detail/import/foreign_file.hpp>

namespace cesaro::detail {

/// A dataset `x`, `y` or `z` that merely lies beside the variables: a vector, or an array as `meshgrid` makes it.
/// Nothing but its shape and its values tells which of their axes it belongs to.
class LooseCoordinates {
 public:
  /// `data` is one of the variables.
  LooseCoordinates(const ForeignFile& file, const std::optional<StoredArray>& loose, const StoredArray& data)
      : fits_(data.axes.size(), false), along_(data.axes.size()) {
    if (!loose) {
      return;
    }
    const std::vector<int> own = loose->long_axes();
    const std::vector<int> others = data.long_axes();
    if (own.empty()) {
      for (const int position : data.space_axes()) {
        fits_[position] = data.axes[position].size == 1;
      }
    } else if (own.size() == 1) {
      fit_vector(file, *loose, data);
    } else if (own.size() == others.size()) {
      fit_mesh(file, *loose, data);
    }
  }

  /// Whether it fits any axis. If not, it is something else that has this name.
  [[nodiscard]] bool is_usable() const { return std::find(fits_.begin(), fits_.end(), true) != fits_.end(); }

  [[nodiscard]] bool is_mesh() const { return is_mesh_; }
  [[nodiscard]] bool is_curved() const { return is_mesh_ && std::count(fits_.begin(), fits_.end(), true) > 1; }
  [[nodiscard]] bool fits(int position) const { return fits_[position]; }
  [[nodiscard]] const std::optional<Coordinates>& along(int position) const { return along_[position]; }

 private:
  static bool has_length_for(const StoredAxis& points, const StoredAxis& cells) {
    return points.size == cells.size || points.size == cells.size + 1;
  }

  void fit_vector(const ForeignFile& file, const StoredArray& loose, const StoredArray& data) {
    const int own = loose.long_axes().front();
    const std::string& name = loose.axes[own].name;
    const auto is_same = [&](const StoredAxis& axis) { return !name.empty() && axis.name == name; };
    const bool is_tied = std::any_of(data.axes.begin(), data.axes.end(), is_same);
    for (const int position : data.space_axes()) {
      const StoredAxis& axis = data.axes[position];
      if (has_length_for(loose.axes[own], axis) && (!is_tied || is_same(axis))) {
        take_line(file, loose, own, position, axis.size);
      }
    }
  }

  void fit_mesh(const ForeignFile& file, const StoredArray& loose, const StoredArray& data) {
    std::vector<int> own = loose.long_axes();
    const std::vector<int> others = data.long_axes();
    // Its axes go with the variable's of the same name, or else in order.
    for (std::size_t k = 0; k < own.size(); ++k) {
      const std::string& name = data.axes[others[k]].name;
      const auto is_namesake = [&](int position) { return !name.empty() && loose.axes[position].name == name; };
      if (const auto namesake = std::find_if(own.begin(), own.end(), is_namesake); namesake != own.end()) {
        std::swap(own[k], *namesake);
      }
    }
    for (std::size_t k = 0; k < own.size(); ++k) {
      if (!has_length_for(loose.axes[own[k]], data.axes[others[k]])) {
        return;
      }
    }
    for (std::size_t k = 0; k < own.size(); ++k) {
      take_line(file, loose, own[k], others[k], data.axes[others[k]].size);
    }
    is_mesh_ = true;
  }

  void take_line(const ForeignFile& file, const StoredArray& loose, int own, int position, Index cells) {
    hdf5::Shape counts(loose.axes.size(), 1);
    counts[own] = loose.axes[own].size;
    const std::vector<double> points = file.read<double>(loose, hdf5::Shape(counts.size(), 0), counts);
    const Coordinates line{loose.name, points, cells, loose.encoding};
    // In capitals, it may as well be a mass fraction.
    const bool is_lower_case = base_name(loose.name) == lower_case(base_name(loose.name));
    if (!line.is_constant() && (line.is_monotonic() || is_lower_case)) {
      fits_[position] = true;
      along_[position] = line;
    }
  }

  bool is_mesh_ = false;
  std::vector<bool> fits_;
  std::vector<std::optional<Coordinates>> along_;
};

}  // namespace cesaro::detail
