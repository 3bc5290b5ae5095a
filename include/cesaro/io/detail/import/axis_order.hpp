#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/io/detail/import/initial_names.hpp>
#include <cesaro/io/detail/import/loose_coordinates.hpp>

namespace cesaro::detail {

/// Which axis of a variable is x, which y and which z: by their names, or else by the datasets `x`, `y` and `z` beside
/// it, or else by the rule that x comes last.
class AxisOrder {
 public:
  /// Where the grid's axes lie among those of the variable, x first.
  using Positions = std::vector<int>;

  /// `by_rule` is the order if the file says nothing.
  AxisOrder(const ForeignFile& file, const InitialNames& names, const StoredArray& model, Positions by_rule)
      : model_{model}, positions_{std::move(by_rule)} {
    for (std::size_t k = 0; k < positions_.size(); ++k) {
      loose_.emplace_back(file, names.companion(std::string(1, "xyz"[k])), model);
    }
    if (positions_.size() > 1) {
      drop_doubtful_meshes(file);
      orient(file.name());
    }
  }

  [[nodiscard]] const Positions& positions() const { return positions_; }

  /// The coordinates that a dataset beside the variable gives for an axis of the grid.
  [[nodiscard]] const std::optional<Coordinates>& loose_coordinates(std::size_t k) const {
    return loose_[k].along(positions_[k]);
  }

  /// Whether the rule had to decide.
  [[nodiscard]] bool is_assumed() const { return is_assumed_; }

  /// Whether there are arrays of coordinates, of which one changes along several axes.
  [[nodiscard]] bool may_be_curved() const { return may_be_curved_; }

 private:
  /// A whole array `X` or `Y` may be any quantity. It counts only if there are several, which run along one axis each,
  /// and not the same.
  void drop_doubtful_meshes(const ForeignFile& file) {
    const auto is_curved = [](const LooseCoordinates& coordinates) { return coordinates.is_curved(); };
    const bool are_several = usable_count() > 1;
    may_be_curved_ = are_several && std::any_of(loose_.begin(), loose_.end(), is_curved);
    if (are_several && !may_be_curved_ && !has_two_alike()) {
      return;
    }
    for (LooseCoordinates& coordinates : loose_) {
      if (coordinates.is_mesh()) {
        coordinates = {file, {}, model_};
      }
    }
  }

  [[nodiscard]] std::size_t usable_count() const {
    return std::count_if(loose_.begin(), loose_.end(), [](const LooseCoordinates& one) { return one.is_usable(); });
  }

  [[nodiscard]] bool has_two_alike() const {
    for (std::size_t a = 0; a < loose_.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        const auto agree = [&](int position) { return loose_[a].fits(position) == loose_[b].fits(position); };
        // What fits none of the other axes fits the last.
        const bool are_alike = std::all_of(positions_.begin(), positions_.end() - 1, agree);
        if (are_alike && loose_[a].is_usable() && loose_[b].is_usable()) {
          return true;
        }
      }
    }
    return false;
  }

  void orient(const std::string& file_name) {
    std::vector<Positions> orders = all_orders();
    std::erase_if(orders, [&](const Positions& order) { return !agrees_with_names(order); });
    const bool is_flat = positions_.size() == 2;
    if (orders.empty() && is_flat) {
      orders = all_orders();
    }
    // One vector alone says too little about a single row or column: it may be another column of the same table.
    const bool is_enough = usable_count() == positions_.size() || model_.long_axes().size() > 1;
    if (orders.size() > 1 && is_enough) {
      std::erase_if(orders, [&](const Positions& order) { return !agrees_with_coordinates(order); });
    }
    is_assumed_ = orders.size() != 1;
    if (!is_assumed_) {
      positions_ = orders.front();
      return;
    }
    // A file that breaks the rule in one axis may do so in the two others.
    require(is_flat || std::find(orders.begin(), orders.end(), positions_) != orders.end(), file_name,
            ": the names and coordinates of the axes do not settle which of ", shape_text(model_.shape()), " in '",
            model_.name, "' are x, y and z. Name all three axes, or save arrays of the shape (nz, ny, nx)");
  }

  [[nodiscard]] std::vector<Positions> all_orders() const {
    std::vector<Positions> orders;
    Positions order = positions_;
    std::sort(order.begin(), order.end());
    do {
      orders.push_back(order);
    } while (std::next_permutation(order.begin(), order.end()));
    return orders;
  }

  /// The name of an axis that the grid lacks, as z in 2-D, says nothing.
  [[nodiscard]] bool agrees_with_names(const Positions& order) const {
    for (std::size_t k = 0; k < order.size(); ++k) {
      const auto named = static_cast<std::size_t>(model_.axes[order[k]].direction);
      if (named < order.size() && named != k) {
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] bool agrees_with_coordinates(const Positions& order) const {
    for (std::size_t k = 0; k < order.size(); ++k) {
      if (loose_[k].is_usable() && !loose_[k].fits(order[k])) {
        return false;
      }
    }
    return true;
  }

  const StoredArray& model_;
  Positions positions_;
  std::vector<LooseCoordinates> loose_;
  bool is_assumed_ = false;
  bool may_be_curved_ = false;
};

}  // namespace cesaro::detail
