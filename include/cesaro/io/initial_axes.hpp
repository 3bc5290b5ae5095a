#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/io/initial_names.hpp>
#include <cesaro/io/loose_coordinates.hpp>
#include <cesaro/io/placed_array.hpp>

namespace cesaro::detail {

/// The grid that a file's data lie on, as one of the variables shows it: which of its axes is x, and which way it runs.
class InitialAxes {
 public:
  InitialAxes() = default;

  /// Without a y component, a single row or column is a vector.
  InitialAxes(const ForeignFile& file, const InitialNames& names, StoredArray model, bool has_y_component)
      : file_name_{file.name()}, model_{std::move(model)}, positions_{model_.space_axes()} {
    require_one_time(model_);
    require(!positions_.empty(), file_name_, ": all variables are single numbers, so there are no cells to count. ",
            "Save one of them as an array of the shape (ny, nx) or (nx)");
    require(positions_.size() <= 2, file_name_, ": the dataset '", model_.name, "' has the shape ",
            shape_text(model_.shape()), ", not (ny, nx) or (nx). Save one plane of it");
    if (positions_.size() == 2 && !has_y_component && model_.long_axes().size() < 2) {
      positions_ = {axis(0).size > 1 ? positions_[0] : positions_[1]};
    }
    std::reverse(positions_.begin(), positions_.end());

    std::vector<LooseCoordinates> loose;
    for (std::size_t k = 0; k < positions_.size(); ++k) {
      loose.emplace_back(file, names.companion(std::string(1, "xyz"[k])), model_);
    }
    if (positions_.size() == 2) {
      drop_doubtful_meshes(file, loose);
      orient(loose[0], loose[1]);
    }
    for (std::size_t k = 0; k < positions_.size(); ++k) {
      StoredAxis& own = model_.axes[positions_[k]];
      // A scale that is not called x may only number the cells.
      const bool is_settled = own.coordinates && own.direction != Direction::unknown;
      if (!is_settled && loose[k].along(positions_[k])) {
        own.coordinates = loose[k].along(positions_[k]);
      }
      require_even(own);
    }
  }

  /// x first.
  [[nodiscard]] std::vector<Index> cells() const {
    std::vector<Index> cells;
    for (std::size_t k = 0; k < positions_.size(); ++k) {
      cells.push_back(axis(k).size);
    }
    return cells;
  }

  [[nodiscard]] const StoredArray& model() const { return model_; }
  [[nodiscard]] const StoredAxis& axis(std::size_t k) const { return model_.axes[positions_[k]]; }

  /// Whether only the rule "(ny, nx)" told x from y.
  [[nodiscard]] bool is_order_assumed() const { return is_order_assumed_; }

  /// Whether there are arrays `x` and `y`, of which one changes along both axes.
  [[nodiscard]] bool may_be_curved() const { return may_be_curved_; }

  /// Refuses an array that does not lie on these cells. One number stands for all of them, and an array with named
  /// axes is constant along those that it lacks.
  [[nodiscard]] PlacedArray place(const StoredArray& array) const {
    require_one_time(array);
    PlacedArray placed{array, {}};
    for (const Index count : cells()) {
      placed.axes.push_back({count});
    }
    require_shape(array.space_axes().size() <= 2, array);
    if (array.long_axes().empty()) {
      return placed;
    }
    const std::vector<int> positions = positions_in(array);
    for (std::size_t k = 0; k < positions.size(); ++k) {
      if (positions[k] != PlacedArray::nowhere) {
        const StoredAxis& own = array.axes[positions[k]];
        require_shape(own.size == axis(k).size, array);
        require_same_points(array, own, axis(k));
        const std::optional<Coordinates>& guide =
            own.name == axis(k).name || !own.coordinates ? axis(k).coordinates : own.coordinates;
        placed.axes[k] = {own.size, positions[k], guide && guide->descends()};
      }
    }
    return placed;
  }

 private:
  /// A whole array `X` or `Y` may be any quantity. It counts only if the two run along one axis each, and not the same.
  void drop_doubtful_meshes(const ForeignFile& file, std::vector<LooseCoordinates>& loose) {
    const LooseCoordinates& x = loose[0];
    const LooseCoordinates& y = loose[1];
    const bool are_both_there = x.is_usable() && y.is_usable();
    may_be_curved_ = are_both_there && (x.is_curved() || y.is_curved());
    if (are_both_there && !may_be_curved_ && x.fits(positions_[0]) != y.fits(positions_[0])) {
      return;
    }
    for (LooseCoordinates& coordinates : loose) {
      if (coordinates.is_mesh()) {
        coordinates = {file, {}, model_};
      }
    }
  }

