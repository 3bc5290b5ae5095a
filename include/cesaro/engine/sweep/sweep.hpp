#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include <cesaro/core/detail/integrate.hpp>
#include <cesaro/engine/guards/lane_trial.hpp>
#include <cesaro/engine/sweep/tile_walk.hpp>
#include <cesaro/engine/sweep/tiling.hpp>

namespace cesaro::detail {

/// Evaluates 𝓛(U) in one pass over the field, on all threads, and hands each finished row to a sink. A cell's bits do
/// not depend on the tile that it lies in.
template <Number V, int Dim>
class Sweep {
 public:
  using Real = ScalarOf<V>;

  /// Passes may use other kernels than these, if they are no wider.
  Sweep(const Grid<Real, Dim>& grid, const Physics<Real, Dim>& physics, RowKernels<Real, Dim> kernels, bool guards)
      : kernels_{std::move(kernels)},
        setting_{grid,
                 physics,
                 {grid, physics.gas, physics.boundaries, physics.gravity, kernels_.ghost_width(),
                  physics.viscosity || kernels_.hybrid, physics.is_isentropic},
                 guards} {
    require_valid(physics.viscosity);
    try_scheme_on_lanes<V, Dim>(kernels_, setting_.relative_gas);
    for (int axis = 0; axis < Dim; ++axis) {
      const Real gravity = physics.gravity[axis];
      require(std::isfinite(gravity), "the gravity must be finite, but is ", gravity, " in ", "xyz"[axis]);
    }
    for (int side = 0; side < 2 * Dim; ++side) {
      setting_.has_wall[side] = setting_.halo.is_outer(side) && physics.boundaries[side].has_wall();
      require(!(physics.is_isentropic && physics.boundaries[side].wall_temperature),
              "an isothermal wall has no meaning ",
              "for the isentropic gas, whose temperature follows from its density, but the ", side_names[side],
              " side is one");
    }
  }

  [[nodiscard]] const RowKernels<Real, Dim>& kernels() const { return kernels_; }
  [[nodiscard]] const SweepSetting<Real, Dim>& setting() const { return setting_; }
  [[nodiscard]] Halo<Real, Dim>& halo() { return setting_.halo; }

  /// The first field that it is shown sets what an Inflow holds, the temperature of Sutherland's law, and an isentrope.
  void start(const FieldView<Real, Dim>& field, Real time) {
    if (has_started_) {
      return;
    }
    const Viscosity& viscosity = setting_.physics.viscosity;
    const IdealGas<Real>& gas = setting_.physics.gas;
    if (const Source<Real, Dim>& source = setting_.physics.source; runs_on_lanes(source)) {
      setting_.grid.communicator().together([&] { try_source_on_lanes<V>(source, setting_.grid, gas, field, time); });
    }
    std::array<Real, 2> totals{static_cast<Real>(viscosity.temperature.value_or(1)), 1};
    if (viscosity.sutherland && !viscosity.temperature) {
      totals = integrate<2, V>(setting_.grid, [&](Index row, Index column) {
        const Primitive<V, Dim> flow = gas.primitive(load_state<V>(field, row, column));
        return std::array{flow.pressure, flow.density};
      });
    }
    setting_.transport = {viscosity, gas.gamma(), totals[0] / totals[1], !setting_.physics.is_isentropic};
    if (setting_.physics.is_isentropic) {
      setting_.isentrope = isentrope_of(setting_.grid, gas, field, "the initial data");
    }
    setting_.halo.start(field, time);
    has_started_ = true;
  }

  void operator()(const Pass<Real, Dim>& pass) {
    start(pass.field, pass.time);
    setting_.halo.fill(pass.field, pass.time);
    again(pass);
  }

  /// Sweeps the field of the last pass again, at the same time, so the halo still holds.
  void again(const Pass<Real, Dim>& pass) {
    const auto tiling = Tiling<Real, Dim>::for_threads(setting_.grid.block(), setting_.shape, team_size());
    walk(pass, tiling.size(), [&](Index number) { return tiling[number]; });
  }

