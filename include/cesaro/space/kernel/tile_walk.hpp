#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include <cesaro/space/kernel/pass.hpp>
#include <cesaro/space/kernel/positivity_limiter.hpp>
#include <cesaro/space/kernel/rates_row.hpp>
#include <cesaro/space/kernel/viscous_row.hpp>
#include <cesaro/space/kernel/wall_flux.hpp>

namespace cesaro::detail {

/// Rows on their way through one direction, y or z. Each row of cells that comes in completes a two-point flux, then a
/// corrected one, further and further back.
///
/// The rings of order 5, when row j is finished. A two-point flux F reads `radius` = 3 rows on each side of its face.
/// A corrected flux H reads `correction_radius` = 2 faces on each side, and is written over the oldest of those five.
///
///               oldest                                          newest
///     cells     j        j+1      j+2      j+3      j+4       j+5       <- has just come in
///               `------------------------------------------------+'
///                                                                v
///     fluxes    H(j−½)   H(j+½)   F(j−½)   F(j+½)   F(j+3/2)  F(j+5/2)
///                        ^
///                        `-- held F(j−3/2), until that and the four after it made H(j+½)
///
/// Row j's rate is then the difference of the two H. `upper_edges` holds the upper face values of two rows, for the
/// reconstructions that give both face values of a cell at once.
template <std::floating_point Real, int Dim>
struct Pipeline {
  Ring<CellRow<Real, Dim>, Real> cells;
  Ring<FluxRow<Real, Dim>, Real> upper_edges;
  Ring<FluxRow<Real, Dim>, Real> fluxes;  ///< the oldest two are corrected

  explicit Pipeline(const RowKernels<Real, Dim>& kernels)
      : cells{kernels.radius + std::max(kernels.radius, kernels.correction_radius + 1)},
        upper_edges{kernels.edges ? 2 : 0},
        fluxes{2 * kernels.correction_radius + 2} {}
};

/// The rows of one thread.
template <Number V, int Dim>
struct Scratch {
  using Real = ScalarOf<V>;

  Pipeline<Real, Dim> in_y;
  std::vector<Pipeline<Real, Dim>> in_z;      ///< one for each y of the tile
  std::vector<ViscousFaces<V, Dim>> viscous;  ///< none, or of the narrowest stencil and of the scheme's
  FluxRow<Real, Dim> in_x;  ///< two-point fluxes, then corrected ones, then rates: one row stays in the cache
  FluxRow<Real, Dim> lower_edges;
  FluxRow<Real, Dim> upper_edges;
  FluxRow<Real, Dim> own_units;
  FluxRow<Real, Dim> spare;

  Scratch(const SweepSetting<Real, Dim>& setting, const RowKernels<Real, Dim>& kernels) : in_y{kernels} {
    for (const int radius : {1, kernels.viscous_radius}) {
      if (setting.physics.viscosity) {
        viscous.emplace_back(setting.grid, setting.physics.gas, setting.halo, setting.transport, setting.units, radius);
      }
    }
  }
};

/// Works out 𝓛(U) on a tile, row by row, so that no flux reaches main memory.
template <Number V, int Dim>
class TileWalk {
 public:
  using Real = ScalarOf<V>;

  TileWalk(const SweepSetting<Real, Dim>& setting, const Pass<Real, Dim>& pass, const Block& tile,
           Scratch<V, Dim>& scratch, int thread)
      : setting_{setting}, pass_{pass}, kernels_{pass.kernels}, tile_{tile}, scratch_{scratch}, thread_{thread} {
    for (int axis = 0; axis < Dim; ++axis) {
      const auto kappa_of = [&](Real dt) { return 2 * dt * setting.units.speed / setting.grid.spacing(axis); };
      kappa_.of_density += kappa_of(std::max(pass.limited_dt, pass.density_horizon));
      kappa_.of_pressure += kappa_of(pass.limited_dt);
    }
    for (ViscousFaces<V, Dim>& viscous : scratch.viscous) {
      viscous.begin(pass.field, tile);
      viscous_ = kernels_.viscous_radius > 1 ? &viscous : &scratch.viscous.front();
    }
  }

  void operator()() const {
    for (Index k = tile_.first[2]; k < tile_.end(2); ++k) {
      for (Index j = tile_.first[1]; j < tile_.end(1); ++j) {
        finish_row({tile_.first[0], j, k});
      }
    }
  }

 private:
  using FacePair = std::array<const Real*, 2>;

