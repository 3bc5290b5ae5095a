#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <functional>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/space/boundary_conditions.hpp>
#include <cesaro/space/detail/ghost_layers.hpp>

namespace cesaro {
namespace detail {

/// A boundary condition of any type.
template <std::floating_point Real, int Dim>
struct Boundary {
  std::function<void(const FieldSide<Real, Dim>&, const GhostLayers<Real>&)> fill;
  std::string name = "custom";
  bool is_periodic = false;
  bool is_held = false;       ///< it is asked once, at the start
  bool copies_cells = false;  ///< so its signals are no faster than those inside
  bool is_wall = false;       ///< along the whole side
  bool is_no_slip = false;
  std::array<double, 3> wall_velocity{};
  std::optional<double> wall_temperature{};
  std::function<bool(const GhostCell<Real, Dim>&)> is_wall_in_part{};  ///< only where a wall shares the side

  Boundary() = default;

  template <BoundaryCondition<Real, Dim> Condition>
  explicit Boundary(const Condition& condition)
      : fill{[condition](const FieldSide<Real, Dim>& side, const GhostLayers<Real>& layers) {
          fill_layers(condition, side, layers);
        }},
        is_periodic{std::same_as<Condition, Periodic>},
        is_held{std::same_as<Condition, Inflow>},
        copies_cells{is_periodic || std::same_as<Condition, Free> || std::same_as<Condition, Wall>},
        is_wall{IsWall<Condition>},
        is_no_slip{IsNoSlipWall<Condition>} {
    if constexpr (requires { Condition::name; }) {
      name = Condition::name;
    }
    if constexpr (IsNoSlipWall<Condition>) {
      take_no_slip_wall(condition);
    } else if constexpr (detail::has_wall<Condition> && !IsWall<Condition>) {
      is_wall_in_part = [condition](const GhostCell<Real, Dim>& ghost) { return is_wall_at(condition, ghost); };
    }
  }

  [[nodiscard]] bool has_wall() const { return is_wall || is_wall_in_part; }

  /// Whether the face that this ghost cell touches is a wall.
  [[nodiscard]] bool is_wall_beside(const GhostCell<Real, Dim>& ghost) const {
    return is_wall || (is_wall_in_part && is_wall_in_part(ghost));
  }

  /// The cell that a ghost cell repeats, if the condition `copies_cells` and there is no gravity across it.
  [[nodiscard]] CopiedCell copied_cell(Index depth, Index extent) const {
    if (is_periodic) {
      return wrapped_cell(depth, extent);
    }
    return is_wall ? mirrored_cell(depth, extent) : CopiedCell{0, false};
  }

  /// Gas may cross it.
  [[nodiscard]] bool is_open() const { return !is_periodic && !is_wall; }

  [[nodiscard]] bool is_free() const { return is_open() && copies_cells; }

  /// No entropy crosses it.
  [[nodiscard]] bool is_insulated() const { return !is_open() && !wall_temperature; }

 private:
  template <IsNoSlipWall Condition>
  [[gnu::cold]] void take_no_slip_wall(const Condition& wall) {
    if constexpr (requires { wall.velocity; }) {
      std::copy_n(std::begin(wall.velocity), std::min(std::size(wall.velocity), wall_velocity.size()),
                  wall_velocity.begin());
    }
    if constexpr (requires { wall.temperature; }) {
      wall_temperature = wall.temperature;
    }
    const auto [u, v, w] = wall_velocity;
    require(std::isfinite(u + v + w), "a wall's velocity must be finite");
    require_positive(wall_temperature.value_or(1), "a wall's temperature");
    const bool is_moving = u != 0 || v != 0 || w != 0;
    name += is_moving ? message(" moving at ", exact_text(u), ' ', exact_text(v), ' ', exact_text(w)) : "";
    name += wall_temperature ? " of temperature " + exact_text(*wall_temperature) : "";
  }
};

}  // namespace detail

/// A boundary condition for each side. Each is chosen at run time, and its type is resolved once per stage and
/// thread.
template <std::floating_point Real = double, int Dim = 2>
class Boundaries {
 public:
  Boundaries() : Boundaries(Free{}) {}

  /// One condition for all sides, or one for each: left, right, bottom, top, back, front.
  template <BoundaryCondition<Real, Dim>... Conditions>
  Boundaries(const Conditions&... conditions) requires(sizeof...(Conditions) == 1 || sizeof...(Conditions) == 2 * Dim)
      : Boundaries(std::vector<detail::Boundary<Real, Dim>>{detail::Boundary<Real, Dim>{conditions}...}) {}

  /// \private
  [[gnu::cold]] explicit Boundaries(const std::vector<detail::Boundary<Real, Dim>>& sides) {
    for (std::size_t side = 0; side < sides_.size(); ++side) {
      sides_[side] = sides.at(sides.size() == 1 ? 0 : side);
    }
    for (int axis = 0; axis < Dim; ++axis) {
      detail::require(sides_[2 * axis].is_periodic == sides_[2 * axis + 1].is_periodic, "only one side in ",
                      "xyz"[axis], " is periodic: both must be, or neither");
    }
  }

  /// \private
  [[nodiscard]] const detail::Boundary<Real, Dim>& operator[](int side) const { return sides_.at(side); }

  /// Whether both sides of an axis are Periodic.
  [[nodiscard]] bool is_periodic(int axis) const { return sides_.at(2 * axis).is_periodic; }

  /// The conditions' names, as "wall" or "wall,wall,free,custom".
  [[nodiscard]] std::string name() const {
    std::string list = sides_[0].name;
    bool all_alike = true;
    for (int side = 1; side < 2 * Dim; ++side) {
      list += ',' + sides_[side].name;
      all_alike = all_alike && sides_[side].name == sides_[0].name;
    }
    return all_alike ? sides_[0].name : list;
  }

 private:
  std::array<detail::Boundary<Real, Dim>, 2 * static_cast<std::size_t>(Dim)> sides_;
};

}  // namespace cesaro
