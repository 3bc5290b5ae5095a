#pragma once

#include <map>
#include <string>
#include <variant>
#include <vector>

#include <cesaro/core/error.hpp>
#include <cesaro/core/lanes.hpp>

namespace cesaro {
namespace io {

/// The layout of every HDF5 file that this release writes. Newer ones are refused.
inline constexpr Index format_version = 1;

using Attribute = std::variant<Index, double, std::string, std::vector<Index>, std::vector<double>>;
using Attributes = std::map<std::string, Attribute>;

}  // namespace io

namespace detail {

inline std::string attribute_text(const io::Attribute& attribute) {
  const auto text = []<class T>(const T& value) -> std::string {
    if constexpr (std::same_as<T, double>) {
      return exact_text(value);
    } else if constexpr (std::same_as<T, std::string> || std::same_as<T, Index>) {
      return message(value);
    } else {
      return exact_list(value);
    }
  };
  return std::visit(text, attribute);
}

}  // namespace detail
}  // namespace cesaro
