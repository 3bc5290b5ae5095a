#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include <cesaro/core/detail/integrate.hpp>
#include <cesaro/space/kernel/lane_trial.hpp>
#include <cesaro/space/kernel/tile_walk.hpp>

namespace cesaro::detail {

/// A band cut into tiles: at most `tile_columns` wide, and into `parts` along y and z.
template <int Dim>
class Tiling {
 public:
  /// In 3-D each y of a tile has a pipeline in z. More would leave the cache, and fewer repeat more fluxes in y.
  static constexpr Index most_rows_in_3d = 32;

  Tiling(const Block& band, Cell parts) : extent_{band.extent}, parts_{parts} {
    parts_[0] = pieces(extent_[0], tile_columns<Dim>);
  }

  /// Equally many for each thread, where the band is thick enough.
  static Tiling for_threads(const Block& band, Index threads) {
    constexpr Index least_thickness = 4;
    Cell parts{1, Dim == 3 ? pieces(band.extent[1], most_rows_in_3d) : 1, 1};
    const int axis = std::max(Dim - 1, 1);
    const Index wanted = threads / std::gcd(parts[1], threads);
    parts[axis] = std::clamp(band.extent[axis] / least_thickness, Index{1}, wanted);
    return {band, parts};
  }

  /// Thin enough to follow a front.
  static Tiling for_repairs(const Block& band) {
    constexpr Index thickness = 8;
    return {band, {1, pieces(band.extent[1], thickness), pieces(band.extent[2], thickness)}};
  }

  [[nodiscard]] Index size() const { return parts_[0] * parts_[1] * parts_[2]; }

  /// Tiles are numbered along x first, and there are this many in a row.
  [[nodiscard]] Index across() const { return parts_[0]; }

  [[nodiscard]] Block operator[](Index number) const {
    Block tile;
    tile.first[0] = number % parts_[0] * tile_columns<Dim>;
    tile.extent[0] = std::min(tile_columns<Dim>, extent_[0] - tile.first[0]);
    for (int axis = 1; axis < 3; ++axis) {
      number /= parts_[axis - 1];
      const Index part = number % parts_[axis];
      tile.first[axis] = extent_[axis] * part / parts_[axis];
      tile.extent[axis] = extent_[axis] * (part + 1) / parts_[axis] - tile.first[axis];
    }
    return tile;
  }

 private:
  static Index pieces(Index length, Index longest) { return (length + longest - 1) / longest; }

  Cell extent_;
  Cell parts_;
};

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
                  static_cast<bool>(physics.viscosity)},
                 guards} {
    require_valid(physics.viscosity);
    try_scheme_on_lanes<V, Dim>(kernels_, setting_.relative_gas);
    for (int axis = 0; axis < Dim; ++axis) {
      const Real gravity = physics.gravity[axis];
      require(std::isfinite(gravity), "the gravity must be finite, but is ", gravity, " in ", "xyz"[axis]);
    }
    for (int side = 0; side < 2 * Dim; ++side) {
      setting_.has_wall[side] = setting_.halo.is_outer(side) && physics.boundaries[side].has_wall();
    }
  }

  [[nodiscard]] const RowKernels<Real, Dim>& kernels() const { return kernels_; }
  [[nodiscard]] const SweepSetting<Real, Dim>& setting() const { return setting_; }
  [[nodiscard]] Halo<Real, Dim>& halo() { return setting_.halo; }

  /// The first field that it is shown sets what an Inflow holds, and the temperature of Sutherland's law.
  void start(const FieldView<Real, Dim>& field, Real time) {
    if (has_started_) {
      return;
    }
    const Viscosity& viscosity = setting_.physics.viscosity;
    const IdealGas<Real>& gas = setting_.physics.gas;
    if (const Source<Real, Dim>& source = setting_.physics.source) {
      setting_.grid.communicator().together([&] { try_source_on_lanes<V>(source, setting_.grid, gas, field, time); });
    }
    std::array<Real, 2> totals{static_cast<Real>(viscosity.temperature.value_or(1)), 1};
    if (viscosity.sutherland && !viscosity.temperature) {
      totals = integrate<2, V>(setting_.grid, [&](Index row, Index column) {
        const Primitive<V, Dim> flow = gas.primitive(load_state<V>(field, row, column));
        return std::array{flow.pressure, flow.density};
      });
    }
    setting_.transport = {viscosity, gas.gamma(), totals[0] / totals[1]};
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
    const auto tiling = Tiling<Dim>::for_threads(setting_.grid.block(), team_size());
    walk(pass, tiling.size(), [&](Index number) { return tiling[number]; });
  }

  /// Likewise, but only around the flags of one round.
  void again_around(unsigned char round, const Pass<Real, Dim>& pass) {
    const auto tiling = Tiling<Dim>::for_repairs(setting_.grid.block());
    touched_.clear();
    for (Index number = 0; number < tiling.size(); ++number) {
      const Block tile = pass.flags->touched_by(round, tiling[number]);
      if (tile.extent[0] > 0) {
        touched_.push_back(tile);
      }
    }
    walk(pass, std::ssize(touched_), [&](Index number) { return touched_[number]; });
  }

  /// Shows where the rows of the last `again_around` lie, without their cells and rates.
  void visit_rows_done_again(const std::function<void(const SweptRow<Real>&)>& visit) const {
    parallel_for(std::ssize(touched_), [&](Index number, int thread) {
      const Block& tile = touched_[number];
      for (Index k = tile.first[2]; k < tile.end(2); ++k) {
        for (Index j = tile.first[1]; j < tile.end(1); ++j) {
          visit({setting_.grid.block().row_of({0, j, k}), tile.first[0], tile.extent[0], {}, {}, thread});
        }
      }
    });
  }

 private:
  /// A copy starts without rows, and makes its own.
  struct Scratches : std::vector<std::unique_ptr<Scratch<V, Dim>>> {
    Scratches() = default;
    Scratches(const Scratches& /*other*/) : Scratches{} {}
    Scratches& operator=(const Scratches& /*other*/) {  // NOLINT(bugprone-unhandled-self-assignment)
      this->clear();
      return *this;
    }
  };

  void walk(const Pass<Real, Dim>& pass, Index tiles, const std::function<Block(Index)>& tile_of) {
    scratches_.resize(std::max<std::size_t>(scratches_.size(), thread_count()));
    parallel_for(tiles, [&](Index number, int thread) {
      const Block tile = tile_of(number);
      auto& scratch = scratches_[thread];
      if (!scratch) {
        scratch = std::make_unique<Scratch<V, Dim>>(setting_, kernels_);
      }
      while (Dim == 3 && std::ssize(scratch->in_z) < tile.extent[1]) {
        scratch->in_z.emplace_back(kernels_);
      }
      TileWalk<V, Dim>{setting_, pass, tile, *scratch, thread}();
    });
  }

  RowKernels<Real, Dim> kernels_;
  SweepSetting<Real, Dim> setting_;
  Scratches scratches_;
  std::vector<Block> touched_;
  bool has_started_ = false;
};

}  // namespace cesaro::detail
