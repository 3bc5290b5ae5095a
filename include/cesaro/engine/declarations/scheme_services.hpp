#pragma once

#include <concepts>
#include <functional>
#include <memory>

#include <cesaro/formulas/ideal_gas.hpp>

namespace cesaro::detail {

/// Whether the program links an engine that was compiled for this type. The CMake target cesaro::engine defines these.
template <std::floating_point Real>
inline constexpr bool is_engine_compiled = false;

#ifdef CESARO_DETAIL_ENGINE_DOUBLE
template <>
inline constexpr bool is_engine_compiled<double> = true;
#endif
#ifdef CESARO_DETAIL_ENGINE_FLOAT
template <>
inline constexpr bool is_engine_compiled<float> = true;
#endif
#ifdef CESARO_DETAIL_ENGINE_LONG_DOUBLE
template <>
inline constexpr bool is_engine_compiled<long double> = true;
#endif

/// cesaro::study leaves the other types to the headers, and cesaro::engine does not.
#if defined(CESARO_DETAIL_ENGINE_DOUBLE) && !defined(CESARO_DETAIL_COMPILED_STUDY)
#define CESARO_DETAIL_ENGINE_ONLY_DECLARED
inline constexpr bool is_engine_only_declared = true;
#else
inline constexpr bool is_engine_only_declared = false;
#endif

/// That of order 9. A wider viscous stencil is compiled with its scheme.
inline constexpr int most_compiled_viscous_radius = 5;

template <std::floating_point Real, int Dim>
struct HybridEngine;
template <std::floating_point Real, int Dim>
struct RowKernels;
template <std::floating_point Real, int Dim>
struct ViscousKernels;
template <std::floating_point Real, int Dim>
struct SchemeParts;
template <std::floating_point Real, int Dim>
struct RowPart;
template <std::floating_point Real, int Dim>
struct FieldExtrema;
struct FluxInfo;
struct InterpolationInfo;
struct IntegratorInfo;

template <std::floating_point Real, int Dim>
using RowExtrema = std::function<void(const RowPart<Real, Dim>&, FieldExtrema<Real, Dim>&)>;

/// What the engine adds to a scheme's own kernels. The lanes are part of the name, so that an engine which was compiled
/// for another processor than the scheme fails to link.
template <std::floating_point Real, int Dim, Number V = Lanes<Real>>
struct SchemeServices {
  static_assert(is_engine_compiled<Real> || !is_engine_only_declared,
                "cesaro::engine is compiled for double alone: add this type to the CMake variable CESARO_ENGINE_TYPES");

  /// Names the scheme, and puts its parts together.
  static std::shared_ptr<const SchemeParts<Real, Dim>> join(const FluxInfo& flux,
                                                            const InterpolationInfo& interpolation,
                                                            const IntegratorInfo& integrator,
                                                            const RowKernels<Real, Dim>& kernels,
                                                            const RowExtrema<Real, Dim>& extrema);

  static const HybridEngine<Real, Dim>* hybrid();

  static ViscousKernels<Real, Dim> viscous(int radius);

  /// Refuses kernels that branch on lanes.
  static void try_on_lanes(const RowKernels<Real, Dim>& kernels, const IdealGas<Real>& gas);
};

}  // namespace cesaro::detail
