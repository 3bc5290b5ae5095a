#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <memory>
#include <vector>

#include <cesaro/space/kernel/differences.hpp>
#include <cesaro/space/kernel/fetch_row.hpp>
#include <cesaro/space/kernel/one_copy.hpp>

namespace cesaro::detail {

/// The greatest number of cells on each side that a viscous stencil takes.
inline constexpr int most_viscous_radius = 8;

/// T and the velocity, in the places of ρ and m, and their central derivatives, on the rows in and around one tile.
/// Each row is worked out when it is first asked for, and kept while the sweep may ask again. All is in the user's
/// units.
template <Number V, int Dim>
class FlowRows {
 public:
  using Real = ScalarOf<V>;

  /// Derivatives take `radius` cells on each side.
  FlowRows(const Grid<Real, Dim>& grid, const IdealGas<Real>& gas, const Halo<Real, Dim>& halo, int radius)
      : grid_{&grid}, gas_{gas}, halo_{&halo}, central_{central_differences(radius)} {
    for (int side = 0; side < 2 * Dim; ++side) {
      if (halo.is_outer(side) && halo.boundary(side).wall_temperature) {
        isothermal_sides_.push_back(side);
      }
    }
  }

  void begin(const FieldView<Real, Dim>& field, const Block& tile) {
    field_ = field;
    tile_ = tile;
    const Index span = 2 * halo_->width() + 1;
    const Cell size{1, Dim == 1 ? 1 : span + (Dim == 3 ? tile.extent[1] - 1 : 0), Dim == 3 ? span : 1};
    shape_.extent = {1, std::max(shape_.extent[1], size[1]), size[2]};
    for (auto& kind : kept_) {
      kind.resize(shape_.rows());
      for (Kept& row : kind) {
        row.holds = nothing;
      }
    }
  }

  [[nodiscard]] int radius() const { return static_cast<int>(central_.size()); }

  /// The row that starts at `start`.
  const Real* flow(const Cell& start) {
    return kept(0, start, [&](Real* row) {
      const Index ghosts = halo_->width();
      fetch_row(field_, *halo_, grid_->block(), start, tile_.extent[0], ghosts, cells_.start());
      convert(gas_, cells_.start() - ghosts, tile_.extent[0] + 2 * ghosts, row - ghosts);
      reflect_temperature(start, row);
    });
  }

  /// The derivative of the velocity. Along y and z, it covers the ghost cells in x too.
  const Real* derivative(const Cell& start, int axis) {
    return kept(1 + axis, start, [&](Real* row) { differentiate(start, axis, central_, 1, row); });
  }

  /// Differentiates the slots from `first_slot` into `row`, by any stencil that the ghost cells allow.
  void differentiate(const Cell& start, int axis, const Differences& terms, int first_slot, Real* row) {
    const Index margin = axis == 0 ? 0 : halo_->width();
    const auto row_at = [&](Index distance) {
      return (axis == 0 ? flow(start) + distance : flow(shifted(start, axis, distance))) - margin;
    };
    Stencil stencil;
    for (std::size_t m = 0; m < terms.size(); ++m) {
      stencil.weights[m] = static_cast<Real>(terms[m].weight) / grid_->spacing(axis);
      stencil.behind[m] = row_at(terms[m].behind);
      stencil.ahead[m] = row_at(terms[m].ahead);
    }
    apply(stencil, static_cast<int>(terms.size()), first_slot, tile_.extent[0] + 2 * margin, row - margin);
  }

 private:
  static constexpr Cell nothing{0, std::numeric_limits<Index>::min(), 0};

  struct Kept {
    Cell holds = nothing;
    std::unique_ptr<FluxRow<Real, Dim>> row;
  };

  struct Stencil {
    std::array<Real, most_viscous_radius> weights;
    std::array<const Real*, most_viscous_radius> behind;
    std::array<const Real*, most_viscous_radius> ahead;
  };

