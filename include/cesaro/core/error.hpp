#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <sstream>
#include <stdexcept>
#include <string>

#include <cesaro/core/detail/advice.hpp>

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

/// Out of line, which keeps callers small and quick to compile.
template <class... Parts>
[[gnu::noinline]] std::string message(const Parts&... parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  (text << ... << parts);
  return text.str();
}

/// The shortest text that reads back as `value`.
inline std::string exact_text(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

/// Numbers, separated by commas.
template <class Numbers>
std::string exact_list(const Numbers& numbers) {
  std::string text;
  for (const auto number : numbers) {
    text += text.empty() ? "" : ",";
    text += exact_text(static_cast<double>(number));
  }
  return text;
}

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void refuse(const Parts&... complaint) {
  throw InputError(message(complaint...));
}

template <class... Parts>
void require(bool condition, const Parts&... complaint) {
  if (!condition) {
    refuse(complaint...);
  }
}

inline void require_positive(long double value, const char* name) {
  require(std::isfinite(value) && value > 0, name, " must be finite and positive, but is ", value);
}

inline void require_non_negative(long double value, const char* name) {
  require(std::isfinite(value) && value >= 0, name, " must be finite and not negative, but is ", value);
}

}  // namespace detail
}  // namespace cesaro
