#pragma once

// A tile is worked through layer by layer. Each layer of cells that comes in completes a two-point flux along the
// marching axis, then a corrected one, and then the rates of a layer, further and further back. The fluxes along the
// other axes lie within a layer, and are worked out all at once when it is finished.
//
// The rings of order 5, when layer k is finished. A two-point flux F reads `radius` = 3 layers on each side of its
// face. A corrected flux H reads `correction_radius` = 2 faces on each side, and is written over the oldest of those.
//
//               oldest                                          newest
//     cells     k        k+1      k+2      k+3      k+4       k+5       <- has just come in
//               `------------------------------------------------+'
//                                                                v
//     fluxes    H(k−½)   H(k+½)   F(k−½)   F(k+½)   F(k+3/2)  F(k+5/2)
//                        ^
//                        `-- held F(k−3/2), until that and the four after it made H(k+½)
//
// With a hybrid, only the viscous fluxes take this way. The convective ones are added to H; see hybrid_faces.hpp.

#include <algorithm>
#include <array>

#include <cesaro/engine/guards/guard_stage.hpp>
#include <cesaro/engine/sweep/rates_row.hpp>

namespace cesaro::detail {

/// Works out 𝓛(U) on the tile that a workspace has begun, so that no flux reaches main memory.
template <Number V, int Dim>
class TileWalk {
 public:
  using Real = ScalarOf<V>;

  TileWalk(Workspace<V, Dim>& work, int thread)
      : work_{work},
        setting_{work.setting},
        pass_{*work.pass},
        kernels_{work.kernels()},
        guards_{work},
        thread_{thread} {}

  void operator()() {
    const Index ghosts = Dim == 1 ? 0 : kernels_.ghost_width();
    const Index first = work_.tile.first[marching];
    for (newest_ = first - ghosts; newest_ < work_.tile.end(marching) + ghosts; ++newest_) {
      work_.cells.load(newest_);
      if constexpr (Dim > 1) {
        march();
      }
      if (newest_ - ghosts >= first) {
        finish(layer(newest_ - ghosts));
      }
    }
  }

 private:
  static constexpr int marching = marching_axis<Dim>;

  [[nodiscard]] Block layer(Index place) const { return spanning(work_.tile, marching, place, place + 1); }

  /// Does all along the marching axis that the newest layer allows.
  void march() const {
    const Index reach = kernels_.correction_radius;
    const Index face = newest_ + 1 - kernels_.radius;
    const Index first_face = work_.tile.first[marching] - reach;
    if (face >= first_face - 1) {
      find_edges(layer(face), marching);
    }
    if (face >= first_face) {
      two_point_fluxes(layer(face), marching);
    }
    if (face >= first_face + 2 * reach) {
      face_fluxes(layer(face - reach), marching);
    }
  }

  void finish(const Block& cells) const {
    const Index reach = kernels_.correction_radius;
    for (int axis = 0; axis < marching; ++axis) {
      find_edges(widened(cells, axis, reach + 1, reach + 1), axis);
      two_point_fluxes(widened(cells, axis, reach, reach + 1), axis);
      face_fluxes(widened(cells, axis, 0, 1), axis);
    }
    hand_over_rates(cells);
  }

  [[nodiscard]] FluxRing<Real, Dim>& upper_edges(int axis) const {
    return axis == marching ? work_.marching_edges : work_.upper_edges;
  }

  /// Some reconstructions give both face values of a cell at once.
  void find_edges(const Block& cells, int axis) const {
    if (kernels_.edges && !kernels_.hybrid) {
      const Index reach = kernels_.radius - 1;
      const Cell aligned{cells.first[0], work_.tile.first[1], work_.tile.first[2]};
      work_.lower_edges.begin(aligned);
      upper_edges(axis).begin(aligned);
      const Stencil<Real> around = work_.cells.stencil(shifted(cells.first, axis, -reach), axis, 2 * reach + 1);
      kernels_.edges(around.data(), work_.runs(cells), work_.lower_edges.at(cells.first),
                     upper_edges(axis).at(cells.first));
    }
  }

  void two_point_fluxes(const Block& faces, int axis) const {
    Real* fluxes = work_.fluxes[axis].at(faces.first);
    if (!kernels_.hybrid) {
      convective_fluxes(faces, axis, fluxes);
    }
    if (setting_.physics.viscosity) {
      work_.scheme_viscous()(faces, axis, !kernels_.hybrid, fluxes);
    }
  }

  void convective_fluxes(const Block& faces, int axis, Real* fluxes) const {
    const Cell& first = faces.first;
    const Stencil<Real> cells = work_.cells.stencil(shifted(first, axis, -kernels_.radius), axis, 2 * kernels_.radius);
    FaceRow<Real, Dim> row{cells.data(),          {axis},          work_.runs(faces),     fluxes,
                           setting_.relative_gas, setting_.guards, lookahead(faces, axis)};
    if (kernels_.edges) {
      row.edges = {upper_edges(axis).at(shifted(first, axis, -1)), work_.lower_edges.at(first)};
    }
    kernels_.two_point(row);
  }

