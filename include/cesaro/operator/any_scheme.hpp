#pragma once

#include <string>
#include <utility>

#include <cesaro/formulas/scheme.hpp>
#include <cesaro/operator/kernels/field_extrema.hpp>
#include <cesaro/operator/kernels/row_kernels.hpp>

namespace cesaro {
namespace detail {

/// A Scheme whose policies run on the lanes of `Real` in `Dim` dimensions.
template <class S, class Real, int Dim>
concept SchemeFor = StaticScheme<S> && Flux<decltype(S::flux), Lanes<Real>, Dim> &&
    Reconstruction<decltype(S::reconstruction), Lanes<Real>> && Correction<decltype(S::correction), Lanes<Real>>;

/// All that a solver takes from a scheme. Nothing else in it is compiled for each scheme.
template <std::floating_point Real, int Dim>
struct SchemeParts {
  SchemeInfo info;
  RowKernels<Real, Dim> kernels;
  RowExtrema<Real, Dim> extrema;
};

}  // namespace detail

/// A scheme chosen at run time. Any Scheme converts to it, and a Solver takes either.
template <std::floating_point Real = double, int Dim = 2>
class AnyScheme {
 public:
  /// Keeps a copy of the scheme. Its kernels are compiled here.
  template <detail::SchemeFor<Real, Dim> S>
  AnyScheme(const S& scheme)
      : AnyScheme{detail::SchemeParts<Real, Dim>{
            detail::describe(scheme),
            detail::fused_kernels<Lanes<Real>, Dim>(scheme.reconstruction, scheme.flux, scheme.correction),
            detail::row_extrema<Real, Dim>(scheme.flux)}} {}

  /// The CFL number is that of the fastest axis, while stability depends on the sum over the axes.
  explicit AnyScheme(detail::SchemeParts<Real, Dim> parts) : parts_{std::move(parts)} {
    parts_.info.cfl = Dim == 3 ? parts_.info.flux.cfl * 2 / 3 : parts_.info.flux.cfl;
  }

  /// A name such as "ldcu order 5", or "roe order 5 (WenoJs5, rk4)" for other policies than the paper's.
  [[nodiscard]] const std::string& name() const { return parts_.info.name; }

  /// The flux's default CFL number.
  [[nodiscard]] double cfl() const { return parts_.info.cfl; }

  /// For the library's own use.
  friend const detail::SchemeInfo& describe(const AnyScheme& scheme) { return scheme.parts_.info; }
  /// For the library's own use.
  friend const detail::SchemeParts<Real, Dim>& parts_of(const AnyScheme& scheme) { return scheme.parts_; }

 private:
  detail::SchemeParts<Real, Dim> parts_;
};

namespace detail {

template <class S, class Real, int Dim>
concept UsableScheme = SchemeFor<S, Real, Dim> || std::same_as<S, AnyScheme<Real, Dim>>;

}  // namespace detail
}  // namespace cesaro