  template <std::invocable<Real*> Fill>
  const Real* kept(int kind, const Cell& start, const Fill& fill) {
    const auto wrapped = [&](int axis) {
      return axis < Dim ? static_cast<unsigned>(start[axis] - tile_.first[axis] + row_margin) %
                              static_cast<unsigned>(shape_.extent[axis])
                        : 0;
    };
    Kept& place = kept_[kind][shape_.row_of({0, wrapped(1), wrapped(2)})];
    if (place.holds[1] != start[1] || place.holds[2] != start[2]) {
      if (!place.row) {
        place.row = std::make_unique<FluxRow<Real, Dim>>();
      }
      fill(place.row->start());
      place.holds = start;
    }
    return place.row->start();
  }

  /// Beyond an isothermal wall T is 2 T_wall − T, also where that is negative and so no ghost cell's state can have it.
  void reflect_temperature(const Cell& start, Real* row) {
    const Index ghosts = halo_->width();
    for (const int side : isothermal_sides_) {
      const int axis = side / 2;
      const Index extent = grid_->extent(axis);
      const auto twice = static_cast<Real>(2 * *halo_->boundary(side).wall_temperature);
      for (Index depth = 0; depth < std::min(ghosts, extent); ++depth) {
        const Index ghost = (side % 2 == 1 ? extent + depth : -1 - depth) - start[axis];
        const Index mirror = (side % 2 == 1 ? extent - 1 - depth : depth) - start[axis];
        if (axis == 0 && ghost >= -ghosts && ghost < tile_.extent[0] + ghosts) {
          row[ghost] = twice - row[mirror];
        } else if (axis > 0 && ghost == 0) {
          const Real* inside = flow(shifted(start, axis, mirror));
          std::transform(inside, inside + tile_.extent[0], row, [twice](Real own) { return twice - own; });
        }
      }
    }
  }

  CESARO_DETAIL_ONE_COPY static void convert(IdealGas<Real> gas, const Real* cells, Index count, Real* row) {
    for (Index i = 0; i < count; i += lane_count<V>) {
      Primitive<V, Dim> flow = gas.primitive(load_state<V>(cells + i, Frame<Dim>{}));
      store_lanes(row + i, flow.pressure * (V(1) / flow.density));
#pragma GCC unroll 4
      for (int axis = 0; axis < Dim; ++axis) {
        store_lanes(row + i + (1 + axis) * variable_pitch<Dim>, flow.velocity[axis]);
      }
    }
  }

  CESARO_DETAIL_ONE_COPY static void apply(const Stencil& stencil, int radius, int first_slot, Index count, Real* row) {
    for (Index i = 0; i < count; i += lane_count<V>) {
      std::array<V, Dim + 1> sums;
      sums.fill(V(0));
#pragma GCC unroll 1
      for (int m = 0; m < radius; ++m) {
#pragma GCC unroll 4
        for (int slot = 0; slot <= Dim; ++slot) {
          if (slot >= first_slot) {
            const Index at = i + slot * variable_pitch<Dim>;
            sums[slot] = multiply_add(V(stencil.weights[m]),
                                      load<V>(stencil.ahead[m] + at) - load<V>(stencil.behind[m] + at), sums[slot]);
          }
        }
      }
#pragma GCC unroll 4
      for (int slot = 0; slot <= Dim; ++slot) {
        if (slot >= first_slot) {
          store_lanes(row + i + slot * variable_pitch<Dim>, sums[slot]);
        }
      }
    }
  }

  const Grid<Real, Dim>* grid_;
  IdealGas<Real> gas_;
  const Halo<Real, Dim>* halo_;
  Differences central_;
  std::vector<int> isothermal_sides_;
  FieldView<Real, Dim> field_;
  Block tile_;
  Block shape_;                                  // of the rows that are kept
  std::array<std::vector<Kept>, 1 + Dim> kept_;  // the flow, then its derivative along each axis
  CellRow<Real, Dim> cells_;
};

}  // namespace cesaro::detail
