#pragma once

#include <algorithm>
#include <vector>

#include <cesaro/core/detail/threads.hpp>
#include <cesaro/core/field.hpp>
#include <cesaro/formulas/ideal_gas.hpp>

namespace cesaro::detail {

/// The greatest density and the greatest pressure of a field, over all ranks.
template <std::floating_point Real, int Dim>
Reference greatest_state(const Grid<Real, Dim>& grid, const IdealGas<Real>& gas, const FieldView<Real, Dim>& field) {
  using V = Lanes<Real>;
  const auto raise = [](Reference& greatest, const Reference& other) {
    greatest = {std::max(greatest.density, other.density), std::max(greatest.pressure, other.pressure)};
  };
  std::vector<Reference> greatest_by_thread(thread_count(), {0, 0});
  parallel_for(grid.rows(), [&](Index row, int thread) {
    V density(0);
    V pressure(0);
    for (Index column = 0; column < grid.columns(); column += lane_count<V>) {
      const Primitive<V, Dim> flow = gas.primitive(load_state<V>(field, row, column));
      density = max(density, flow.density);
      pressure = max(pressure, flow.pressure);
    }
    raise(greatest_by_thread[thread],
          {static_cast<double>(greatest_lane(density)), static_cast<double>(greatest_lane(pressure))});
  });
  Reference greatest{0, 0};
  for (const Reference& part : grid.communicator().concatenate(greatest_by_thread)) {
    raise(greatest, part);
  }
  return greatest;
}

}  // namespace cesaro::detail
