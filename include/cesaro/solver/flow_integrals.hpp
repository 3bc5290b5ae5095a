#pragma once

#include <array>
#include <memory>
#include <vector>

#include <cesaro/core/integrate.hpp>
#include <cesaro/space/kernel/sweep.hpp>
#include <cesaro/viscous/stress.hpp>

namespace cesaro {

/// Integrals of a solver's state. Gradients are central, of the order of the scheme's viscous terms.
template <std::floating_point Real = double>
struct FlowIntegrals {
  Real mass = 0;
  Real energy = 0;
  Real kinetic_energy = 0;
  Real entropy = 0;
  Real enstrophy = 0;           ///< of ½ρ|curl u|²
  Real dissipation = 0;         ///< of τ:∇u
  Real entropy_production = 0;  ///< of τ:∇u/T + κ|∇T|²/T²
};

namespace detail {

template <Number V, int Dim>
std::array<V, 7> flow_integrands(const SweepSetting<ScalarOf<V>, Dim>& setting, const State<V, Dim>& state,
                                 const Gradients<V, Dim>& gradients) {
  const Primitive<V, Dim> flow = setting.physics.gas.primitive(state);
  const V temperature = flow.pressure / flow.density;
  return {state.density,
          state.energy,
          V(0.5) * dot(state.momentum, flow.velocity),
          setting.physics.gas.entropy(flow),
          V(0.5) * state.density * vorticity_squared(gradients),
          dissipation(setting.transport.mu(temperature), gradients),
          entropy_production(setting.transport, temperature, gradients)};
}

/// Of the field for which the halo was last filled.
template <std::floating_point Real, int Dim>
FlowIntegrals<Real> flow_integrals(const SweepSetting<Real, Dim>& setting, int radius,
                                   const FieldView<Real, Dim>& field) {
  using V = Lanes<Real>;
  const Grid<Real, Dim>& grid = setting.grid;
  const auto tiling = Tiling<Dim>::for_threads(grid.block(), thread_count());
  std::vector<RowSums<7>> row_sums(grid.rows());
  // One thread takes all tiles of a row, so that its sum has one order.
  parallel_for(tiling.size() / tiling.across(), [&](Index strip, int /*thread*/) {
    const auto rows = std::make_unique<FlowRows<V, Dim>>(grid, setting.physics.gas, setting.halo, radius);
    std::vector<FluxRow<Real, Dim>> slopes(Dim);
    for (Index number = strip * tiling.across(); number < (strip + 1) * tiling.across(); ++number) {
      const Block tile = tiling[number];
      rows->begin(field, tile);
      for (Index line = 0; line < tile.rows(); ++line) {
        const Cell offset = tile.cell_at(line, 0);
        const Cell start{tile.first[0], tile.first[1] + offset[1], tile.first[2] + offset[2]};
        const Index row = grid.block().row_of(start);
        for (int axis = 0; axis < Dim; ++axis) {
          rows->differentiate(start, axis, 0, slopes[axis].start());
        }
        add_to_row_sums<V>(row_sums[row], tile.extent[0], [&](Index i) {
          Gradients<V, Dim> gradients;
          for (int axis = 0; axis < Dim; ++axis) {
            gradients.temperature[axis] = load<V>(slopes[axis].start() + i);
            for (int component = 0; component < Dim; ++component) {
              gradients.velocity[component][axis] =
                  load<V>(slopes[axis].start() + i + (1 + component) * row_pitch<Dim>);
            }
          }
          return flow_integrands(setting, load_state<V>(field, row, start[0] + i), gradients);
        });
      }
    }
  });
  const auto sums = integrals_from(grid, std::move(row_sums));
  return {sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6]};
}

}  // namespace detail
}  // namespace cesaro
