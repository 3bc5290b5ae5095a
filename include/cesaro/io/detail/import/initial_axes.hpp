#pragma once

#include <algorithm>
#include <functional>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/io/detail/import/axis_order.hpp>
#include <cesaro/io/detail/import/initial_names.hpp>
#include <cesaro/io/detail/import/placed_array.hpp>

namespace cesaro::detail {

/// The grid that a file's data lie on, as one of the variables shows it: which of its axes is x, and which way it runs.
class InitialAxes {
 public:
  InitialAxes() = default;

  /// Without a y component, a single row or column is a vector. Without a z component, a third axis is refused.
  InitialAxes(const ForeignFile& file, const InitialNames& names, StoredArray model)
      : file_name_{file.name()}, model_{std::move(model)}, positions_{model_.space_axes()} {
    require_one_time(model_);
    require_rank(names);
    if (positions_.size() == 2 && !names.has_component(1) && model_.long_axes().size() < 2) {
      positions_ = {axis(0).size > 1 ? positions_[0] : positions_[1]};
    }
    const AxisOrder order{file, names, model_, {positions_.rbegin(), positions_.rend()}};
    positions_ = order.positions();
    is_order_assumed_ = order.is_assumed();
    may_be_curved_ = order.may_be_curved();
    for (std::size_t k = 0; k < positions_.size(); ++k) {
      StoredAxis& own = model_.axes[positions_[k]];
      const std::optional<Coordinates>& loose = order.loose_coordinates(k);
      is_known_as_space_.push_back(own.direction != Direction::unknown || loose);
      // A scale that is not called x may only number the cells.
      const bool is_settled = own.coordinates && own.direction != Direction::unknown;
      if (!is_settled && loose) {
        own.coordinates = loose;
      }
      require_even(own);
    }
    if (positions_.size() == 3) {
      refuse_stack_of_times(names);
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

  /// Whether only the rule that x comes last told the axes apart.
  [[nodiscard]] bool is_order_assumed() const { return is_order_assumed_; }

  /// Whether there are arrays of coordinates, of which one changes along several axes.
  [[nodiscard]] bool may_be_curved() const { return may_be_curved_; }

  /// Whether its name, or a dataset such as `z`, says that an axis runs through space.
  [[nodiscard]] bool is_known_as_space(std::size_t k) const { return is_known_as_space_[k]; }

  /// Refuses an array that does not lie on these cells. One number stands for all of them, and an array with named
  /// axes is constant along those that it lacks.
  [[nodiscard]] PlacedArray place(const StoredArray& array) const {
    require_one_time(array);
    PlacedArray placed{array, {}};
    for (const Index count : cells()) {
      placed.axes.push_back({count});
    }
    require_shape(array.space_axes().size() <= std::max<std::size_t>(positions_.size(), 2), array);
    if (array.long_axes().empty()) {
      return placed;
    }
    const std::vector<int> positions = positions_in(array);
    for (std::size_t k = 0; k < positions.size(); ++k) {
      if (positions[k] != PlacedArray::nowhere) {
        const StoredAxis& own = array.axes[positions[k]];
        require_shape(own.size == axis(k).size, array);
        const bool may_be_same = std::max(own.direction, axis(k).direction) == Direction::unknown;
        require_same_axis(may_be_same || own.direction == axis(k).direction, array, own, axis(k));
        require_same_points(array, own, axis(k));
        const std::optional<Coordinates>& guide =
            own.name == axis(k).name || !own.coordinates ? axis(k).coordinates : own.coordinates;
        placed.axes[k] = {own.size, positions[k], guide && guide->descends()};
      }
    }
    return placed;
  }

 private:
  void require_rank(const InitialNames& names) const {
    require(!positions_.empty(), file_name_, ": all variables are single numbers, so there are no cells to count. ",
            "Save one of them as an array of the shape (nz, ny, nx), (ny, nx) or (nx)");
    const std::string found =
        message(file_name_, ": the dataset '", model_.name, "' has the shape ", shape_text(model_.shape()));
    require(positions_.size() <= 3, found, ", not (nz, ny, nx), (ny, nx) or (nx). Save one time or case of it");
    require(
        positions_.size() < 3 || names.has_component(2), found, ", but there is no z component. For data in 3-D, ",
        "add velocity_z or momentum_z, which may be a single 0; if an axis counts times or cases, save one of them");
  }

  /// A plane with a z component at several times has the shape of data in 3-D.
  void refuse_stack_of_times(const InitialNames& names) const {
    for (const char* name : {"time", "times", "t"}) {
      const std::optional<StoredArray> times = names.companion(name);
      if (!times) {
        continue;
      }
      const std::vector<Index> shape = times->shape();
      const Index count = std::accumulate(shape.begin(), shape.end(), Index{1}, std::multiplies{});
      for (std::size_t k = 0; k < positions_.size(); ++k) {
        const bool is_vector_for_it = count > 1 && count == axis(k).size && times->long_axes().size() <= 1;
        require(!is_vector_for_it || is_known_as_space(k), file_name_, ": '", model_.name, "' has the shape ",
                shape_text(model_.shape()), " and '", times->name, "' has ", count, " entries, so these may be planes ",
                "at several times. Save one time; or for data in 3-D, remove '", times->name, "' or add x, y and z");
      }
    }
  }

  /// The axis of the grid that `own` is, by its name or its direction.
  [[nodiscard]] std::optional<std::size_t> match(const StoredAxis& own) const {
    for (std::size_t k = 0; k < positions_.size(); ++k) {
      // A plane may be one in x and z, but a box has all three directions, named or not.
      const Direction direction = positions_.size() == 3 ? static_cast<Direction>(k) : axis(k).direction;
      const bool same_direction = own.direction != Direction::unknown && own.direction == direction;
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
    if (positions_.size() == 1) {
      const StoredAxis& only = array.axes[own.front()];
      const bool are_known = std::max(only.direction, axis(0).direction) != Direction::unknown;
      require_same_axis(match(only) || !are_known, array, only, axis(0));
      return own;
    }
    std::vector<int> positions(positions_.size(), PlacedArray::nowhere);
    std::vector<int> unmatched;
    for (const int position : own) {
      const std::optional<std::size_t> k = match(array.axes[position]);
      if (k && positions[*k] == PlacedArray::nowhere) {
        positions[*k] = position;
      } else {
        unmatched.push_back(position);
      }
    }
    require_shape(unmatched.empty() || own.size() == positions_.size(), array);
    if (unmatched.size() == 1) {
      std::replace(positions.begin(), positions.end(), PlacedArray::nowhere, unmatched.front());
    } else if (!unmatched.empty()) {
      place_as_model(array, positions);
    }
    return positions;
  }

  /// Orders the axes of an array as the model's, where its names leave that open. The names that it has must agree.
  void place_as_model(const StoredArray& array, std::vector<int>& positions) const {
    const std::vector<int> own = array.space_axes();
    for (std::size_t k = 0; k < positions_.size(); ++k) {
      const auto is_earlier = [&](int position) { return position < positions_[k]; };
      const int as_model = own[std::count_if(positions_.begin(), positions_.end(), is_earlier)];
      require(positions[k] == PlacedArray::nowhere || positions[k] == as_model, file_name_, ": the axes of '",
              array.name, "' are in another order than those of '", model_.name, "', and only one is named alike. ",
              "Name them all x, y and z");
      positions[k] = as_model;
    }
  }

  void require_same_axis(bool holds, const StoredArray& array, const StoredAxis& own, const StoredAxis& models) const {
    require(holds, file_name_, ": '", array.name, "' runs along ", own.name, ", and '", model_.name, "' along ",
            models.name, ". Give one of them both axes, as with xarray.broadcast");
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
  std::vector<bool> is_known_as_space_;
  bool is_order_assumed_ = false;
  bool may_be_curved_ = false;
};

}  // namespace cesaro::detail
