#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <cesaro/engine/hybrid/hybrid_stage.hpp>
#include <cesaro/engine/viscous/viscous_stage.hpp>

namespace cesaro::detail {

/// The layers of one thread, and the tile and the pass that they serve at the moment.
template <Number V, int Dim>
struct Workspace {
  using Real = ScalarOf<V>;

  const SweepSetting<Real, Dim>& setting;
  const Pass<Real, Dim>* pass = nullptr;
  Block tile;

  RunTable<V> runs;
  RunTable<V> runs_in_field;  ///< the same runs, as they lie in a Field
  CellLayers<V, Dim> cells;
  std::vector<FluxRing<Real, Dim>> fluxes;    ///< for each axis: two-point fluxes, and then corrected ones
  std::vector<ViscousFaces<V, Dim>> viscous;  ///< none, or of the narrowest stencil and of the scheme's
  std::optional<HybridFaces<V, Dim>> hybrid;
  bool has_met_rough_face = false;
  Index limited_faces = 0;
  FluxRing<Real, Dim> lower_edges;
  FluxRing<Real, Dim> upper_edges;
  FluxRing<Real, Dim> marching_edges;  ///< the upper ones of the last two layers
  FluxRing<Real, Dim> spare;

  /// It also serves passes with other kernels, if those are no wider.
  Workspace(const SweepSetting<Real, Dim>& of_sweep, const RowKernels<Real, Dim>& kernels)
      : setting{of_sweep},
        runs{setting.shape.pitch, setting.shape.rows + 2 * setting.shape.ghost_rows},
        runs_in_field{setting.grid.columns(), setting.shape.rows + 2 * setting.shape.ghost_rows},
        cells{setting, Dim == 1 ? 1 : cell_depth(kernels)},
        lower_edges{setting.shape, kernels.edges ? 1 : 0},
        upper_edges{setting.shape, kernels.edges ? 1 : 0},
        marching_edges{setting.shape, kernels.edges ? 2 : 0},
        spare{setting.shape, 1} {
    for (int axis = 0; axis < Dim; ++axis) {
      fluxes.emplace_back(setting.shape, axis == marching_axis<Dim> ? 2 * kernels.correction_radius + 2 : 1);
    }
    if (setting.physics.viscosity) {
      viscous.emplace_back(setting, viscous_kernels<V, Dim, 1>(), 0);
      viscous.emplace_back(setting, kernels.viscous, kernels.correction_radius);
    }
    if (kernels.hybrid) {
      hybrid.emplace(setting, kernels);
    }
  }

  void begin(const Pass<Real, Dim>& next_pass, const Block& next_tile) {
    pass = &next_pass;
    tile = next_tile;
    const bool is_viscous = !viscous.empty();
    const bool is_hybrid = static_cast<bool>(kernels().hybrid);
    cells.begin(pass->field, tile,
                {.ghosts = kernels().ghost_width(),
                 .edges = is_viscous || is_hybrid,
                 .sound_speed = kernels().uses_cells || is_hybrid,
                 .temperature = is_viscous});
    for (int axis = 0; axis < Dim; ++axis) {
      // The first two-point flux in x then lies on a cache line's start.
      fluxes[axis].begin(shifted(tile.first, 0, axis == 0 ? -kernels().correction_radius : 0));
    }
    spare.begin(tile.first);
    for (ViscousFaces<V, Dim>& faces : viscous) {
      faces.begin(tile, cells, runs);
    }
    if (is_hybrid) {
      hybrid->begin(tile, cells, runs);
    }
  }

  [[nodiscard]] const RowKernels<Real, Dim>& kernels() const { return pass->kernels; }

  /// The viscous fluxes at the order of the pass's scheme.
  ViscousFaces<V, Dim>& scheme_viscous() { return kernels().viscous.radius > 1 ? viscous.back() : viscous.front(); }

  /// Where the corrected flux through the lower face of a cell is.
  [[nodiscard]] Real* corrected(const Cell& cell, int axis) const {
    return fluxes[axis].at(shifted(cell, axis, -kernels().correction_radius));
  }

 private:
  /// The layer that is being finished, all after it, and those before it that its viscous terms or a two-point flux
  /// still read. A hybrid may put off a two-point flux until the last corrected flux that reads it.
  [[nodiscard]] Index cell_depth(const RowKernels<Real, Dim>& kernels) const {
    if (kernels.hybrid) {
      return 2 * kernels.ghost_width();
    }
    const Index behind = setting.physics.viscosity ? kernels.viscous.radius : 0;
    return std::max(2 * kernels.radius, behind + 1 + kernels.ghost_width());
  }
};

}  // namespace cesaro::detail
