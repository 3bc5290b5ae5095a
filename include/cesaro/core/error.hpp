#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <initializer_list>
#include <sstream>
#include <stdexcept>
#include <string>

#include <cesaro/core/detail/advice.hpp>
#include <cesaro/formulas/error.hpp>

namespace cesaro {

namespace detail {

/// A reference to anything that can be printed. With it, one function writes all messages, which keeps their callers
/// small and quick to compile.
class Printable {
 public:
  template <class T>
  Printable(const T& value) : value_{&value}, print_{print<T>} {}
  Printable(const char* text) : value_{text}, print_{print_text} {}

  void print_to(std::ostream& stream) const { print_(stream, value_); }

 private:
  template <class T>
  static void print(std::ostream& stream, const void* value) {
    stream << *static_cast<const T*>(value);
  }

  static void print_text(std::ostream& stream, const void* text) { stream << static_cast<const char*>(text); }

  const void* value_;
  void (*print_)(std::ostream&, const void*);
};

[[gnu::noinline]] inline std::string printed(std::initializer_list<Printable> parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  for (const Printable& part : parts) {
    part.print_to(text);
  }
  return text.str();
}

template <class... Parts>
std::string message(const Parts&... parts) {
  return printed({parts...});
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

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_with(std::initializer_list<Printable> complaint) {
  throw InputError(printed(complaint));
}

template <class... Parts>
[[noreturn]] void refuse(const Parts&... complaint) {
  refuse_with({complaint...});
}

template <class... Parts>
void require(bool condition, const Parts&... complaint) {
  if (!condition) {
    refuse_with({complaint...});
  }
}

}  // namespace detail
}  // namespace cesaro
