#pragma once

#include <map>
#include <string>

#include <cesaro/core/detail/names.hpp>

namespace cesaro {
namespace detail {

/// What the user has set, and what policies have asked for, with their defaults.
struct SchemeValues {
  std::map<std::string, double> given{};
  std::map<std::string, double> defaults{};
};

}  // namespace detail

/// The values of `--with NAME=VALUE`. A policy of any kind reads them in a member `configure`:
///
///     void configure(SchemeParameters given) { beta = given.value("beta", beta); }
class SchemeParameters {
 public:
  /// \private
  explicit SchemeParameters(detail::SchemeValues& values) : values_{&values} {}

  /// The value of `--with NAME=VALUE`, if it was given. `list` shows the names that are asked for.
  [[nodiscard]] double value(const std::string& name, double otherwise) const {
    values_->defaults.try_emplace(detail::lower_case(name), otherwise);
    const auto found = values_->given.find(detail::lower_case(name));
    return found == values_->given.end() ? otherwise : found->second;
  }

 private:
  detail::SchemeValues* values_;
};

namespace detail {

/// Passes the values on to those of the policies that read any.
template <class... Policies>
void configure_each(SchemeParameters given, Policies&... policies) {
  const auto configure = [&](auto& policy) {
    if constexpr (requires { policy.configure(given); }) {
      policy.configure(given);
    }
  };
  (configure(policies), ...);
}

template <class Policy>
Policy configured(Policy policy, SchemeParameters given) {
  configure_each(given, policy);
  return policy;
}

}  // namespace detail
}  // namespace cesaro
