#pragma once

// Stress and heat flux, from the velocity, the temperature and their gradients at one point.

#include <array>

#include <cesaro/formulas/state.hpp>
#include <cesaro/formulas/viscosity.hpp>

namespace cesaro::detail {

template <Number V, int Dim>
struct Gradients {
  std::array<std::array<V, Dim>, Dim> velocity;  ///< [i][j] is ∂u_i/∂x_j
  std::array<V, Dim> temperature;
};

/// τ_ii/μ = 2 ∂u_i/∂x_i − ⅔ div u.
template <Number V>
[[gnu::always_inline]] inline V normal_strain(const V& stretch, const V& divergence) {
  return multiply_add(constant<V>(-2.0L / 3), divergence, stretch + stretch);
}

/// τ_ij/μ = ∂u_i/∂x_j + ∂u_j/∂x_i − ⅔ δ_ij div u, in every dimension.
template <Number V, int Dim>
[[gnu::always_inline]] inline V strain(const Gradients<V, Dim>& gradients, int i, int j) {
  V divergence = gradients.velocity[0][0];
  for (int axis = 1; axis < Dim; ++axis) {
    divergence += gradients.velocity[axis][axis];
  }
  return i == j ? normal_strain(gradients.velocity[i][i], divergence)
                : gradients.velocity[i][j] + gradients.velocity[j][i];
}

/// The derivatives that the flux through a face needs. Component 0 is along the normal n, and t is a tangent.
template <Number V, int Dim>
struct FaceGradients {
  V temperature;                ///< ∂T/∂n
  std::array<V, Dim> velocity;  ///< ∂u_i/∂n
  std::array<V, Dim> cross;     ///< Σ_t ∂u_t/∂t, and then each ∂u_n/∂t
};

/// −(0, τ·n, (τu)·n + κ ∂T/∂n), where `conduction` is κ/μ.
template <Number V, int Dim>
[[gnu::always_inline]] inline State<V, Dim> viscous_flux(const V& mu, const V& conduction,
                                                         const std::array<V, static_cast<std::size_t>(Dim)>& velocity,
                                                         const FaceGradients<V, Dim>& gradients) {
  const V& stretch = gradients.velocity[0];
  State<V, Dim> flux;
  flux.density = V(0);
  flux.energy = -mu * conduction * gradients.temperature;
#pragma GCC unroll 4
  for (int i = 0; i < Dim; ++i) {
    const V stress =
        i == 0 ? normal_strain(stretch, stretch + gradients.cross[0]) : gradients.velocity[i] + gradients.cross[i];
    flux.momentum[i] = finished_product(-mu, stress);
    flux.energy = multiply_add(flux.momentum[i], velocity[i], flux.energy);
  }
  return flux;
}

/// τ:∇u.
template <Number V, int Dim>
V dissipation(const V& mu, const Gradients<V, Dim>& gradients) {
  V sum(0);
  for (int i = 0; i < Dim; ++i) {
    for (int j = 0; j < Dim; ++j) {
      sum += strain(gradients, i, j) * gradients.velocity[i][j];
    }
  }
  return mu * sum;
}

/// |∇u|², the sum over all components.
template <Number V, int Dim>
V velocity_gradient_squared(const Gradients<V, Dim>& gradients) {
  V sum(0);
  for (int i = 0; i < Dim; ++i) {
    sum += dot(gradients.velocity[i], gradients.velocity[i]);
  }
  return sum;
}

/// The cell's T, but no less than the changes of T and of u² across the cell. A cold cell at a jump has no one
/// temperature, and to divide by its own would give more entropy than the heat and the work that reach it can make.
template <Number V, int Dim>
V representative_temperature(const V& temperature, const Gradients<V, Dim>& gradients,
                             const std::array<ScalarOf<V>, static_cast<std::size_t>(Dim)>& spacing) {
  V greatest = temperature;
  for (int axis = 0; axis < Dim; ++axis) {
    greatest = max(greatest, abs(gradients.temperature[axis]) * V(spacing[axis]));
    for (int i = 0; i < Dim; ++i) {
      const V change = gradients.velocity[i][axis] * V(spacing[axis]);
      greatest = max(greatest, change * change);
    }
  }
  return greatest;
}

/// κ|∇T|²/T, which has the units of τ:∇u. The entropy production is the sum of the two, over T.
template <Number V, int Dim>
V thermal_dissipation(const V& conductivity, const V& temperature, const Gradients<V, Dim>& gradients) {
  return conductivity * dot(gradients.temperature, gradients.temperature) / temperature;
}

/// |curl u|².
template <Number V, int Dim>
V vorticity_squared(const Gradients<V, Dim>& gradients) {
  V sum(0);
  for (int i = 0; i < Dim; ++i) {
    for (int j = 0; j < i; ++j) {
      const V rotation = gradients.velocity[i][j] - gradients.velocity[j][i];
      sum += rotation * rotation;
    }
  }
  return sum;
}

}  // namespace cesaro::detail
