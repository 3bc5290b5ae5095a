#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include <cesaro/core/threads.hpp>
#include <cesaro/space/aweno.hpp>
#include <cesaro/space/flux_row.hpp>
#include <cesaro/space/halo.hpp>
#include <cesaro/space/one_copy.hpp>
#include <cesaro/space/positivity_limiter.hpp>
#include <cesaro/space/source.hpp>

namespace cesaro::detail {

/// One row of a tile, as the sweep hands it over: U and 𝓛(U), each variable `row_pitch` after the last.
template <std::floating_point Real>
struct SweptRow {
  Index row;
  Index first_column;
  Index width;
  const Real* cells;
  const Real* rates;
  int thread;
};

template <Number V, int Dim, Correction<V> C>
CESARO_DETAIL_ONE_COPY void correct_row(C correction, std::array<const ScalarOf<V>*, 2 * C::radius + 1> two_point,
                                        Index faces, ScalarOf<V>* corrected) {
  for (Index slot = 0; slot < variable_count<Dim> * row_pitch; slot += row_pitch) {
#pragma GCC unroll 4
    for (Index i = slot; i < slot + faces; i += lane_count<V>) {
      FluxStencil<V, C::radius> fluxes;
#pragma GCC unroll 16
      for (int k = 0; k <= 2 * C::radius; ++k) {
        fluxes[k] = load<V>(two_point[k] + i);
      }
      store_lanes(corrected + i, correction(fluxes));
    }
  }
}

/// Minus the difference of the face fluxes over Δx, plus the same in y, added as two finished terms.
template <Number V, int Dim>
[[gnu::noinline, gnu::flatten]] void difference_row(std::array<const ScalarOf<V>*, Dim> lower,
                                                    std::array<const ScalarOf<V>*, Dim> upper,
                                                    Point<ScalarOf<V>, Dim> inverse_spacing, Index width,
                                                    ScalarOf<V>* rates) {
  for (Index slot = 0; slot < variable_count<Dim> * row_pitch; slot += row_pitch) {
#pragma GCC unroll 4
    for (Index i = slot; i < slot + width; i += lane_count<V>) {
      const auto term = [&](int axis) {
        return finished_product(load<V>(lower[axis] + i) - load<V>(upper[axis] + i), V(inverse_spacing[axis]));
      };
      V rate = term(0);
      for (int axis = 1; axis < Dim; ++axis) {
        rate += term(axis);
      }
      store_lanes(rates + i, rate);
    }
  }
}

/// Evaluates 𝓛(U) in one pass over the field. A thread walks up a tile with a ring of cell rows and a ring of y
/// fluxes, so that no flux reaches main memory, and hands each finished row to a sink.
template <Number V, int Dim, Reconstruction<V> R, Flux<V, Dim> F, Correction<V> C>
class Sweep {
 public:
  using Real = ScalarOf<V>;
  using Kernel = FluxRowKernel<V, Dim, R, F>;

  static constexpr Index ghost_width = R::radius + C::radius;
  static_assert(ghost_width <= row_margin, "the radii of the reconstruction and the correction may add up to 16");

  Sweep(const Grid<Real, Dim>& grid, const Boundaries<Real, Dim>& boundaries, Source<Real, Dim> source, Kernel kernel,
        C correction)
      : grid_{grid},
        halo_{grid, kernel.gas, boundaries, ghost_width},
        source_{std::move(source)},
        kernel_{std::move(kernel)},
        correction_{std::move(correction)} {
    for (int axis = 0; axis < Dim; ++axis) {
      inverse_spacing_[axis] = 1 / grid.spacing(axis);
    }
  }

