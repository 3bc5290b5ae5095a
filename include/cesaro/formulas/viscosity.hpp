#pragma once

#include <algorithm>
#include <limits>
#include <optional>

#include <cesaro/formulas/error.hpp>
#include <cesaro/formulas/lanes.hpp>

namespace cesaro {

/// Makes the equations those of Navier, Stokes and Fourier. Fill it in by name: `{.mu = 1e-3}`.
/// The temperature is T = p/ρ, and the heat conductivity is κ = μγ/((γ − 1)Pr).
struct Viscosity {
  double mu = 0;                        ///< the dynamic viscosity, or μ₀ in Sutherland's law; 0 is inviscid
  double prandtl = 0.71;                ///< Pr, which sets the conductivity
  std::optional<double> sutherland{};   ///< s, for μ = μ₀ θ^1.5 (1 + s)/(θ + s) with θ = T/T₀
  std::optional<double> temperature{};  ///< T₀; the initial ∫p/∫ρ unless set

  /// Whether μ is not 0.
  explicit operator bool() const { return mu != 0; }
};

namespace detail {

inline const Viscosity& require_valid(const Viscosity& viscosity) {
  require_non_negative(viscosity.mu, "the viscosity");
  require_positive(viscosity.prandtl, "the Prandtl number");
  require_non_negative(viscosity.sutherland.value_or(0), "Sutherland's constant");
  require_positive(viscosity.temperature.value_or(1), "the temperature of Sutherland's law");
  return viscosity;
}

/// The coefficients of a gas whose T₀ is known.
template <std::floating_point Real>
class Transport {
 public:
  Transport() = default;

  Transport(const Viscosity& viscosity, Real gamma, Real temperature, bool conducts = true)
      : mu_{static_cast<Real>(viscosity.mu)},
        conduction_{conducts ? gamma / ((gamma - 1) * static_cast<Real>(viscosity.prandtl)) : 0},
        diffusion_{std::max(Real(4) / 3, conducts ? gamma / static_cast<Real>(viscosity.prandtl) : 0)},
        follows_sutherland_{viscosity.sutherland.has_value()},
        sutherland_{static_cast<Real>(viscosity.sutherland.value_or(0))},
        temperature_{temperature},
        inverse_temperature_{1 / temperature} {}

  template <Number V>
  [[nodiscard, gnu::always_inline]] V mu(const V& temperature) const {
    if (!follows_sutherland_) {
      return V(mu_);
    }
    // Beyond a cold wall, the reflected temperature can be negative.
    const V theta = max(temperature * V(inverse_temperature_), V(std::numeric_limits<Real>::min()));
    return V(mu_ * (1 + sutherland_)) * theta * sqrt(theta) / (theta + V(sutherland_));
  }

  /// Asks for the temperature only if μ depends on it.
  template <std::invocable Temperature>
  [[nodiscard, gnu::always_inline]] auto mu_at(const Temperature& temperature) const {
    return follows_sutherland_ ? mu(temperature()) : std::invoke_result_t<Temperature>(mu_);
  }

  [[nodiscard]] Real sutherland_temperature() const { return follows_sutherland_ && mu_ > 0 ? temperature_ : 0; }

  /// κ/μ.
  [[nodiscard]] Real conduction() const { return conduction_; }

  /// The fastest diffusivity, of momentum or of heat, over μ/ρ.
  [[nodiscard]] Real diffusion() const { return diffusion_; }

 private:
  Real mu_ = 0;
  Real conduction_ = 0;
  Real diffusion_ = 0;
  bool follows_sutherland_ = false;
  Real sutherland_ = 0;
  Real temperature_ = 1;
  Real inverse_temperature_ = 1;
};

}  // namespace detail
}  // namespace cesaro
