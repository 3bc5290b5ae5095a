#pragma once

#include <sstream>

#include <cesaro/core/error.hpp>

namespace driver {

/// Bad usage or input, which ends the program with status 2.
template <class... Parts>
void require(bool condition, const Parts&... complaint) {
  if (!condition) {
    std::ostringstream text;
    (text << ... << complaint);
    throw cesaro::InputError(text.str());
  }
}

}  // namespace driver
