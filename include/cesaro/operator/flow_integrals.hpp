#pragma once

#include <array>
#include <concepts>

namespace cesaro {

/// Integrals of a solver's state. Gradients are central, of the order of the scheme's viscous terms, and one-sided
/// at open sides.
template <std::floating_point Real = double>
struct FlowIntegrals {
  Real mass = 0;                ///< of ρ
  Real energy = 0;              ///< of E
  Real kinetic_energy = 0;      ///< of ½ρ|u|²
  Real entropy = 0;             ///< of S
  Real enstrophy = 0;           ///< of ½ρ|curl u|²
  Real dissipation = 0;         ///< of τ:∇u
  Real entropy_production = 0;  ///< of τ:∇u/T + κ|∇T|²/T², with T no less than its change across a cell
};

namespace detail {

/// ∫μ|∇u|²/T and ∫κ|∇T|²/T².
template <std::floating_point Real>
struct GradientSquares {
  Real velocity = 0;
  Real temperature = 0;
};

/// The integrals, and the measures of how well a viscous flow is resolved. Those are 0 in an inviscid flow.
template <std::floating_point Real>
struct ViscousIntegrals : FlowIntegrals<Real> {
  std::array<Real, 3> momentum{};
  GradientSquares<Real> squares{};
  GradientSquares<Real> mismatch{};  ///< the squares of the gradients by `mismatch_differences`
};

}  // namespace detail
}  // namespace cesaro