  void finish_row(const Cell& start) const {
    std::array<FacePair, Dim> fluxes;
    if constexpr (Dim == 3) {
      fluxes[2] = fluxes_around(start, 2, scratch_.in_z[start[1] - tile_.first[1]]);
    }
    if constexpr (Dim == 1) {
      load_row(start, kernels_.ghost_width(), scratch_.in_y.cells.push());
    } else {
      fluxes[1] = fluxes_around(start, 1, scratch_.in_y);
    }
    Real* cells = *scratch_.in_y.cells.latest(Dim == 1 ? 1 : kernels_.ghost_width() + 1);
    fluxes[0] = fluxes_along(start, cells);

    Real* rates = scratch_.in_x.start();
    difference_row<V, Dim>(fluxes, setting_.units, width(), rates);
    const Index row = setting_.grid.block().row_of(start);
    if (!setting_.units.are_ones) {
      fetch_row(pass_.field, setting_.halo, setting_.grid.block(), start, width(), 0, scratch_.own_units.start());
      cells = scratch_.own_units.start();
    }
    if (setting_.physics.has_gravity()) {
      add_gravity<V, Dim>(setting_.physics.gravity, cells, width(), rates);
    }
    if (setting_.physics.source) {
      row_function(setting_.physics.source)(setting_.grid, tile_, row, pass_.time, cells, rates);
    }
    pass_.sink({row, start[0], width(), cells, rates, thread_});
  }

  /// The fluxes below and above a row, in y or z. The pipeline is filled at the tile's first row, and then takes one.
  FacePair fluxes_around(const Cell& start, int axis, Pipeline<Real, Dim>& pipeline) const {
    const Index radius = kernels_.radius;
    const Index ghosts = kernels_.ghost_width();
    for (Index ahead = start[axis] == tile_.first[axis] ? -ghosts : ghosts; ahead <= ghosts; ++ahead) {
      const Cell row = shifted(start, axis, ahead);
      const bool gets_x_fluxes = axis == 1 && row[1] >= tile_.first[1] && row[1] < tile_.end(1);
      load_row(row, gets_x_fluxes ? ghosts : 0, pipeline.cells.push());
      const Index loaded = ahead + ghosts + 1;
      FacePair edges{};
      if (kernels_.edges && loaded >= 2 * radius - 1) {
        Real* lower = scratch_.lower_edges.start();
        kernels_.edges(pipeline.cells.latest(2 * radius - 1), width(), lower, pipeline.upper_edges.push());
        edges = {*pipeline.upper_edges.latest(2), lower};
      }
      if (loaded >= 2 * radius) {
        two_point_fluxes(start, axis, ahead + 1 - radius, pipeline.cells.latest(2 * radius), edges, width(),
                         pipeline.fluxes.push());
      }
      if (loaded >= 2 * ghosts) {
        if (kernels_.correct) {
          kernels_.correct(pipeline.fluxes.latest(spread()), width());
        }
        guard(shifted(row, axis, 1 - ghosts), axis, pipeline.cells.latest(ghosts + 1), width(),
              *pipeline.fluxes.latest(spread()));
      }
    }
    return {*pipeline.fluxes.latest(spread() + 1), *pipeline.fluxes.latest(spread())};
  }

  /// The fluxes to the left and to the right of a row's cells.
  FacePair fluxes_along(const Cell& start, Real* cells) const {
    std::array<Real*, 2 * row_margin> stencil;
    const auto neighbours = [&](Real* first, Index count) {
      for (Index k = 0; k < count; ++k) {
        stencil[k] = first + k;
      }
      return stencil.data();
    };
    const Index faces = width() + spread();
    const Real* const* around_first_face = neighbours(cells - kernels_.ghost_width(), 2 * kernels_.radius);
    Real* lower = scratch_.lower_edges.start();
    Real* upper = scratch_.upper_edges.start();
    if (kernels_.edges) {
      kernels_.edges(around_first_face, faces + 1, lower, upper);
    }
    Real* fluxes = scratch_.in_x.start();
    two_point_fluxes(start, 0, -kernels_.correction_radius, around_first_face, {upper, lower + 1}, faces, fluxes);
    if (kernels_.correct) {
      kernels_.correct(neighbours(fluxes, spread()), width() + 1);
    }
    guard(start, 0, neighbours(cells - 1, 2), width() + 1, fluxes);
    return {fluxes, fluxes + 1};
  }

  /// Works out the fluxes through the lower faces of the row that lies `ahead` of `start`.
  void two_point_fluxes(const Cell& start, int axis, Index ahead, const Real* const* cells, FacePair edges, Index faces,
                        Real* fluxes) const {
    kernels_.two_point(
        {cells, {axis}, faces, fluxes, setting_.relative_gas, setting_.guards, lookahead(start, axis), edges});
    if (viscous_ != nullptr) {
      viscous_->add(shifted(start, axis, ahead), axis, faces, fluxes);
    }
  }

