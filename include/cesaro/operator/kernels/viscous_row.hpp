#pragma once

// The viscous flux of faces. The velocity and the temperature are interpolated from the nearest cells, and their normal
// derivatives are staggered, so no odd-even mode escapes. Tangential derivatives are taken in the cells, gathered there
// into the few cross terms that the stress needs, and interpolated likewise.

#include <array>
#include <functional>

#include <cesaro/core/detail/one_copy.hpp>
#include <cesaro/formulas/detail/stress.hpp>
#include <cesaro/space/detail/rows.hpp>

namespace cesaro::detail {

/// The greatest number of cells on each side that a viscous stencil takes.
inline constexpr int most_viscous_radius = 8;

/// The weights of the pairs of cells around a cell or a face, from the nearest pair outwards.
template <std::floating_point Real>
using PairWeights = std::array<Real, most_viscous_radius>;

/// Cells of one layer, with their neighbours along each tangent t of the frame. Entry 0 of the arrays is not read.
template <std::floating_point Real, int Dim>
struct CrossRow {
  std::array<const Real* const*, Dim> lines;  ///< 2·radius + 1 cells, with the cell itself in the middle
  std::array<const PairWeights<Real>*, Dim> weights;
  Frame<Dim> frame;
  Runs runs;
  Real* cross;
};

/// With n the frame's normal, the cross terms are Σ_t ∂u_t/∂t, and then each ∂u_n/∂t.
template <Number V, int Dim, int Radius>
CESARO_DETAIL_ONE_COPY void cross_terms_row(const CrossRow<ScalarOf<V>, Dim>& cells) {
  const CrossRow<ScalarOf<V>, Dim> row = cells;
#pragma GCC unroll 4
  for (int t = 1; t < Dim; ++t) {
    const auto line = first_of<2 * Radius + 1>(row.lines[t]);
    const PairWeights<ScalarOf<V>> weights = *row.weights[t];
    for (const Index i : row.runs) {
      const auto slope_of = [&](int component) {
        const Index at = i + CellSlots<Dim>::velocity_along(row.frame.axis(component));
        V sum(0);
#pragma GCC unroll 8
        for (int m = 0; m < Radius; ++m) {
          sum =
              multiply_add(V(weights[m]), load<V>(line[Radius + 1 + m] + at) - load<V>(line[Radius - 1 - m] + at), sum);
        }
        return sum;
      };
      const V stretch = slope_of(t);
      store_lanes(row.cross + i + t * variable_pitch<Dim>, slope_of(0));
      store_lanes(row.cross + i, t == 1 ? stretch : load<V>(row.cross + i) + stretch);
    }
  }
}

/// Faces of one layer, with the 2·radius cells around each and their cross terms.
template <std::floating_point Real, int Dim>
struct ViscousRow {
  const Real* const* cells;
  const Real* const* cross;
  PairWeights<Real> for_value;
  PairWeights<Real> for_slope;
  Transport<Real> transport;
  Real unit_temperature;
  Frame<Dim> frame;
  Runs runs;
  bool adds;  ///< to what `fluxes` holds
  Real* fluxes;
};

template <Number V, int Dim, int Radius>
CESARO_DETAIL_ONE_COPY void viscous_row(const ViscousRow<ScalarOf<V>, Dim>& faces) {
  const ViscousRow<ScalarOf<V>, Dim> row = faces;
  const auto cells = first_of<2 * Radius>(row.cells);
  const auto cross = first_of<2 * Radius>(row.cross);
  for (const Index i : row.runs) {
    const auto over_pairs = [&](const auto& stencil, Index slot, const auto& weights, const auto& combine) {
      V sum(0);
#pragma GCC unroll 8
      for (int m = 0; m < Radius; ++m) {
        const V pair = combine(load<V>(stencil[Radius + m] + i + slot), load<V>(stencil[Radius - 1 - m] + i + slot));
        sum = multiply_add(V(weights[m]), pair, sum);
      }
      return sum;
    };
    const auto value = [&](const auto& stencil, Index slot) {
      return over_pairs(stencil, slot, row.for_value, std::plus{});
    };
    const auto slope = [&](Index slot) { return over_pairs(cells, slot, row.for_slope, std::minus{}); };

    constexpr Index temperature = CellSlots<Dim>::temperature;
    std::array<V, Dim> velocity;
    FaceGradients<V, Dim> gradients;
    gradients.temperature = slope(temperature);
    const V mu = row.transport.mu_at([&] {
      // An interpolated temperature can be negative.
      const V least =
          V(0.5) * min(load<V>(cells[Radius - 1] + i + temperature), load<V>(cells[Radius] + i + temperature));
      return V(row.unit_temperature) * max(value(cells, temperature), least);
    });
#pragma GCC unroll 4
    for (int k = 0; k < Dim; ++k) {
      const Index slot = CellSlots<Dim>::velocity_along(row.frame.axis(k));
      velocity[k] = value(cells, slot);
      gradients.velocity[k] = slope(slot);
      gradients.cross[k] = Dim > 1 ? value(cross, k * variable_pitch<Dim>) : V(0);
    }
    const State<V, Dim> flux = viscous_flux(mu, V(row.transport.conduction()), velocity, gradients);
#pragma GCC unroll 4
    for (int variable = 1; variable < flux.size; ++variable) {
      ScalarOf<V>* at = row.fluxes + i + row.frame.variable(variable) * variable_pitch<Dim>;
      store_lanes(at, row.adds ? load<V>(at) + flux[variable] : flux[variable]);
    }
    if (!row.adds) {
      store_lanes(row.fluxes + i, flux.density);
    }
  }
}

/// The two kernels at one width of the stencil.
template <std::floating_point Real, int Dim>
struct ViscousKernels {
  int radius;  ///< the cells on each side of a face
  void (*cross_terms)(const CrossRow<Real, Dim>&);
  void (*fluxes)(const ViscousRow<Real, Dim>&);
};

template <Number V, int Dim, int Radius>
ViscousKernels<ScalarOf<V>, Dim> viscous_kernels() {
  return {Radius, cross_terms_row<V, Dim, Radius>, viscous_row<V, Dim, Radius>};
}

}  // namespace cesaro::detail
