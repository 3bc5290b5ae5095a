#pragma once

// A hybrid's sensor measures jumps against the density, the pressure and the speed of sound. Where a flow varies by
// much less than those, its jumps go unseen, and ring. They are found here by measuring against the flow's own range.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <cesaro/engine/sweep/cell_layers.hpp>

namespace cesaro::detail {

/// The range of each primitive variable over the cells, and its greatest fourth difference along any axis.
struct FlowVariation {
  struct Variable {
    double least = std::numeric_limits<double>::infinity();
    double greatest = -std::numeric_limits<double>::infinity();
    double fourth_difference = 0;

    void merge(const Variable& other) {
      least = std::min(least, other.least);
      greatest = std::max(greatest, other.greatest);
      fourth_difference = std::max(fourth_difference, other.fourth_difference);
    }
  };

  Variable density;
  Variable pressure;
  std::array<Variable, 3> velocity;
  Variable sound_speed;

  void merge(const FlowVariation& other) {
    density.merge(other.density);
    pressure.merge(other.pressure);
    sound_speed.merge(other.sound_speed);
    for (int axis = 0; axis < 3; ++axis) {
      velocity[axis].merge(other.velocity[axis]);
    }
  }

  /// The least range over `floor`, in the sensor's units, among the variables that have a jump. It is infinite if none
  /// has. The density and the pressure of a slow flow hardly vary, so their ranges count as at least the velocity's.
  [[nodiscard]] double weakest_jump(double floor) const {
    // A jump has a fourth difference of 1 to 3 times its size. The kinks of Gresho's vortex on 16² cells stay under
    // 0.6.
    constexpr double share_of_range = 0.75;
    double mach_range = 0;
    for (const Variable& component : velocity) {
      mach_range = std::max(mach_range, (component.greatest - component.least) / sound_speed.least);
    }
    double weakest = std::numeric_limits<double>::infinity();
    const auto judge = [&](const Variable& variable, double unit) {
      const double range = std::max(mach_range, (variable.greatest - variable.least) / unit);
      if (range > floor && variable.fourth_difference / unit > share_of_range * range) {
        weakest = std::min(weakest, range);
      }
    };
    judge(density, density.least);
    judge(pressure, pressure.least);
    for (const Variable& component : velocity) {
      judge(component, sound_speed.least);
    }
    return weakest;
  }
};

/// Measures one layer of a tile. `cells` must hold two neighbours on each side of it, and the speed of sound.
template <Number V, int Dim>
FlowVariation variation_of_layer(const CellLayers<V, Dim>& cells, const Block& layer) {
  const auto variation_at = [&](Index slot, int axes) {
    FlowVariation::Variable variable;
    V negated_least(std::numeric_limits<ScalarOf<V>>::lowest());
    V greatest = negated_least;
    V fourth_difference(0);
    for_each_row(layer, [&](const Cell& start) {
      for (int axis = 0; axis < axes; ++axis) {
        const Stencil<ScalarOf<V>> line = cells.stencil(shifted(start, axis, -2), axis, 5);
        for (Index i = 0; i < layer.extent[0]; i += lane_count<V>) {
          const auto w = [&](int k) { return load<V>(line[k] + slot + i, 1, layer.extent[0] - i); };
          negated_least = max(negated_least, -w(2));
          greatest = max(greatest, w(2));
          const V fourth = multiply_add(V(6), w(2), multiply_add(V(-4), w(1) + w(3), w(0) + w(4)));
          fourth_difference = max(fourth_difference, abs(fourth));
        }
      }
    });
    variable.least = -static_cast<double>(greatest_lane(negated_least));
    variable.greatest = static_cast<double>(greatest_lane(greatest));
    variable.fourth_difference = static_cast<double>(greatest_lane(fourth_difference));
    return variable;
  };
  FlowVariation variation;
  variation.density = variation_at(0, Dim);
  variation.pressure = variation_at(CellSlots<Dim>::pressure, Dim);
  variation.sound_speed = variation_at(CellSlots<Dim>::sound_speed, 1);
  for (int axis = 0; axis < Dim; ++axis) {
    variation.velocity[axis] = variation_at(CellSlots<Dim>::velocity_along(axis), Dim);
  }
  return variation;
}

}  // namespace cesaro::detail
