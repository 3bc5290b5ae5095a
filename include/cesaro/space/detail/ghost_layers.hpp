#pragma once

// How a boundary condition fills the ghost cells beyond one side.

#include <algorithm>
#include <concepts>

#include <cesaro/space/boundary_conditions.hpp>

namespace cesaro::detail {

/// The cells that touch one side of a block, as a table: y by z on the sides in x, and else x by the other axis.
struct SideShape {
  int inner_axis;
  int outer_axis;
  Index inner;
  Index outer;

  SideShape(const Block& block, int axis)
      : inner_axis{axis == 0 ? 1 : 0},
        outer_axis{axis == 2 ? 1 : 2},
        inner{block.extent[inner_axis]},
        outer{block.extent[outer_axis]} {}

  [[nodiscard]] Index size() const { return inner * outer; }

  /// From one variable or depth to the next. It is never a high power of 2, or all would share a set of the cache.
  [[nodiscard]] Index pitch() const { return (size() + 7) / 16 * 16 + 8; }

  [[nodiscard]] Index along(const Cell& cell) const { return cell[outer_axis] * inner + cell[inner_axis]; }

  [[nodiscard]] Cell line(Index inner_index, Index outer_index) const {
    Cell cell{};
    cell[inner_axis] = inner_index;
    cell[outer_axis] = outer_index;
    return cell;
  }
};

/// Layers of ghost cells, as [depth][variable][cell along the side], of which those from `begin` to `end` are to be
/// filled.
template <std::floating_point Real>
struct GhostLayers {
  Real* numbers;
  Index width;
  Index begin;
  Index end;
};

template <std::floating_point Real, int Dim, BoundaryCondition<Real, Dim> Condition>
void fill_layers(const Condition& condition, const FieldSide<Real, Dim>& side, const GhostLayers<Real>& layers) {
  const SideShape shape{side.region, side.axis};
  // The inner loop stays within few rows of the field: on the sides in x, it takes a few lines at a time.
  const Index run = side.axis == 0 ? 8 : shape.inner;
  for (Index first = layers.begin; first < layers.end;) {
    const Index outer = first / shape.inner;
    const Index end = std::min({first + run, (outer + 1) * shape.inner, layers.end});
    for (Index depth = 0; depth < layers.width; ++depth) {
      for (Index along = first; along < end; ++along) {
        const Index inner = along - outer * shape.inner;
        const Cell line = side.axis == 0 ? Cell{0, inner, outer} : Cell{inner, outer, outer};
        const State<Real, Dim> state = condition(GhostCell<Real, Dim>{side, line, depth});
        for (int variable = 0; variable < state.size; ++variable) {
          layers.numbers[(depth * state.size + variable) * shape.pitch() + along] = state[variable];
        }
      }
    }
    first = end;
  }
}

}  // namespace cesaro::detail
