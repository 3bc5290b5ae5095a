#pragma once

#include <algorithm>
#include <cstddef>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <cesaro/core/error.hpp>

namespace cesaro::detail {

inline std::string lower_case(std::string_view name) {
  std::string lower{name};
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') {
      letter = static_cast<char>(letter - 'A' + 'a');
    }
  }
  return lower;
}

inline std::string joined(const std::vector<std::string>& parts, const char* separator) {
  std::string text;
  for (const std::string& part : parts) {
    text += (&part == &parts.front() ? "" : separator) + part;
  }
  return text;
}

/// Those that are not empty.
inline std::vector<std::string> parts_of_text(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream{text};
  for (std::string part; std::getline(stream, part, separator);) {
    if (!part.empty()) {
      parts.push_back(part);
    }
  }
  return parts;
}

/// The position of `name` among the lower-case names `known`, whatever its letter case.
/// An unknown name is an InputError that lists the known ones; `kind` says what is being named.
inline std::size_t find_name(std::string_view kind, std::string_view name, const std::vector<std::string>& known) {
  const auto match = std::find(known.begin(), known.end(), lower_case(name));
  if (match != known.end()) {
    return static_cast<std::size_t>(match - known.begin());
  }
  throw InputError(message("unknown ", kind, " '", name, "'; choose from: ", joined(known, ", ")));
}

}  // namespace cesaro::detail