  /// With `limited_dt` > 0, fluxes are limited so that a forward Euler step of that length stays admissible.
  /// `sink_fields` are those that the sink will touch.
  template <std::invocable<const SweptRow<Real>&> Sink>
  void operator()(const FieldView<Real, Dim>& field, Real time, Real limited_dt,
                  const std::array<FieldView<Real, Dim>, 2>& sink_fields, const Sink& sink) {
    halo_.fill(field, time);
    const int threads = thread_count();
    if (std::ssize(scratch_) < threads) {
      scratch_.resize(threads);
    }
    Pass pass{field, sink_fields, time, 0};
    for (int axis = 0; axis < Dim; ++axis) {
      pass.kappa += 2 * limited_dt * inverse_spacing_[axis];
    }
    const Index bands = std::clamp(grid_.rows() / min_band_rows, Index{1}, Index{threads});
    const Index tiles = (grid_.columns() + tile_width - 1) / tile_width;
    parallel_for(bands * tiles, [&](Index item, int thread) {
      const Index band = item / tiles;
      const Index first_column = item % tiles * tile_width;
      const Tile tile{first_column, std::min(tile_width, grid_.columns() - first_column), grid_.rows() * band / bands,
                      grid_.rows() * (band + 1) / bands};
      sweep_tile(pass, tile, thread, sink);
    });
  }

 private:
  static constexpr Index min_band_rows = 4;
  static constexpr bool corrects = !std::same_as<C, NoCorrection>;
  static constexpr Index cell_rows = R::radius + std::max(R::radius, C::radius + 1);
  static constexpr Index two_point_rows = 2 * C::radius + 1;
  static constexpr Frame<Dim> x_frame{0};
  static constexpr Frame<Dim> y_frame{Dim - 1};

  struct Pass {
    const FieldView<Real, Dim>& field;
    const std::array<FieldView<Real, Dim>, 2>& sink_fields;
    Real time;
    Real kappa;
  };

  /// Face j lies below row j.
  struct Scratch {
    std::array<CellRow<Real, Dim>, cell_rows> cell_ring;
    std::array<FluxRow<Real, Dim>, two_point_rows> y_two_point_ring;
    std::array<FluxRow<Real, Dim>, 2> y_flux_ring;
    FluxRow<Real, Dim> x_two_point;
    FluxRow<Real, Dim> x_flux;
    FluxRow<Real, Dim> rates;

    Real* cells(Index row) { return in_ring(cell_ring, row); }
    Real* y_flux(Index face) { return in_ring(y_flux_ring, face); }
    Real* y_two_point(Index face) { return corrects ? in_ring(y_two_point_ring, face) : y_flux(face); }

    static Real* in_ring(auto& ring, Index index) { return ring[(index + ghost_width) % ring.size()].start(); }
  };

  template <std::invocable<const SweptRow<Real>&> Sink>
  void sweep_tile(const Pass& pass, const Tile& tile, int thread, const Sink& sink) {
    Scratch& scratch = scratch_[thread];
    const auto finish = [&](Index row) {
      rates_of_row(pass, tile, row, scratch);
      sink(SweptRow<Real>{row, tile.first_column, tile.width, scratch.cells(row), scratch.rates.start(), thread});
    };
    if constexpr (Dim == 1) {
      load_row(pass, tile, 0, scratch);
      finish(0);
    } else {
      // Each row that comes in completes a two-point flux, then a corrected one, then a row, further and further back.
      for (Index row = tile.first_row - ghost_width; row < tile.end_row + ghost_width; ++row) {
        load_row(pass, tile, row, scratch);
        const Index two_point_face = row + 1 - R::radius;
        const Index face = two_point_face - C::radius;
        if (two_point_face >= tile.first_row - C::radius) {
          const auto cell = [&](Index k) { return scratch.cells(two_point_face - R::radius + k); };
          kernel_(gather<2 * R::radius>(cell), y_frame, tile.width, scratch.y_two_point(two_point_face),
                  lookahead(pass, tile, face - 1, y_frame));
        }
        if (face >= tile.first_row) {
          const auto two_point = [&](Index k) { return scratch.y_two_point(face - C::radius + k); };
          finish_fluxes(pass, two_point, {scratch.cells(face - 1), scratch.cells(face)}, y_frame, tile.width,
                        scratch.y_flux(face));
        }
        if (face > tile.first_row) {
          finish(face - 1);
        }
      }
    }
  }