  void orient(const LooseCoordinates& x, const LooseCoordinates& y) {
    const bool named_straight = axis(0).direction == Direction::x || axis(1).direction == Direction::y;
    const bool named_swapped = axis(0).direction == Direction::y || axis(1).direction == Direction::x;
    // One vector alone says too little about a single row or column: it may be another column of the same table.
    const bool is_enough = (x.is_usable() && y.is_usable()) || model_.long_axes().size() == 2;
    const auto fits = [&](int x_position, int y_position) {
      return is_enough && (!x.is_usable() || x.fits(x_position)) && (!y.is_usable() || y.fits(y_position));
    };
    const bool is_named = named_straight != named_swapped;
    const bool straight = is_named ? named_straight : fits(positions_[0], positions_[1]);
    const bool swapped = is_named ? named_swapped : fits(positions_[1], positions_[0]);
    is_order_assumed_ = straight == swapped;
    if (swapped && !straight) {
      std::swap(positions_[0], positions_[1]);
    }
  }

  /// The axis of the grid that `own` is, by its name or its direction.
  [[nodiscard]] std::optional<std::size_t> match(const StoredAxis& own) const {
    for (std::size_t k = 0; k < positions_.size(); ++k) {
      const bool same_direction = own.direction != Direction::unknown && own.direction == axis(k).direction;
      if (same_direction || (!own.name.empty() && own.name == axis(k).name)) {
        return k;
      }
    }
    return {};
  }

  /// Where each axis of the grid is among those of `array`.
  [[nodiscard]] std::vector<int> positions_in(const StoredArray& array) const {
    std::vector<int> own = positions_.size() == 1 ? array.long_axes() : array.space_axes();
    require_shape(own.size() <= positions_.size(), array);
    const std::optional<std::size_t> first = match(array.axes[own.front()]);
    if (positions_.size() == 1) {
      const bool are_known = std::max(array.axes[own.front()].direction, axis(0).direction) != Direction::unknown;
      require(first || !are_known, file_name_, ": '", array.name, "' runs along ", array.axes[own.front()].name,
              ", and '", model_.name, "' along ", axis(0).name,
              ". Give one of them both axes, as with xarray.broadcast");
      return own;
    }
    std::vector<int> positions(2, PlacedArray::nowhere);
    if (own.size() == 1) {
      require_shape(first.has_value(), array);
      positions[first.value_or(0)] = own.front();
      return positions;
    }
    std::size_t first_axis = positions_[0] < positions_[1] ? 0 : 1;
    if (first) {
      first_axis = *first;
    } else if (const std::optional<std::size_t> last = match(array.axes[own.back()])) {
      first_axis = 1 - *last;
    }
    positions[first_axis] = own.front();
    positions[1 - first_axis] = own.back();
    return positions;
  }

  void require_one_time(const StoredArray& array) const {
    for (const StoredAxis& own : array.axes) {
      require(own.direction != Direction::time || own.size == 1, file_name_, ": '", array.name, "' holds ", own.size,
              " times, and any could be the start. Save one of them, as with xarray's isel(", own.name, "=0)");
    }
  }

  void require_even(const StoredAxis& own) const {
    if (own.coordinates && !own.coordinates->is_even()) {
      refuse(file_name_, ": the coordinate '", own.coordinates->name(), "' is uneven, but cells are all of one size. ",
             "Interpolate the data onto evenly spaced points, as with xarray's interp, or rename it if it is no "
             "coordinate");
    }
  }

  void require_same_points(const StoredArray& array, const StoredAxis& own, const StoredAxis& models) const {
    if (own.name == models.name || !own.coordinates || !models.coordinates) {
      return;
    }
    require_even(own);
    require(own.coordinates->coincides_with(*models.coordinates), file_name_, ": '", array.name, "' lies at '",
            own.name, "', and '", model_.name, "' at '", models.coordinates->name(),
            "'. Interpolate all variables onto the centres of the cells");
  }

  void require_shape(bool holds, const StoredArray& array) const {
    require(holds, file_name_, ": the dataset '", array.name, "' has the shape ", shape_text(array.shape()), ", not ",
            shape_text(model_.shape()), " as '", model_.name, "' has");
  }

  std::string file_name_;
  StoredArray model_;
  std::vector<int> positions_;  // of the grid's axes among the model's
  bool is_order_assumed_ = false;
  bool may_be_curved_ = false;
};

}  // namespace cesaro::detail
