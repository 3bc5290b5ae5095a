#pragma once

// A comparison of lanes has an answer for each lane, so `if`, `?:` and `std::min` cannot take it. Most processors'
// lanes make that a compile error, to which this header adds the remedy. Those of AVX-512 convert the comparison to
// "true in any lane", and there the trial of branch_trial.hpp finds the branch. Compiling the policy for narrower lanes
// would find it too, but would also refuse a policy that names `Lanes<double>` in its body.

namespace cesaro::detail {

/// It is compiled, and never run. The compiler prints its name beside the faulty line, and so gives the remedy. The
/// return type is deduced so that this is the first use of the policy that the compiler meets.
template <class Policy, class... Arguments>
auto use_select_min_or_max_in_place_of_a_branch_on_lanes(const Policy& policy, const Arguments&... arguments) {
  if constexpr (requires { policy(arguments...); }) {
    static_cast<void>(policy(arguments...));
  }
}

/// Fails to compile if `Policy` branches on these arguments, where the lanes allow no branch.
template <class Policy, class... Arguments>
constexpr auto refuse_branches() {
  static_cast<void>(&use_select_min_or_max_in_place_of_a_branch_on_lanes<Policy, Arguments...>);
}

}  // namespace cesaro::detail