  template <int Count, std::invocable<Index> Place>
  static std::array<const Real*, Count> gather(const Place& place) {
    std::array<const Real*, Count> places;
    for (int k = 0; k < Count; ++k) {
      places[k] = place(k);
    }
    return places;
  }

  /// One direction's share of what the row after `row` needs from main memory.
  [[nodiscard]] Lookahead<Real, Dim> lookahead(const Pass& pass, const Tile& tile, Index row, Frame<Dim> frame) const {
    const Index column = Dim == 1 ? std::min(tile.first_column + tile_width, grid_.columns()) : tile.first_column;
    const auto place = [&](Index k) {
      const int plane = frame.normal * Lookahead<Real, Dim>::size + static_cast<int>(k);
      const int which = plane / variable_count<Dim>;
      const bool is_swept = which == 2;
      const auto& field = is_swept ? pass.field : pass.sink_fields[which];
      const Index next = std::clamp(row + 1 + (is_swept ? ghost_width : 0), Index{0}, grid_.rows() - 1);
      return plane_of(field, plane % variable_count<Dim>).at(next, column);
    };
    return {gather<Lookahead<Real, Dim>::size>(place)};
  }

  void load_row(const Pass& pass, const Tile& tile, Index row, Scratch& scratch) const {
    constexpr Index aligned_ghosts = (ghost_width + lane_count<V> - 1) / lane_count<V> * lane_count<V>;
    Real* cells = scratch.cells(row);
    fetch_row(pass.field, halo_, tile, row, ghost_width, cells);
    add_primitives<V, Dim, Kernel::uses_cells>(kernel_.gas, cells - aligned_ghosts,
                                               aligned_ghosts + tile.width + ghost_width);
  }

  template <std::invocable<Index> TwoPoint>
  void finish_fluxes(const Pass& pass, const TwoPoint& two_point, std::array<const Real*, 2> cells, Frame<Dim> frame,
                     Index faces, Real* fluxes) const {
    if constexpr (corrects) {
      correct_row<V, Dim>(correction_, gather<two_point_rows>(two_point), faces, fluxes);
    }
    if (pass.kappa > 0) {
      limit_row<V>(kernel_.gas, cells[0], cells[1], frame, faces, pass.kappa, fluxes);
    }
  }

  void rates_of_row(const Pass& pass, const Tile& tile, Index row, Scratch& scratch) const {
    const Real* cells = scratch.cells(row);
    Real* x_flux = scratch.x_flux.start();
    Real* two_point = corrects ? scratch.x_two_point.start() : x_flux;
    kernel_(gather<2 * R::radius>([&](Index k) { return cells - ghost_width + k; }), x_frame,
            tile.width + two_point_rows, two_point, lookahead(pass, tile, row, x_frame));
    const auto two_point_at = [&](Index k) { return two_point + k; };
    finish_fluxes(pass, two_point_at, {cells - 1, cells}, x_frame, tile.width + 1, x_flux);

    std::array<const Real*, Dim> lower{x_flux};
    std::array<const Real*, Dim> upper{x_flux + 1};
    if constexpr (Dim == 2) {
      lower[1] = scratch.y_flux(row);
      upper[1] = scratch.y_flux(row + 1);
    }
    difference_row<V, Dim>(lower, upper, inverse_spacing_, tile.width, scratch.rates.start());
    if (source_) {
      row_function(source_)(grid_, tile, row, pass.time, cells, scratch.rates.start());
    }
  }

  Grid<Real, Dim> grid_;
  Halo<Real, Dim> halo_;
  Source<Real, Dim> source_;
  Kernel kernel_;
  C correction_;
  Point<Real, Dim> inverse_spacing_{};
  std::vector<Scratch> scratch_;
};

}  // namespace cesaro::detail
