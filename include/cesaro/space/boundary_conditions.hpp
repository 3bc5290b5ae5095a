#pragma once

#include <concepts>

#include <cesaro/space/ghost_cell.hpp>

namespace cesaro {

/// Repeats the last cell.
struct Free {
  static constexpr const char* name = "free";

  template <std::floating_point Real, int Dim>
  State<Real, Dim> operator()(const GhostCell<Real, Dim>& ghost) const {
    return ghost.inside(0);
  }
};

/// Wraps around, as often as a narrow grid needs. Both sides of an axis must have it, or neither.
struct Periodic {
  static constexpr const char* name = "periodic";

  template <std::floating_point Real, int Dim>
  State<Real, Dim> operator()(const GhostCell<Real, Dim>& ghost) const {
    const Index depth = ghost.depth() < ghost.extent() ? ghost.depth() : ghost.depth() % ghost.extent();
    return ghost.inside(ghost.extent() - 1 - depth);
  }
};

/// Mirrors, with the normal momentum negated, as often as a narrow grid needs.
struct Wall {
  static constexpr const char* name = "wall";

  template <std::floating_point Real, int Dim>
  State<Real, Dim> operator()(const GhostCell<Real, Dim>& ghost) const {
    const Index period = 2 * ghost.extent();
    const Index depth = ghost.depth() < period ? ghost.depth() : ghost.depth() % period;
    if (depth >= ghost.extent()) {
      return ghost.inside(period - 1 - depth);
    }
    State<Real, Dim> state = ghost.inside(depth);
    state.momentum[ghost.axis()] = -state.momentum[ghost.axis()];
    return state;
  }
};

namespace detail {

template <class Function, class Real, int Dim>
concept GivesState = requires(const Function function, Point<Real, Dim> position, Real time) {
  { function(position, time) } -> std::convertible_to<Primitive<Real, Dim>>;
};

}  // namespace detail

/// The Primitive state `function(position, time)`.
template <std::copy_constructible Function>
struct Prescribed {
  Function function;

  template <std::floating_point Real, int Dim>
  requires detail::GivesState<Function, Real, Dim>
  [[nodiscard]] State<Real, Dim> operator()(const GhostCell<Real, Dim>& ghost) const {
    return ghost.gas().conserved(Primitive<Real, Dim>{function(ghost.position(), ghost.time())});
  }
};

template <class Function>
Prescribed(Function) -> Prescribed<Function>;

/// One condition on the part of a side where `predicate(position, time)` holds, and another on the rest.
template <std::copy_constructible Predicate, std::copy_constructible Then, std::copy_constructible Otherwise>
struct Where {
  static_assert(!std::same_as<Then, Periodic> && !std::same_as<Otherwise, Periodic>,
                "only a whole side can be periodic");

  Predicate predicate;
  Then then;
  Otherwise otherwise;

  template <std::floating_point Real, int Dim>
  requires BoundaryCondition<Then, Real, Dim> && BoundaryCondition<Otherwise, Real, Dim>
  [[nodiscard]] State<Real, Dim> operator()(const GhostCell<Real, Dim>& ghost) const {
    return predicate(ghost.position(), ghost.time()) ? then(ghost) : otherwise(ghost);
  }
};

template <class Predicate, class Then, class Otherwise>
Where(Predicate, Then, Otherwise) -> Where<Predicate, Then, Otherwise>;

}  // namespace cesaro