  /// The fluxes whose differences are the rates.
  void face_fluxes(const Block& faces, int axis) const {
    const bool has_two_point_fluxes = !kernels_.hybrid || setting_.physics.viscosity;
    if (kernels_.correct && has_two_point_fluxes) {
      const Index reach = kernels_.correction_radius;
      const Stencil<Real> around = work_.fluxes[axis].stencil(shifted(faces.first, axis, -reach), axis, 2 * reach + 1);
      kernels_.correct(around.data(), work_.runs(faces));
    }
    if (kernels_.hybrid) {
      Real* fluxes = work_.corrected(faces.first, axis);
      work_.has_met_rough_face |= (*work_.hybrid)(faces, axis, lookahead(faces, axis), has_two_point_fluxes, fluxes);
    }
    guards_(faces, axis);
  }

  /// The rates of a row replace its fluxes in x, which are in the cache.
  void hand_over_rates(const Block& cells) const {
    std::array<std::array<const Real*, 2>, Dim> fluxes;
    for (int axis = 0; axis < Dim; ++axis) {
      fluxes[axis] = {work_.corrected(cells.first, axis), work_.corrected(shifted(cells.first, axis, 1), axis)};
    }
    Real* rates = work_.corrected(cells.first, 0);
    const Real* own = work_.cells.at(cells.first);
    const Real* behind = Dim > 1 ? work_.cells.at(shifted(cells.first, marching, -1)) : own;
    const Real* ahead = Dim > 1 ? work_.cells.at(shifted(cells.first, marching, 1)) : own;
    const Index pitch = setting_.shape.pitch;
    for (Index line = 0; line < cells.rows(); ++line) {
      const Cell start = shifted(cells.first, 1, line);
      const Index at = line * pitch;
      difference_row<V, Dim>(fluxes, at, setting_.units, cells.extent[0], rates);
      SweptRow<Real> swept{
          setting_.grid.block().row_of(start), start[0], cells.extent[0], own + at, rates + at, thread_};
      swept.density = {own + at, {own + at - 1, own + at + 1, behind + at, ahead + at}};
      if constexpr (Dim == 3) {
        swept.density.beside[4] = own + at - pitch;
        swept.density.beside[5] = own + at + pitch;
      }
      add_forces(swept, rates + at);
      pass_.sink(swept);
    }
  }

  /// Gravity, a source and the sink work in the user's units.
  void add_forces(SweptRow<Real>& swept, Real* rates) const {
    if (!setting_.units.are_ones) {
      Real* cells = work_.spare.at(work_.tile.first);
      const auto ones = State<Real, Dim>::generate([](int /*variable*/) { return Real(1); });
      fetch_columns<V>(pass_.field, setting_.halo, swept.row, swept.first_column, swept.first_column + swept.width,
                       ones, cells);
      swept.cells = cells;
    }
    if (setting_.physics.has_gravity()) {
      add_gravity<V, Dim>(setting_.physics.gravity, swept.cells, swept.width, rates);
    }
    if (setting_.physics.source) {
      row_function(setting_.physics.source)(setting_.grid, work_.tile, swept.row, pass_.time, swept.cells, rates);
    }
  }

  /// One axis's share of what is needed next from main memory: a layer of the swept field, and one of the sink's.
  [[nodiscard]] Lookahead<Real, Dim> lookahead(const Block& faces, int axis) const {
    const Block& band = setting_.grid.block();
    const auto row_of = [&](Index place) {
      return std::clamp(band.row_of(layer(place).first), Index{0}, band.rows() - 1);
    };
    const Index swept_row = row_of(newest_ + 1);
    const Index sink_row = row_of(newest_ - kernels_.ghost_width() + (Dim == 3 ? 0 : 1));
    const Index column = Dim == 1 ? work_.tile.end(0) : work_.tile.first[0];
    Lookahead<Real, Dim> upcoming{.starts = work_.runs_in_field(faces).data()};
    for (int k = 0; k < upcoming.size; ++k) {
      const int plane = axis * upcoming.size + k;
      const int which = plane / variable_count<Dim>;
      const auto& field = which == 2 ? pass_.field : pass_.sink_fields[which];
      upcoming.rows[k] = plane_of(field, plane % variable_count<Dim>).at(which == 2 ? swept_row : sink_row, column);
    }
    return upcoming;
  }

  Workspace<V, Dim>& work_;
  const SweepSetting<Real, Dim>& setting_;
  const Pass<Real, Dim>& pass_;
  const RowKernels<Real, Dim>& kernels_;
  FaceGuards<V, Dim> guards_;
  int thread_;
  Index newest_ = 0;  // the place of the layer that came in last
};

}  // namespace cesaro::detail
