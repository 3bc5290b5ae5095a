#pragma once

// The library's errors, and the checks of a policy's parameters. They need no streams, as those of core/error.hpp do.

#include <array>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <string>

namespace cesaro {

/// The base of all that the library throws.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An argument or an input file is unusable. Nothing was changed.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A run cannot go on. The solver stays at its last good step.
class SolverError : public Error {
 public:
  using Error::Error;
};

namespace detail {

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_value(const char* name, const char* rule, long double value) {
  std::array<char, 32> digits{};
  std::to_chars(digits.data(), digits.data() + digits.size() - 1, value, std::chars_format::general, 6);
  throw InputError(std::string{name}.append(" must ").append(rule).append(", but is ").append(digits.data()));
}

/// Unless the rule holds, throws an InputError that says "NAME must RULE, but is VALUE".
inline void require_value(bool holds, const char* name, const char* rule, long double value) {
  if (!holds) {
    refuse_value(name, rule, value);
  }
}

inline void require_positive(long double value, const char* name) {
  require_value(std::isfinite(value) && value > 0, name, "be finite and positive", value);
}

inline void require_non_negative(long double value, const char* name) {
  require_value(std::isfinite(value) && value >= 0, name, "be finite and not negative", value);
}

}  // namespace detail
}  // namespace cesaro
