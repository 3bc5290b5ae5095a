#pragma once

// The sweep works on one tile of columns at a time, in rows that stay in the cache.

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include <cesaro/euler/face.hpp>

namespace cesaro::detail {

/// Wide enough for long runs of memory, which the low orders need, while the rows of order 9 take about 1 MB.
inline constexpr Index tile_width = 1024;

/// In 3-D a tile keeps many more rows, so they are shorter.
template <int Dim>
inline constexpr Index tile_columns = Dim == 3 ? tile_width / 4 : tile_width;

/// The greatest ghost width.
inline constexpr Index row_margin = 16;

/// Room for a tile, its ghost cells and one more run of lanes. As an odd multiple of 64 bytes in double precision, it
/// also spreads the variables over the cache's sets.
template <int Dim>
inline constexpr Index variable_pitch = row_margin + tile_columns<Dim> + row_margin + 24;

/// The order in which a face sees the axes: its normal first.
template <int Dim>
struct Frame {
  int normal = 0;

  [[nodiscard]] int axis(int component) const { return (normal + component) % Dim; }
  [[nodiscard]] int variable(int i) const { return i == 0 || i > Dim ? i : 1 + axis(i - 1); }
};

/// `Count` numbers for each cell or face of a row. Column 0 is the tile's first; ghost cells are to its left.
template <std::floating_point Real, int Dim, int Count>
class alignas(64) Row {
 public:
  [[nodiscard]] Real* start() { return numbers_.data() + row_margin; }
  [[nodiscard]] const Real* start() const { return numbers_.data() + row_margin; }

  /// Ones are harmless in the padding that the last lanes of a row read.
  Row() { numbers_.fill(1); }

 private:
  std::array<Real, Count * variable_pitch<Dim>> numbers_;
};

template <std::floating_point Real, int Dim>
using FluxRow = Row<Real, Dim, variable_count<Dim>>;

/// U, then the velocity, p and c, so that these are worked out once for each cell.
template <std::floating_point Real, int Dim>
struct CellRow : Row<Real, Dim, variable_count<Dim> + Dim + 2> {
  /// Without momentum the padding is admissible, and does not set off the face fallback.
  CellRow() { std::fill_n(this->start() - row_margin + variable_pitch<Dim>, Dim * variable_pitch<Dim>, Real(0)); }
};

template <int Dim>
struct CellSlots {
  static constexpr Index velocity = variable_count<Dim> * variable_pitch<Dim>;
  static constexpr Index pressure = velocity + Dim * variable_pitch<Dim>;
  static constexpr Index sound_speed = pressure + variable_pitch<Dim>;
};

/// The latest few of a sequence of rows.
template <class Row, std::floating_point Real>
class Ring {
 public:
  Ring() = default;
  Ring(Ring&&) noexcept = default;
  Ring& operator=(Ring&&) noexcept = default;

  explicit Ring(Index size) : rows_(size), size_{size} {
    for (Index k = 0; k < 2 * size; ++k) {
      starts_.push_back(rows_[k % size].start());
    }
  }

  /// Drops the oldest row, and returns its room for a new one.
  Real* push() {
    oldest_ = oldest_ + 1 == size_ ? 0 : oldest_ + 1;
    return starts_[oldest_ + size_ - 1];
  }

  /// The latest `count` rows, the oldest of them first.
  [[nodiscard]] Real* const* latest(Index count) const { return &starts_[oldest_ + size_ - count]; }

 private:
  std::vector<Row> rows_;
  std::vector<Real*> starts_;  // twice around
  Index size_ = 0;
  Index oldest_ = 0;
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
  return State<V, Dim>::generate([&](int i) { return load<V>(at + frame.variable(i) * variable_pitch<Dim>); });
}

template <Number V, int Dim>
[[gnu::always_inline]] inline void store_state(ScalarOf<V>* at, Frame<Dim> frame, const State<V, Dim>& state) {
#pragma GCC unroll 8
  for (int i = 0; i < state.size; ++i) {
    store_lanes(at + frame.variable(i) * variable_pitch<Dim>, state[i]);
  }
}

template <Number V, int Dim>
[[gnu::always_inline]] inline Primitive<V, Dim> load_primitive(const ScalarOf<V>* cell, Frame<Dim> frame) {
  Primitive<V, Dim> primitive;
  primitive.density = load<V>(cell);
  for (int component = 0; component < Dim; ++component) {
    primitive.velocity[component] =
        load<V>(cell + CellSlots<Dim>::velocity + frame.axis(component) * variable_pitch<Dim>);
  }
  primitive.pressure = load<V>(cell + CellSlots<Dim>::pressure);
  return primitive;
}

/// A cell as the value on its side of a face. Its row must hold c.
template <Number V, int Dim>
[[gnu::always_inline]] inline FaceValue<V, Dim> load_face_value(const ScalarOf<V>* cell, Frame<Dim> frame) {
  return {load_state<V>(cell, frame), load_primitive<V>(cell, frame), load<V>(cell + CellSlots<Dim>::sound_speed)};
}

/// Fills in the velocity and the pressure, and c if asked, of `count` cells.
template <Number V, int Dim, bool WithSoundSpeed>
[[gnu::noinline, gnu::flatten]] void add_primitives(IdealGas<ScalarOf<V>> gas, ScalarOf<V>* cells, Index count) {
  for (Index i = 0; i < count; i += lane_count<V>) {
    const Primitive<V, Dim> primitive = gas.primitive(load_state<V>(cells + i, Frame<Dim>{}));
    for (int axis = 0; axis < Dim; ++axis) {
      store_lanes(cells + i + CellSlots<Dim>::velocity + axis * variable_pitch<Dim>, primitive.velocity[axis]);
    }
    store_lanes(cells + i + CellSlots<Dim>::pressure, primitive.pressure);
    if constexpr (WithSoundSpeed) {
      store_lanes(cells + i + CellSlots<Dim>::sound_speed, gas.sound_speed(primitive));
    }
  }
}

}  // namespace cesaro::detail
