#pragma once

#include <cmath>
#include <concepts>

#include <cesaro/euler/detail/state_text.hpp>
#include <cesaro/space/ghost_cell.hpp>
#include <cesaro/space/walls.hpp>

namespace cesaro {

/// Repeats the last cell.
struct Free {
  static constexpr const char* name = "free";  ///< in flags and results

  /// The state of a ghost cell.
  template <std::floating_point Real, int Dim>
  State<Real, Dim> operator()(const GhostCell<Real, Dim>& ghost) const {
    return ghost.inside(0);
  }
};

/// Wraps around, as often as a narrow grid needs. Both sides of an axis must have it, or neither.
struct Periodic {
  static constexpr const char* name = "periodic";  ///< in flags and results

  /// The state of a ghost cell.
  template <std::floating_point Real, int Dim>
  State<Real, Dim> operator()(const GhostCell<Real, Dim>& ghost) const {
    return ghost.inside(detail::wrapped_cell(ghost.depth(), ghost.extent()).distance);
  }
};

/// Holds the state that the last cell had at the start, so that gas keeps flowing in as it first did. For a
/// SemiDiscrete, the start is its first call. Where the gas at the side is an atmosphere, whose pressure carries its
/// weight under a problem's `gravity`, the held state continues that atmosphere.
struct Inflow {
  static constexpr const char* name = "inflow";  ///< in flags and results

  /// The state of a ghost cell. It is asked for at the start alone, and then held.
  template <std::floating_point Real, int Dim>
  State<Real, Dim> operator()(const GhostCell<Real, Dim>& ghost) const {
    return detail::outward_fall(side_behind(ghost)) == 0 ? ghost.inside(0) : detail::continued_atmosphere(ghost);
  }
};

namespace detail {

template <class Function, class Real, int Dim>
concept GivesState = std::same_as<Function, Primitive<Real, Dim>> ||
    requires(const Function function, Point<Real, Dim> position, Real time) {
  { function(position, time) } -> std::convertible_to<Primitive<Real, Dim>>;
};

template <std::floating_point Real, int Dim>
[[noreturn, gnu::cold]] void refuse_ghost(const GhostCell<Real, Dim>& ghost, const Primitive<Real, Dim>& state) {
  refuse("the state prescribed on the ", side_names[2 * ghost.axis() + (ghost.is_upper() ? 1 : 0)],
         " side is inadmissible: at time ", ghost.time(), ", the ghost cell at ", position_text(ghost.position()),
         " has ", state_text(state));
}

template <class Condition>
concept WholeSideOnly = std::same_as<Condition, Periodic> || std::same_as<Condition, Inflow> || IsNoSlipWall<Condition>;

}  // namespace detail

/// A Primitive state, or the one that `function(position, time)` gives. An inadmissible one is an InputError.
template <std::copy_constructible Function>
struct Prescribed {
  Function function;  ///< a Primitive, or a callable that gives one from a position and a time

  /// The state of a ghost cell.
  template <std::floating_point Real, int Dim>
  requires detail::GivesState<Function, Real, Dim>
  [[nodiscard]] State<Real, Dim> operator()(const GhostCell<Real, Dim>& ghost) const {
    const Primitive<Real, Dim> given = at(ghost);
    const State<Real, Dim> state = ghost.gas().conserved(given);
    if (!is_admissible(given) || !std::isfinite(state.energy)) {
      detail::refuse_ghost(ghost, given);
    }
    return state;
  }

 private:
  template <std::floating_point Real, int Dim>
  [[nodiscard]] Primitive<Real, Dim> at(const GhostCell<Real, Dim>& ghost) const {
    if constexpr (std::same_as<Function, Primitive<Real, Dim>>) {
      return function;
    } else {
      return function(ghost.position(), ghost.time());
    }
  }
};

/// Takes the type from the state or the callable.
template <class Function>
Prescribed(Function) -> Prescribed<Function>;

/// One condition on the part of a side where `predicate(position, time)` holds, and another on the rest.
template <std::copy_constructible Predicate, std::copy_constructible Then, std::copy_constructible Otherwise>
struct Where {
  static_assert(!detail::WholeSideOnly<Then> && !detail::WholeSideOnly<Otherwise>,
                "only a whole side can be Periodic, NoSlip or an Inflow. For an inflow on part of one, use Prescribed");

  Predicate predicate;  ///< says which ghost cells take `then`
  Then then;            ///< the condition where the predicate holds
  Otherwise otherwise;  ///< the condition elsewhere

  /// The state of a ghost cell.
  template <std::floating_point Real, int Dim>
  requires BoundaryCondition<Then, Real, Dim> && BoundaryCondition<Otherwise, Real, Dim>
  [[nodiscard]] State<Real, Dim> operator()(const GhostCell<Real, Dim>& ghost) const {
    return predicate(ghost.position(), ghost.time()) ? then(ghost) : otherwise(ghost);
  }
};

/// Takes the types of the predicate and of both conditions from the arguments.
template <class Predicate, class Then, class Otherwise>
Where(Predicate, Then, Otherwise) -> Where<Predicate, Then, Otherwise>;

namespace detail {

/// Whether a condition is a wall anywhere along its side.
template <class Condition>
inline constexpr bool has_wall = IsWall<Condition>;
template <class Predicate, class Then, class Otherwise>
inline constexpr bool has_wall<Where<Predicate, Then, Otherwise>> = has_wall<Then> || has_wall<Otherwise>;

/// Whether it is one at the face that `ghost` touches.
template <std::floating_point Real, int Dim, BoundaryCondition<Real, Dim> Condition>
bool is_wall_at(const Condition& condition, const GhostCell<Real, Dim>& ghost) {
  if constexpr (has_wall<Condition> && !IsWall<Condition>) {
    const bool holds = condition.predicate(ghost.position(), ghost.time());
    return holds ? is_wall_at(condition.then, ghost) : is_wall_at(condition.otherwise, ghost);
  } else {
    return IsWall<Condition>;
  }
}

}  // namespace detail
}  // namespace cesaro
