#pragma once

#include <concepts>
#include <utility>

namespace cesaro::detail {

template <class Signature>
class FunctionRef;

/// Refers to a callable that outlives it, as C++26's std::function_ref does. A function that takes one is compiled once
/// for all callables, and it costs the caller far less to compile than a std::function.
template <class Result, class... Arguments>
class FunctionRef<Result(Arguments...)> {
 public:
  template <std::invocable<Arguments...> Callable>
  FunctionRef(const Callable& callable) : callable_{&callable}, call_{call<Callable>} {}

  Result operator()(Arguments... arguments) const { return call_(callable_, std::forward<Arguments>(arguments)...); }

 private:
  template <class Callable>
  static Result call(const void* callable, Arguments... arguments) {
    return static_cast<Result>((*static_cast<const Callable*>(callable))(std::forward<Arguments>(arguments)...));
  }

  const void* callable_;
  Result (*call_)(const void*, Arguments...);
};

}  // namespace cesaro::detail
