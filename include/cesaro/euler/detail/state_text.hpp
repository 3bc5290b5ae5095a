#pragma once

// Places and states, as messages give them.

#include <array>
#include <cstddef>
#include <string>

#include <cesaro/core/error.hpp>
#include <cesaro/formulas/state.hpp>

namespace cesaro::detail {

/// Text such as "x = 0.5, y = 1".
template <class T, std::size_t Size>
std::string position_text(const std::array<T, Size>& position, const char* letters = "xyz") {
  std::string text;
  for (std::size_t axis = 0; axis < Size; ++axis) {
    text += message(axis == 0 ? "" : ", ", letters[axis], " = ", position[axis]);
  }
  return text;
}

template <std::floating_point Real, int Dim>
std::string state_text(const Primitive<Real, Dim>& state) {
  std::string velocity;
  for (int axis = 0; axis < Dim; ++axis) {
    velocity += message(axis == 0 ? "" : ", ", state.velocity[axis]);
  }
  return message("density ", state.density, ", velocity (", velocity, ") and pressure ", state.pressure);
}

}  // namespace cesaro::detail
