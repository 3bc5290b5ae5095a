#pragma once

#include <map>
#include <string>

#include <cesaro/core/detail/names.hpp>
#include <cesaro/formulas/scheme_parameters.hpp>

namespace cesaro::detail {

/// What the user has set, and what policies have asked for, with their defaults. SchemeParameters refers to it.
struct SchemeValues {
  std::map<std::string, double> given{};
  std::map<std::string, double> defaults{};

  double value(const std::string& name, double otherwise) {
    defaults.try_emplace(lower_case(name), otherwise);
    const auto found = given.find(lower_case(name));
    return found == given.end() ? otherwise : found->second;
  }
};

}  // namespace cesaro::detail
