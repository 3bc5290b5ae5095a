#pragma once

// The viscous flux of a row of faces. The velocity and the temperature are interpolated from the nearest cells, and
// their normal derivatives are staggered, so no odd-even mode escapes. Tangential derivatives are taken in the cells,
// and interpolated likewise.

#include <array>

#include <cesaro/space/aweno.hpp>
#include <cesaro/space/kernel/flow_rows.hpp>
#include <cesaro/viscous/detail/stress.hpp>

namespace cesaro::detail {

/// The cells at one distance from the faces.
template <std::floating_point Real, int Dim>
struct ViscousPair {
  Real for_value;
  Real for_slope;
  /// [0] is the flow, and [t] its derivative along the face's axis t; each behind the faces, then ahead of them.
  std::array<std::array<const Real*, 2>, Dim> rows;
};

template <Number V, int Dim>
CESARO_DETAIL_ONE_COPY void add_viscous_row(const ViscousPair<ScalarOf<V>, Dim>* pairs, int radius, Frame<Dim> frame,
                                            Transport<ScalarOf<V>> transport, State<ScalarOf<V>, Dim> per_unit,
                                            Index faces, ScalarOf<V>* fluxes) {
  std::array<Index, Dim> slots;
  for (int component = 0; component < Dim; ++component) {
    slots[component] = (1 + frame.axis(component)) * variable_pitch<Dim>;
  }
  for (Index i = 0; i < faces; i += lane_count<V>) {
    V temperature(0);
    std::array<V, Dim> velocity;
    Gradients<V, Dim> gradients;
    gradients.temperature[0] = V(0);
#pragma GCC unroll 4
    for (int component = 0; component < Dim; ++component) {
      velocity[component] = gradients.velocity[component][0] = V(0);
      gradients.velocity[0][component] = gradients.velocity[component][component] = V(0);
    }
#pragma GCC unroll 1
    for (int m = 0; m < radius; ++m) {
      const ViscousPair<ScalarOf<V>, Dim>& pair = pairs[m];
      const auto at = [&](int row, int side, Index slot) { return load<V>(pair.rows[row][side] + i + slot); };
      const auto add_value = [&](V& sum, int row, Index slot) {
        sum = multiply_add(V(pair.for_value), at(row, 0, slot) + at(row, 1, slot), sum);
      };
      const auto add_slope = [&](V& sum, Index slot) {
        sum = multiply_add(V(pair.for_slope), at(0, 1, slot) - at(0, 0, slot), sum);
      };
      add_value(temperature, 0, 0);
      add_slope(gradients.temperature[0], 0);
#pragma GCC unroll 4
      for (int component = 0; component < Dim; ++component) {
        add_value(velocity[component], 0, slots[component]);
        add_slope(gradients.velocity[component][0], slots[component]);
        if (component > 0) {
          add_value(gradients.velocity[0][component], component, slots[0]);
          add_value(gradients.velocity[component][component], component, slots[component]);
        }
      }
    }
    // An interpolated temperature can be negative.
    const V least = V(0.5) * min(load<V>(pairs[0].rows[0][0] + i), load<V>(pairs[0].rows[0][1] + i));
    State<V, Dim> flux = viscous_flux(transport, max(temperature, least), velocity, gradients);
#pragma GCC unroll 4
    for (int variable = 1; variable < flux.size; ++variable) {
      ScalarOf<V>* at = fluxes + i + frame.variable(variable) * variable_pitch<Dim>;
      store_lanes(at, multiply_add(V(per_unit[variable]), flux[variable], load<V>(at)));
    }
  }
}

/// One thread's viscous fluxes, at one width of the stencil.
template <Number V, int Dim>
class ViscousFaces {
 public:
  using Real = ScalarOf<V>;

  ViscousFaces(const Grid<Real, Dim>& grid, const IdealGas<Real>& gas, const Halo<Real, Dim>& halo,
               const Transport<Real>& transport, const Units<Real, Dim>& units, int radius)
      : rows_{grid, gas, halo, radius}, transport_{transport}, per_unit_{1 / units.speed * units.inverse} {
    for (int axis = 0; axis < Dim; ++axis) {
      for (int m = 0; m < radius; ++m) {
        const long double weight = staggered_weight(radius - 1, m);
        pairs_[axis][m].for_value = static_cast<Real>(weight * (m + 0.5L));
        pairs_[axis][m].for_slope = static_cast<Real>(weight) / grid.spacing(axis);
      }
    }
  }

  void begin(const FieldView<Real, Dim>& field, const Block& tile) {
    rows_.begin(field, tile);
    first_column_ = tile.first[0];
  }

  /// Adds, relative to the reference, the fluxes through the lower faces of `faces` cells in a row from `upper`.
  void add(const Cell& upper, int axis, Index faces, Real* fluxes) {
    const Frame<Dim> frame{axis};
    for (int m = 0; m < rows_.radius(); ++m) {
      for (int side = 0; side < 2; ++side) {
        Cell cell = shifted(upper, axis, side == 0 ? -1 - m : m);
        const Index column = std::exchange(cell[0], first_column_) - first_column_;
        for (int t = 0; t < Dim; ++t) {
          pairs_[axis][m].rows[t][side] = (t == 0 ? rows_.flow(cell) : rows_.derivative(cell, frame.axis(t))) + column;
        }
      }
    }
    add_viscous_row<V, Dim>(pairs_[axis].data(), rows_.radius(), frame, transport_, per_unit_, faces, fluxes);
  }

 private:
  FlowRows<V, Dim> rows_;
  Transport<Real> transport_;
  State<Real, Dim> per_unit_;
  Index first_column_ = 0;
  std::array<std::array<ViscousPair<Real, Dim>, most_viscous_radius>, Dim> pairs_{};
};

}  // namespace cesaro::detail