  /// Repairs or limits the corrected fluxes below the row at `upper`, and seals walls. The faces lie between `cells[0]`
  /// and `cells[1]`.
  void guard(const Cell& upper, int axis, const Real* const* cells, Index faces, Real* fluxes) const {
    if (is_guarded()) {
      const Real* viscous =
          viscous_ != nullptr ? viscous_alone(&scratch_.viscous.front(), upper, axis, faces) : nullptr;
      const SafeFaces<Real, Dim> safe{setting_.relative_gas, cells, {axis}, faces, viscous};
      if (pass_.flags != nullptr) {
        repair_row<V, Dim>(safe, {pass_.flags->at(shifted(upper, axis, -1)), pass_.flags->at(upper)}, fluxes);
      } else {
        limit_row<V, Dim>(safe, kappa_, fluxes);
      }
    }
    const Index last = axis == 0 ? faces - 1 : 0;
    if (setting_.has_wall[2 * axis] && upper[axis] == 0) {
      seal(upper, 2 * axis, faces - last, fluxes);
    }
    if (setting_.has_wall[2 * axis + 1] && upper[axis] + last == setting_.grid.block().extent[axis]) {
      seal(shifted(upper, 0, last), 2 * axis + 1, faces - last, fluxes + last);
    }
  }

  /// Sets what passes the faces of a row that lie on a wall.
  void seal(const Cell& upper, int side, Index faces, Real* fluxes) const {
    const Boundary<Real, Dim>& wall = setting_.physics.boundaries[side];
    const int axis = side / 2;
    const auto seal_where = [&](ViscousFaces<V, Dim>* stencil, const auto& is_chosen) {
      const Real* viscous = wall.wall_temperature ? viscous_alone(stencil, upper, axis, faces) : fluxes;
      for (Index i = 0; i < faces; ++i) {
        if (is_chosen(shifted(shifted(upper, 0, i), axis, -(side % 2)))) {
          seal_face(wall, axis, setting_.units.speed, viscous + i, fluxes + i);
        }
      }
    };
    seal_where(viscous_, [&](const Cell& cell) {
      return wall.is_wall || wall.is_wall_in_part({setting_.halo.side_of(pass_.field, pass_.time, side), cell, 0});
    });
    // Where a guard acts, the heat is that of the narrowest stencil, since the wider ones are not positive.
    if (wall.wall_temperature && viscous_ != nullptr && is_guarded()) {
      seal_where(&scratch_.viscous.front(),
                 [&](const Cell& cell) { return pass_.flags == nullptr || *pass_.flags->at(cell) != 0; });
    }
  }

  [[nodiscard]] bool is_guarded() const { return pass_.flags != nullptr || pass_.limited_dt > 0; }

  const Real* viscous_alone(ViscousFaces<V, Dim>* viscous, const Cell& upper, int axis, Index faces) const {
    Real* fluxes = scratch_.spare.start();
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      std::fill_n(fluxes + variable * variable_pitch<Dim>, faces + lane_count<V>, 0);
    }
    if (viscous != nullptr) {
      viscous->add(upper, axis, faces, fluxes);
    }
    return fluxes;
  }

  void load_row(const Cell& start, Index ghosts, Real* cells) const {
    const Index aligned_ghosts = (ghosts + lane_count<V> - 1) / lane_count<V> * lane_count<V>;
    fetch_row(pass_.field, setting_.halo, setting_.grid.block(), start, width(), ghosts, cells);
    if (!setting_.units.are_ones) {
      setting_.units.make_relative(cells - ghosts, width() + 2 * ghosts);
    }
    const auto add = kernels_.uses_cells ? add_primitives<V, Dim, true> : add_primitives<V, Dim, false>;
    add(setting_.relative_gas, cells - aligned_ghosts, aligned_ghosts + width() + ghosts);
  }

  /// One direction's share of what the row after `start` needs from main memory.
  [[nodiscard]] Lookahead<Real, Dim> lookahead(const Cell& start, int axis) const {
    const Block& band = setting_.grid.block();
    const Index column = Dim == 1 ? tile_.end(0) : start[0];
    const Cell next = shifted(start, 1, 1);
    const Index sink_row = std::min(band.row_of(next), band.rows() - 1);
    const Index swept_row = std::min(band.row_of(shifted(next, Dim - 1, kernels_.ghost_width())), band.rows() - 1);
    Lookahead<Real, Dim> upcoming;
    for (int k = 0; k < upcoming.size; ++k) {
      const int plane = axis * upcoming.size + k;
      const int which = plane / variable_count<Dim>;
      const auto& field = which == 2 ? pass_.field : pass_.sink_fields[which];
      upcoming.rows[k] = plane_of(field, plane % variable_count<Dim>).at(which == 2 ? swept_row : sink_row, column);
    }
    return upcoming;
  }

  [[nodiscard]] Index width() const { return tile_.extent[0]; }

  /// The two-point fluxes that make a corrected one.
  [[nodiscard]] Index spread() const { return 2 * kernels_.correction_radius + 1; }

  const SweepSetting<Real, Dim>& setting_;
  const Pass<Real, Dim>& pass_;
  const RowKernels<Real, Dim>& kernels_;
  Block tile_;
  Scratch<V, Dim>& scratch_;
  int thread_;
  LimiterReach<Real> kappa_;
  ViscousFaces<V, Dim>* viscous_ = nullptr;
};

}  // namespace cesaro::detail
