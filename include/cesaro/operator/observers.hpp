#pragma once

// Observers are callables. They are taken by reference, and called in order on the caller's thread.

#include <concepts>
#include <exception>
#include <type_traits>

#include <cesaro/euler/observation.hpp>

namespace cesaro {

// Version 14 of clang-format takes these template arguments for comparisons.
// clang-format off

/// An observer of a solver takes a Step, after each one.
template <class O, class Real = double, int Dim = 2>
concept StepObserver = std::invocable<O&, const Step<Real, Dim>&>;

/// An observer of an ensemble takes a Sample, at each sample time, or a Step, after each step of each member, or both.
template <class O, class Real = double, int Dim = 2>
concept EnsembleObserver = std::invocable<O&, const Sample<Real, Dim>&> || StepObserver<O, Real, Dim>;

/// An observer of draws takes a Draw, at each sample time of each, or a Step, or both.
template <class O, class Real = double, int Dim = 2>
concept DrawObserver = std::invocable<O&, const Draw<Real, Dim>&> || StepObserver<O, Real, Dim>;

// clang-format on

namespace detail {

/// Set for an observer that saves the others. Wherever it stands in the list, it must see an event after them.
template <class Observer>
inline constexpr bool observes_last = false;

template <class Observer, class Parameter, class Event>
concept DeducesAs = requires(Observer& observer, const Event& event) {
  observer.template operator()<Parameter>(event);
};

/// `auto` and `const auto&`, or else `auto&&`: the body is compiled only as the real call will compile it.
template <class Observer, class Event>
concept HasGenericCall = DeducesAs<Observer, Event, Event> || DeducesAs<Observer, const Event&, Event>;

/// Whether an observer takes an `Event` in a run whose main events are `Preferred`. One whose parameter is `auto` gets
/// only those: its body need not compile for a Step, and there is no way to ask. An overload for Steps beside it is
/// found by a braced argument, from which `auto` is not deduced.
template <class Observer, class Preferred, class Event>
constexpr bool takes() {
  // NOLINTNEXTLINE(bugprone-branch-clone): the later conditions may not compile for the preferred event
  if constexpr (std::same_as<Event, Preferred>) {
    return std::invocable<Observer&, const Event&>;
  } else if constexpr (!std::invocable<Observer&, const Preferred&>) {
    return true;
  } else if constexpr (HasGenericCall<Observer, Preferred>) {
    return requires(Observer & observer, const Event& event) {
      observer({event});
    };
  } else {
    return std::invocable<Observer&, const Event&>;
  }
}

/// Calls those observers that take an `Event`.
/// If one throws, the rest still see the event, which a run that goes on will not show again. Nothing is saved then.
template <class Preferred, class Event, class... Observers>
void notify(const Event& event, Observers&... observers) {
  std::exception_ptr first_failure;
  [[maybe_unused]] const auto call = [&]<class Observer>(Observer& observer, bool is_last_turn) {
    if constexpr (takes<Observer, Preferred, Event>()) {
      try {
        if (observes_last<Observer> == is_last_turn) {
          observer(event);
        }
      } catch (...) {
        first_failure = first_failure ? first_failure : std::current_exception();
      }
    }
  };
  for ([[maybe_unused]] const bool is_last_turn : {false, true}) {
    (call(observers, is_last_turn), ...);
    if (first_failure) {
      std::rethrow_exception(first_failure);
    }
  }
}

/// The observer of one member's solver. It numbers the steps, and passes them on.
template <class Preferred, class... Observers>
auto forward_steps(Index member, Observers&... observers) {
  return [member, &observers...](auto step) {
    step.member = member;
    notify<Preferred>(step, observers...);
  };
}

}  // namespace detail
}  // namespace cesaro
