#pragma once

// A comparison of lanes has an answer for each lane, so `if`, `?:` and `std::min` cannot take it. Most processors'
// lanes make that a compile error. Those of AVX-512 convert it to "true in any lane", which gives wrong results.

#include <concepts>
#include <type_traits>

#include <cesaro/core/number.hpp>

namespace cesaro::detail {

/// Lanes on which a branch does not compile.
#if XSIMD_WITH_AVX512F
template <std::floating_point Real>
using BranchlessLanes = std::conditional_t<std::same_as<Lanes<Real>, Real>, Real, xsimd::batch<Real, xsimd::avx2>>;
#else
template <std::floating_point Real>
using BranchlessLanes = Lanes<Real>;
#endif

/// It is compiled, and never run. The compiler prints its name beside the faulty line, and so gives the remedy. The
/// return type is deduced so that this is the first use of the policy that the compiler meets.
template <class Policy, class... Arguments>
auto use_select_min_or_max_in_place_of_a_branch_on_lanes(const Policy& policy, const Arguments&... arguments) {
  if constexpr (requires { policy(arguments...); }) {
    static_cast<void>(policy(arguments...));
  }
}

/// Fails to compile if `Policy` branches on these arguments, which are made of BranchlessLanes.
template <class Policy, class... Arguments>
constexpr auto refuse_branches() {
  static_cast<void>(&use_select_min_or_max_in_place_of_a_branch_on_lanes<Policy, Arguments...>);
}

}  // namespace cesaro::detail
