#pragma once

#include <concepts>
#include <string>

namespace cesaro {
namespace detail {

struct SchemeValues;

}  // namespace detail

/// The values of `--with NAME=VALUE`. A policy of any kind reads them in a member `configure`:
///
///     void configure(SchemeParameters given) { beta = given.value("beta", beta); }
class SchemeParameters {
 public:
  /// \private
  template <std::same_as<detail::SchemeValues> Values>
  explicit SchemeParameters(Values& values)
      : values_{&values}, look_up_{[](Values& all, const std::string& name, double otherwise) {
          return all.value(name, otherwise);
        }} {}

  /// The value of `--with NAME=VALUE`, if it was given. `list` shows the names that are asked for.
  [[nodiscard]] double value(const std::string& name, double otherwise) const {
    return look_up_(*values_, name, otherwise);
  }

 private:
  detail::SchemeValues* values_;
  double (*look_up_)(detail::SchemeValues&, const std::string&, double);  // so that a formula needs no containers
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
