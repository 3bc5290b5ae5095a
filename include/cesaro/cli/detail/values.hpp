#pragma once

// The values of flags. CLI11's own conversions would take 010 for 8, and nan for a number.

#include <algorithm>
#include <charconv>
#include <cmath>
#include <concepts>
#include <limits>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <cesaro/core/error.hpp>

namespace cesaro::detail {

/// The parts of a list, without the blanks around them.
inline std::vector<std::string> split(std::string_view text, std::string_view separators = ",") {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    std::string part{text.substr(start, end - start)};
    part.erase(part.find_last_not_of(' ') + 1).erase(0, part.find_first_not_of(' '));
    parts.push_back(part);
    start = end + 1;
  }
  return parts;
}

template <class T>
concept Arithmetic = std::integral<T> || std::floating_point<T>;

/// All of `text`, in decimal.
template <std::integral T>
std::errc parse_number(std::string_view text, T& value) {
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, value);
  return error == std::errc{} && stop != end ? std::errc::invalid_argument : error;
}

/// Likewise, or a fraction such as 5/3. libc++ has no `from_chars` for it before version 20.
inline std::errc parse_number(std::string_view text, double& value) {
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos && slash == text.rfind('/')) {
    double denominator = 1;
    const std::errc error =
        std::max(parse_number(text.substr(0, slash), value), parse_number(text.substr(slash + 1), denominator));
    value /= denominator;
    return error;
  }
  std::istringstream stream{std::string{text}};
  stream.imbue(std::locale::classic());
  stream >> value;
  if (text.find_first_not_of("0123456789+-.eE") != std::string_view::npos || !stream.eof()) {
    return std::errc::invalid_argument;
  }
  const bool is_lost =
      value == 0 && text.substr(0, text.find_first_of("eE")).find_first_of("123456789") != std::string_view::npos;
  if (stream.fail() && value == 0) {
    return std::errc::invalid_argument;
  }
  return stream.fail() || is_lost ? std::errc::result_out_of_range : std::errc{};
}

template <Arithmetic T>
T to_number(std::string_view flag, std::string_view text, T least = std::numeric_limits<T>::lowest(),
            T greatest = std::numeric_limits<T>::max()) {
  T value{};
  const std::errc error = parse_number(text, value);
  require(error != std::errc::result_out_of_range, flag, ": '", text, "' is out of range");
  require(error == std::errc{} && std::isfinite(value), flag, " needs ",
          std::integral<T> ? "a whole number" : "a finite number", std::is_unsigned_v<T> ? " from 0" : "", ", not '",
          text, "'");
  require(value >= least, flag, " must be at least ", least, ", not ", text);
  require(value <= greatest, flag, " must be at most ", greatest, ", not ", text);
  return value;
}

template <Arithmetic T>
std::vector<T> to_numbers(std::string_view flag, const std::vector<std::string>& parts,
                          T least = std::numeric_limits<T>::lowest(), T greatest = std::numeric_limits<T>::max()) {
  std::vector<T> values;
  values.reserve(parts.size());
  for (const std::string& part : parts) {
    values.push_back(to_number<T>(flag, part, least, greatest));
  }
  return values;
}

/// Returns the values in ascending order.
template <std::totally_ordered T>
std::vector<T> require_distinct(std::string_view flag, std::vector<T> values) {
  std::sort(values.begin(), values.end());
  if (const auto twice = std::adjacent_find(values.begin(), values.end()); twice != values.end()) {
    refuse(flag, " repeats ", *twice);
  }
  return values;
}

}  // namespace cesaro::detail
