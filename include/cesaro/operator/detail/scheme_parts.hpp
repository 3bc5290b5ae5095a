#pragma once

#include <concepts>

#include <cesaro/operator/detail/scheme_info.hpp>
#include <cesaro/operator/kernels/field_extrema.hpp>
#include <cesaro/operator/kernels/row_kernels.hpp>

namespace cesaro::detail {

/// All that a solver takes from a scheme. Nothing else in it is compiled for each scheme.
template <std::floating_point Real, int Dim>
struct SchemeParts {
  SchemeInfo info;
  RowKernels<Real, Dim> kernels;
  RowExtrema<Real, Dim> extrema;
};

}  // namespace cesaro::detail
