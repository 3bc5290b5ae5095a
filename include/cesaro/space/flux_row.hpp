#pragma once

#include <algorithm>
#include <array>
#include <concepts>

#include <cesaro/flux/flux.hpp>
#include <cesaro/reconstruction/piecewise_constant.hpp>
#include <cesaro/space/one_copy.hpp>
#include <cesaro/space/rows.hpp>

namespace cesaro::detail {

template <Number V, Reconstruction<V> R, std::size_t Size>
[[gnu::always_inline]] inline void reconstruct_all(const R& reconstruction,
                                                   const std::array<Jumps<V, R::radius>, Size>& jumps, Index count,
                                                   std::array<Sides<V>, Size>& results) {
  for (Index k = 0; k < count; ++k) {
    results[k] = reconstruction(jumps[k]);
  }
}

/// The two-point fluxes of a row of faces, in x or in y. Lanes run along x either way.
///
/// A strip of faces passes through short loops, one after another. Each is short enough for the processor to overlap
/// its passes, which hides the latency of the divisions. Unrolled, they would spill registers.
template <Number V, int Dim, Reconstruction<V> R, Flux<V, Dim> F>
class FluxRowKernel {
 public:
  using Real = ScalarOf<V>;

  /// Where the cells around the first face are, from left to right.
  using Stencil = std::array<const Real*, 2 * static_cast<std::size_t>(R::radius)>;

  /// At order 1 the face values are the cells, whose sound speeds are then worth keeping.
  static constexpr bool uses_cells = std::same_as<R, PiecewiseConstant>;

  R reconstruction;
  F flux;
  IdealGas<Real> gas;
  bool guards = true;

  CESARO_DETAIL_ONE_COPY void operator()(const Stencil& stencil, Frame<Dim> frame, Index faces, Real* fluxes,
                                         const Lookahead<Real, Dim>& upcoming) const {
    // Copies, which the compiler knows that no store can change.
    const FluxRowKernel kernel = *this;
    const Stencil cells = stencil;
    const Lookahead<Real, Dim> lookahead = upcoming;
    if constexpr (uses_cells) {
      kernel.fluxes_between_cells(cells, frame, faces, fluxes, lookahead);
    } else {
      for (Index first = 0; first < faces; first += strip_runs * lanes) {
        const Strip strip{cells, frame, first, std::min(strip_runs, (faces - first + lanes - 1) / lanes)};
        kernel.fluxes_of_strip(strip, fluxes, lookahead);
      }
    }
  }

 private:
  static constexpr Index lanes = lane_count<V>;
  static constexpr Index strip_runs = sizeof(V) > 32 ? 6 : 12;
  static constexpr int variables = variable_count<Dim>;
  static constexpr int left_cell = R::radius - 1;
  static constexpr int right_cell = R::radius;

  struct Strip {
    const Stencil& cells;
    Frame<Dim> frame;
    Index first;
    Index runs;

    [[nodiscard]] const Real* cell(int k, Index run) const { return cells[k] + first + run * lanes; }
  };

  template <class T>
  using PerRun = std::array<T, strip_runs>;
  using Basis = CharacteristicBasis<V, Dim>;
  using FaceValues = PerRun<std::array<FaceValue<V, Dim>, 2>>;
  using Offsets = std::array<Sides<V>, strip_runs * variables>;

  [[gnu::always_inline]] Basis basis_between(const Real* left, const Real* right, Frame<Dim> frame) const {
    return {gas, load_primitive<V>(left, frame), load_primitive<V>(right, frame)};
  }

  [[gnu::always_inline]] void fluxes_between_cells(const Stencil& cells, Frame<Dim> frame, Index faces, Real* fluxes,
                                                   const Lookahead<Real, Dim>& lookahead) const {
    const auto value_of = [&](const Real* cell) {
      return FaceValue<V, Dim>{load_state<V>(cell, frame), load_primitive<V>(cell, frame),
                               load<V>(cell + CellSlots<Dim>::sound_speed)};
    };
    // The basis is made one pass early, so that a flux that reads it need not wait for its root and division.
    Basis next_basis = basis_between(cells[left_cell], cells[right_cell], frame);
    for (Index i = 0; i < faces; i += lanes) {
      lookahead.prefetch(i);
      const Real* left = cells[left_cell] + i;
      const Real* right = cells[right_cell] + i;
      const Face<V, Dim> face{value_of(left), value_of(right), next_basis, gas, R::order};
      next_basis = basis_between(left + lanes, right + lanes, frame);
      store_state(fluxes + i, frame, flux(face));
    }
  }

