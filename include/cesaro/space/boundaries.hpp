#pragma once

#include <array>
#include <concepts>
#include <functional>
#include <string>
#include <utility>

#include <cesaro/space/boundary_conditions.hpp>

namespace cesaro {
namespace detail {

template <std::floating_point Real, int Dim>
class Halo;

/// Writes `width` layers of ghost cells to `layers`, as [depth][variable][cell along the side].
template <std::floating_point Real, int Dim, BoundaryCondition<Real, Dim> Condition>
void fill_layers(const Condition& condition, const FieldSide<Real, Dim>& side, Index width, Real* layers) {
  const Index length = side.length();
  const Index begin = side.share_begin();
  const Index end = side.share_end();
  const auto fill = [&](Index along, Index depth) {
    const State<Real, Dim> state = condition(GhostCell<Real, Dim>{side, along, depth});
    for (int variable = 0; variable < state.size; ++variable) {
      layers[(depth * state.size + variable) * length + along] = state[variable];
    }
  };
  // The inner loop runs along the field's rows.
  if (side.axis == 0) {
    for (Index along = begin; along < end; ++along) {
      for (Index depth = 0; depth < width; ++depth) {
        fill(along, depth);
      }
    }
  } else {
    for (Index depth = 0; depth < width; ++depth) {
      for (Index along = begin; along < end; ++along) {
        fill(along, depth);
      }
    }
  }
}

}  // namespace detail

/// A boundary condition for each side. Each is chosen at run time, and its type is resolved once per stage and
/// thread.
template <std::floating_point Real = double, int Dim = 2>
class Boundaries {
 public:
  Boundaries() : Boundaries(Free{}) {}

  /// One condition for all sides, or one for each: left, right, bottom, top.
  template <BoundaryCondition<Real, Dim>... Conditions>
  Boundaries(const Conditions&... conditions) requires(sizeof...(Conditions) == 1 || sizeof...(Conditions) == 2 * Dim) {
    if constexpr (sizeof...(Conditions) == 1) {
      sides_.fill(side_with(conditions)...);
    } else {
      sides_ = {side_with(conditions)...};
    }
    for (int axis = 0; axis < Dim; ++axis) {
      detail::require(sides_[2 * axis].is_periodic == sides_[2 * axis + 1].is_periodic, "only one side in ",
                      "xyz"[axis], " is periodic: both must be, or neither");
    }
  }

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
  friend class detail::Halo<Real, Dim>;

  struct Side {
    std::function<void(const detail::FieldSide<Real, Dim>&, Index, Real*)> fill;
    std::string name;
    bool is_periodic = false;
  };

  template <BoundaryCondition<Real, Dim> Condition>
  static Side side_with(const Condition& condition) {
    const auto fill = [condition](const detail::FieldSide<Real, Dim>& side, Index width, Real* layers) {
      detail::fill_layers(condition, side, width, layers);
    };
    if constexpr (requires { Condition::name; }) {
      return {fill, Condition::name, std::same_as<Condition, Periodic>};
    } else {
      return {fill, "custom"};
    }
  }

  std::array<Side, 2 * static_cast<std::size_t>(Dim)> sides_;
};

}  // namespace cesaro
