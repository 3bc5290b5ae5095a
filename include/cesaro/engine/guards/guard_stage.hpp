#pragma once

// What is done to corrected fluxes before they are differenced: the guards act, and walls are sealed.

#include <algorithm>

#include <cesaro/engine/guards/guard_rows.hpp>
#include <cesaro/engine/sweep/workspace.hpp>
#include <cesaro/space/detail/wall_flux.hpp>

namespace cesaro::detail {

template <Number V, int Dim>
class FaceGuards {
 public:
  using Real = ScalarOf<V>;

  explicit FaceGuards(Workspace<V, Dim>& work) : work_{work}, setting_{work.setting}, pass_{*work.pass} {
    for (int axis = 0; axis < Dim; ++axis) {
      const auto kappa_of = [&](Real dt) { return 2 * dt * setting_.units.speed / setting_.grid.spacing(axis); };
      kappa_.of_density += kappa_of(std::max(pass_.limited_dt, pass_.density_horizon));
      kappa_.of_pressure += kappa_of(pass_.limited_dt);
    }
  }

  /// `faces` lie in one layer.
  void operator()(const Block& faces, int axis) const {
    if (is_guarded()) {
      repair_or_limit(faces, axis);
    }
    for (const int side : {2 * axis, 2 * axis + 1}) {
      const Index place = side % 2 == 0 ? 0 : setting_.grid.extent(axis);
      if (setting_.has_wall[side] && place >= faces.first[axis] && place < faces.end(axis)) {
        seal(spanning(faces, axis, place, place + 1), side);
      }
    }
  }

 private:
  [[nodiscard]] bool is_guarded() const { return pass_.flags != nullptr || pass_.limited_dt > 0; }
  [[nodiscard]] bool is_viscous() const { return !work_.viscous.empty(); }

  void repair_or_limit(const Block& faces, int axis) const {
    if (is_viscous()) {
      work_.viscous.front()(faces, axis, false, work_.spare.at(faces.first));
    }
    for (Cell upper = faces.first; upper[1] < faces.end(1); ++upper[1]) {
      const Cell lower = shifted(upper, axis, -1);
      const Stencil<Real> cells = work_.cells.stencil(lower, axis, 2);
      const Real* viscous = is_viscous() ? work_.spare.at(upper) : nullptr;
      const SafeFaces<Real, Dim> safe{setting_.relative_gas, cells.data(), {axis}, faces.extent[0], viscous};
      if (pass_.flags != nullptr) {
        repair_row<V, Dim>(safe, {pass_.flags->at(lower), pass_.flags->at(upper)}, work_.corrected(upper, axis));
      } else {
        // A tile counts only the lower faces of its own cells, so that the sum does not depend on the tiles.
        const Index own_faces = upper[axis] < work_.tile.end(axis) ? work_.tile.extent[0] : 0;
        work_.limited_faces += limit_row<V, Dim>(safe, kappa_, own_faces, work_.corrected(upper, axis));
      }
    }
  }

  void seal(const Block& faces, int side) const {
    const Boundary<Real, Dim>& wall = setting_.physics.boundaries[side];
    const bool conducts = wall.wall_temperature && is_viscous();
    seal_where(faces, side, conducts ? &work_.scheme_viscous() : nullptr, [&](const Cell& cell) {
      return wall.is_wall || wall.is_wall_in_part({setting_.halo.side_of(pass_.field, pass_.time, side), cell, 0});
    });
    // Where a guard acts, the heat is that of the narrowest stencil, since the wider ones are not positive.
    if (conducts && is_guarded()) {
      seal_where(faces, side, &work_.viscous.front(),
                 [&](const Cell& cell) { return pass_.flags == nullptr || *pass_.flags->at(cell) != 0; });
    }
  }

  /// `is_chosen` is asked of the cell inside the wall. Heat passes only if there is a `conduction` to give it.
  template <std::predicate<Cell> Choice>
  void seal_where(const Block& faces, int side, ViscousFaces<V, Dim>* conduction, const Choice& is_chosen) const {
    const Boundary<Real, Dim>& wall = setting_.physics.boundaries[side];
    const int axis = side / 2;
    Real* viscous = work_.spare.at(faces.first);
    Real* fluxes = work_.corrected(faces.first, axis);
    if (conduction != nullptr) {
      (*conduction)(faces, axis, false, viscous);
    }
    for (Index row = 0; row < faces.rows(); ++row) {
      for (Index column = 0; column < faces.extent[0]; ++column) {
        const Cell upper{faces.first[0] + column, faces.first[1] + row, faces.first[2]};
        const Index i = row * setting_.shape.pitch + column;
        if (is_chosen(shifted(upper, axis, -(side % 2)))) {
          seal_face(wall, axis, setting_.units.speed, conduction != nullptr ? viscous + i : nullptr, fluxes + i);
        }
      }
    }
  }

  Workspace<V, Dim>& work_;
  const SweepSetting<Real, Dim>& setting_;
  const Pass<Real, Dim>& pass_;
  LimiterReach<Real> kappa_;
};

}  // namespace cesaro::detail