  /// Likewise, but only around the flags of one round.
  void again_around(unsigned char round, const Pass<Real, Dim>& pass) {
    const auto tiling = Tiling<Real, Dim>::for_repairs(setting_.grid.block(), setting_.shape);
    touched_.clear();
    for (Index number = 0; number < tiling.size(); ++number) {
      const Block tile = pass.flags->touched_by(round, tiling[number]);
      if (tile.extent[0] > 0) {
        touched_.push_back(tile);
      }
    }
    walk(pass, std::ssize(touched_), [&](Index number) { return touched_[number]; });
  }

  /// Whether a hybrid met a rough face in the last pass.
  [[nodiscard]] bool has_met_rough_face() const { return has_met_rough_face_; }

  /// The number of fluxes that the positivity limiter changed in the last pass.
  [[nodiscard]] Index limited_faces() const { return limited_faces_; }

  /// Shows `visit(cells, layer, thread)` each layer of each tile, for a measurement. The halo must be that of `field`.
  /// One thread takes all tiles of a row, in their order.
  void visit_layers(const FieldView<Real, Dim>& field, const CellNeeds& needs,
                    const std::function<void(const CellLayers<V, Dim>&, const Block&, int)>& visit) const {
    const auto tiling = Tiling<Real, Dim>::for_threads(setting_.grid.block(), setting_.shape, team_size());
    parallel_for(tiling.size() / tiling.across(), [&](Index strip, int thread) {
      CellLayers<V, Dim> cells{setting_, Dim == 1 ? 1 : 2 * needs.ghosts + 1};
      for (Index number = strip * tiling.across(); number < (strip + 1) * tiling.across(); ++number) {
        cells.walk(field, tiling[number], needs, [&](const Block& layer) { visit(cells, layer, thread); });
      }
    });
  }

  /// Shows where the rows of the last `again_around` lie, without their cells and rates.
  void visit_rows_done_again(const std::function<void(const SweptRow<Real>&)>& visit) const {
    parallel_for(std::ssize(touched_), [&](Index number, int thread) {
      const Block& tile = touched_[number];
      for_each_row(tile, [&](const Cell& start) {
        visit({setting_.grid.block().row_of(start), start[0], tile.extent[0], {}, {}, thread});
      });
    });
  }

 private:
  /// A workspace refers to its sweep's setting, so a copy of the sweep starts without any, and makes its own.
  struct Workspaces : std::vector<std::unique_ptr<Workspace<V, Dim>>> {
    Workspaces() = default;
    Workspaces(const Workspaces& /*other*/) : Workspaces{} {}
    Workspaces& operator=(const Workspaces& /*other*/) {  // NOLINT(bugprone-unhandled-self-assignment)
      this->clear();
      return *this;
    }
  };

  void walk(const Pass<Real, Dim>& pass, Index tiles, const std::function<Block(Index)>& tile_of) {
    workspaces_.resize(std::max<std::size_t>(workspaces_.size(), thread_count()));
    parallel_for(tiles, [&](Index number, int thread) {
      auto& work = workspaces_[thread];
      if (!work) {
        work = std::make_unique<Workspace<V, Dim>>(setting_, kernels_);
      }
      work->begin(pass, tile_of(number));
      TileWalk<V, Dim>{*work, thread}();
    });
    has_met_rough_face_ = false;
    limited_faces_ = 0;
    for (const auto& work : workspaces_) {
      has_met_rough_face_ |= work && std::exchange(work->has_met_rough_face, false);
      limited_faces_ += work ? std::exchange(work->limited_faces, 0) : 0;
    }
  }

  RowKernels<Real, Dim> kernels_;
  SweepSetting<Real, Dim> setting_;
  Workspaces workspaces_;
  std::vector<Block> touched_;
  bool has_started_ = false;
  bool has_met_rough_face_ = false;
  Index limited_faces_ = 0;
};

}  // namespace cesaro::detail