  [[gnu::always_inline]] void fluxes_of_strip(const Strip& strip, Real* fluxes,
                                              const Lookahead<Real, Dim>& lookahead) const {
    const auto basis_at = [&](Index run) {
      return basis_between(strip.cell(left_cell, run), strip.cell(right_cell, run), strip.frame);
    };
    PerRun<Basis> bases;
    Offsets offsets;
    if constexpr (R::characteristic) {
      for (Index run = 0; run < strip.runs; ++run) {
        bases[run] = basis_at(run);
      }
      reconstruct_characteristic(strip, bases, offsets);
    } else {
      reconstruct_conserved(strip, offsets);
    }

    FaceValues values;
    auto admissible = V(0) == V(0);
#pragma GCC unroll 1
    for (Index run = 0; run < strip.runs; ++run) {
      FaceValue<V, Dim> left = face_value(strip, run, left_cell, &Sides<V>::left, offsets, bases);
      FaceValue<V, Dim> right = face_value(strip, run, right_cell, &Sides<V>::right, offsets, bases);
      admissible = admissible && is_admissible(left) && is_admissible(right);
      values[run][0] = left;
      values[run][1] = right;
    }
    if (guards && !all_lanes(admissible)) [[unlikely]] {
      replace_inadmissible(strip, values);
    }

#pragma GCC unroll 1
    for (Index run = 0; run < strip.runs; ++run) {
      lookahead.prefetch(strip.first + run * lanes);
      const Basis basis = R::characteristic ? bases[run] : basis_at(run);
      const Face<V, Dim> face{values[run][0], values[run][1], basis, gas, R::order};
      store_state(fluxes + strip.first + run * lanes, strip.frame, flux(face));
    }
  }

  [[gnu::always_inline]] void reconstruct_conserved(const Strip& strip, Offsets& offsets) const {
    for (int i = 0; i < variables; ++i) {
      const Index slot = strip.frame.variable(i) * row_pitch;
#pragma GCC unroll 1
      for (Index run = 0; run < strip.runs; ++run) {
        Jumps<V, R::radius> jumps;
#pragma GCC unroll 16
        for (int k = 0; k < 2 * R::radius - 1; ++k) {
          jumps[k] = load<V>(strip.cell(k + 1, run) + slot) - load<V>(strip.cell(k, run) + slot);
        }
        offsets[run * variables + i] = reconstruction(jumps);
      }
    }
  }

  [[gnu::always_inline]] void reconstruct_characteristic(const Strip& strip, const PerRun<Basis>& bases,
                                                         Offsets& offsets) const {
    std::array<Jumps<V, R::radius>, strip_runs * variables> jumps;
    for (Index run = 0; run < strip.runs; ++run) {
      const Basis& basis = bases[run];
      State<V, Dim> behind = load_state<V>(strip.cell(0, run), strip.frame);
#pragma GCC unroll 16
      for (int k = 0; k < 2 * R::radius - 1; ++k) {
        const State<V, Dim> ahead = load_state<V>(strip.cell(k + 1, run), strip.frame);
        auto amplitudes = basis.to_characteristic(ahead - behind);
#pragma GCC unroll 8
        for (int i = 0; i < variables; ++i) {
          jumps[run * variables + i][k] = amplitudes[i];
        }
        behind = ahead;
      }
    }
    reconstruct_all(reconstruction, jumps, strip.runs * variables, offsets);
  }

  /// A cell plus its offset.
  [[gnu::always_inline]] FaceValue<V, Dim> face_value(const Strip& strip, Index run, int cell, V Sides<V>::*side,
                                                      const Offsets& offsets, const PerRun<Basis>& bases) const {
    State<V, Dim> offset = State<V, Dim>::generate([&](int i) { return offsets[run * variables + i].*side; });
    if constexpr (R::characteristic) {
      typename Basis::Amplitudes amplitudes;
#pragma GCC unroll 8
      for (int i = 0; i < variables; ++i) {
        amplitudes[i] = offset[i];
      }
      offset = bases[run].to_conserved(amplitudes);
    }
    return {gas, load_state<V>(strip.cell(cell, run), strip.frame) + offset};
  }

  /// The first guard: an inadmissible face value is replaced, whole, by its cell. The other lanes keep their bits,
  /// since the conversion fixes each of its fused operations.
  [[gnu::always_inline]] void replace_inadmissible(const Strip& strip, FaceValues& values) const {
    for (Index run = 0; run < strip.runs; ++run) {
      for (int side = 0; side < 2; ++side) {
        FaceValue<V, Dim>& value = values[run][side];
        const State<V, Dim> own = load_state<V>(strip.cell(left_cell + side, run), strip.frame);
        value = {gas, select(is_admissible(value), value.state, own)};
      }
    }
  }
};

}  // namespace cesaro::detail
