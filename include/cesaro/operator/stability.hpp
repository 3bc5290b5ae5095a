#pragma once

#include <algorithm>

#include <cesaro/operator/any_scheme.hpp>
#include <cesaro/operator/detail/stable_limits.hpp>

namespace cesaro {

namespace detail {

inline double courant_limit_of(const SchemeInfo& scheme) {
  const StableLimits limits{scheme, 1, 1};
  const double limit = limits.hybrid ? std::min(limits.courant, limits.hybrid->central) : limits.courant;
  return limit < StableLimits::least_usable ? 0 : limit;
}

}  // namespace detail

/// The greatest Δt Σ_axes (|u| + c)/Δx at which no small wave grows, or 0 if the scheme is unstable at any step.
///
/// It is von Neumann's analysis of the scheme's own reconstruction, correction and integrator, linearised about a ramp,
/// with a flux that upwinds. For a Hybrid it is the lesser of the limits on rough and on smooth faces.
template <detail::StaticScheme S>
double stable_courant_number(const S& scheme) {
  return detail::courant_limit_of(detail::describe(scheme));
}

/// The same, for a scheme that was chosen at run time.
template <std::floating_point Real, int Dim>
double stable_courant_number(const AnyScheme<Real, Dim>& scheme) {
  return detail::courant_limit_of(describe(scheme));
}

}  // namespace cesaro
