#pragma once

// A hybrid's sensor measures jumps against the density, the pressure and the speed of sound. Where a flow varies by
// much less than those, its jumps go unseen, and ring. They are found here by measuring against the flow's own range.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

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
    // A jump has a fourth difference of 1 to 3 times its size. The kinks of Gresho's vortex must stay under the bound.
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

}  // namespace cesaro::detail
