#pragma once

// The sweep works on one tile of columns at a time, in rows that stay in the cache.

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include <cesaro/euler/face.hpp>
#include <cesaro/space/halo.hpp>

namespace cesaro::detail {

/// Wide enough for long runs of memory, which the low orders need, while the rows of order 9 take about 1 MB.
inline constexpr Index tile_width = 1024;

/// The greatest ghost width.
inline constexpr Index row_margin = 16;

/// Room for a tile, its ghost cells and one more run of lanes. As an odd multiple of 64 bytes in double precision, it
/// also spreads the variables over the cache's sets.
inline constexpr Index row_pitch = row_margin + tile_width + row_margin + 24;

/// Some columns of some rows.
struct Tile {
  Index first_column;
  Index width;
  Index first_row;
  Index end_row;
};

/// The order in which a face sees the axes: its normal first.
template <int Dim>
struct Frame {
  int normal = 0;

  [[nodiscard]] int axis(int component) const { return (normal + component) % Dim; }
  [[nodiscard]] int variable(int i) const { return i == 0 || i > Dim ? i : 1 + axis(i - 1); }
};

/// `Count` numbers for each cell or face of a row. Column 0 is the tile's first; ghost cells are to its left.
template <std::floating_point Real, int Count>
class alignas(64) Row {
 public:
  [[nodiscard]] Real* start() { return numbers_.data() + row_margin; }
  [[nodiscard]] const Real* start() const { return numbers_.data() + row_margin; }

  /// Ones are harmless in the padding that the last lanes of a row read.
  Row() { numbers_.fill(1); }

 private:
  std::array<Real, Count * row_pitch> numbers_;
};

template <std::floating_point Real, int Dim>
using FluxRow = Row<Real, variable_count<Dim>>;

/// U, then the velocity, p and c, so that these are worked out once for each cell.
template <std::floating_point Real, int Dim>
struct CellRow : Row<Real, variable_count<Dim> + Dim + 2> {
  /// Without momentum the padding is admissible, and does not set off the first guard.
  CellRow() { std::fill_n(this->start() - row_margin + row_pitch, Dim * row_pitch, Real(0)); }
};

template <int Dim>
struct CellSlots {
  static constexpr Index velocity = variable_count<Dim> * row_pitch;
  static constexpr Index pressure = velocity + Dim * row_pitch;
  static constexpr Index sound_speed = pressure + row_pitch;
};

/// Rows of fields that will soon be read or written. A kernel asks for them bit by bit as it goes, so that the wait for
/// main memory is spent on arithmetic.
template <std::floating_point Real, int Dim>
struct Lookahead {
  static constexpr int fields = 3;
  static constexpr int size = (fields * variable_count<Dim> + Dim - 1) / Dim;

  std::array<const Real*, size> rows;

  [[gnu::always_inline]] void prefetch(Index column) const {
#pragma GCC unroll 16
    for (int k = 0; k < size; ++k) {
      // The address may lie past the field, where a pointer may not point but a prefetch does no harm.
      const std::uintptr_t address = std::bit_cast<std::uintptr_t>(rows[k]) + column * sizeof(Real);
      __builtin_prefetch(std::bit_cast<const void*>(address));
    }
  }
};

template <Number V, int Dim>
[[gnu::always_inline]] inline State<V, Dim> load_state(const ScalarOf<V>* at, Frame<Dim> frame) {
  return State<V, Dim>::generate([&](int i) { return load<V>(at + frame.variable(i) * row_pitch); });
}

template <Number V, int Dim>
[[gnu::always_inline]] inline void store_state(ScalarOf<V>* at, Frame<Dim> frame, const State<V, Dim>& state) {
#pragma GCC unroll 8
  for (int i = 0; i < state.size; ++i) {
    store_lanes(at + frame.variable(i) * row_pitch, state[i]);
  }
}

template <Number V, int Dim>
[[gnu::always_inline]] inline Primitive<V, Dim> load_primitive(const ScalarOf<V>* cell, Frame<Dim> frame) {
  Primitive<V, Dim> primitive;
  primitive.density = load<V>(cell);
  for (int component = 0; component < Dim; ++component) {
    primitive.velocity[component] = load<V>(cell + CellSlots<Dim>::velocity + frame.axis(component) * row_pitch);
  }
  primitive.pressure = load<V>(cell + CellSlots<Dim>::pressure);
  return primitive;
}

/// Copies a row of a tile, with `ghosts` more cells at each end, from the field and its halo.
template <std::floating_point Real, int Dim>
void fetch_row(const FieldView<Real, Dim>& field, const Halo<Real, Dim>& halo, const Tile& tile, Index row,
               Index ghosts, Real* cells) {
  const Index begin = tile.first_column - ghosts;
  const Index end = tile.first_column + tile.width + ghosts;
  const Index inner_begin = std::max(begin, Index{0});
  const Index inner_end = std::min(end, field.columns());
  for (int variable = 0; variable < variable_count<Dim>; ++variable) {
    const auto to = [&](Index column) { return cells + variable * row_pitch + (column - tile.first_column); };
    if (row < 0 || row >= field.rows()) {
      const Real* layer = halo.layer(Dim - 1, row >= 0, row < 0 ? -1 - row : row - field.rows(), variable);
      std::copy_n(layer + tile.first_column, tile.width, to(tile.first_column));
      continue;
    }
    const auto& plane = plane_of(field, variable);
    if (plane.column_stride == 1) {
      std::copy_n(plane.at(row, inner_begin), inner_end - inner_begin, to(inner_begin));
    } else {
      for (Index column = inner_begin; column < inner_end; ++column) {
        *to(column) = *plane.at(row, column);
      }
    }
    for (Index column = begin; column < inner_begin; ++column) {
      *to(column) = halo.layer(0, false, -1 - column, variable)[row];
    }
    for (Index column = inner_end; column < end; ++column) {
      *to(column) = halo.layer(0, true, column - inner_end, variable)[row];
    }
  }
}

/// Fills in the velocity and the pressure, and c if asked, of `count` cells.
template <Number V, int Dim, bool WithSoundSpeed>
[[gnu::noinline, gnu::flatten]] void add_primitives(IdealGas<ScalarOf<V>> gas, ScalarOf<V>* cells, Index count) {
  for (Index i = 0; i < count; i += lane_count<V>) {
    const Primitive<V, Dim> primitive = gas.primitive(load_state<V>(cells + i, Frame<Dim>{}));
    for (int axis = 0; axis < Dim; ++axis) {
      store_lanes(cells + i + CellSlots<Dim>::velocity + axis * row_pitch, primitive.velocity[axis]);
    }
    store_lanes(cells + i + CellSlots<Dim>::pressure, primitive.pressure);
    if constexpr (WithSoundSpeed) {
      store_lanes(cells + i + CellSlots<Dim>::sound_speed, gas.sound_speed(primitive));
    }
  }
}

}  // namespace cesaro::detail
