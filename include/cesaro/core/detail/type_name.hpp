#pragma once

#include <string>
#include <string_view>

namespace cesaro::detail {

/// Cuts the name out of the compiler's signature of `type_name`, which ends in "T = name]" or has "T = name;".
inline std::string name_in_signature(std::string_view signature) {
  signature.remove_prefix(signature.find("T = ") + 4);
  signature = signature.substr(0, signature.find_first_of(";]"));
  const auto scope = signature.rfind("::", signature.find('<'));
  return std::string{scope == std::string_view::npos ? signature : signature.substr(scope + 2)};
}

/// A type's name as in the source, without its namespaces. It is for people to read: compilers may spell it
/// differently.
template <class T>
std::string type_name() {
  return name_in_signature(__PRETTY_FUNCTION__);
}

}  // namespace cesaro::detail
