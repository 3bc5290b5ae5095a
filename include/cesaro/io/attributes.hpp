#pragma once

#include <map>
#include <string>

#include <cesaro/core/detail/settings_record.hpp>
#include <cesaro/formulas/lanes.hpp>

namespace cesaro::io {

/// The layout of every HDF5 file that this release writes. Newer ones are refused.
inline constexpr Index format_version = 1;

/// A `std::variant` of Index, double, std::string, and vectors of the first two.
using Attribute = detail::SettingValue;

/// The attributes of a file or a group, by name.
using Attributes = std::map<std::string, Attribute>;

}  // namespace cesaro::io
