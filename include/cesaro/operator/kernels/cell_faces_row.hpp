#pragma once

// Without a projection, the two face values of a cell come from one stencil, and most of their work is the same.

#include <cesaro/core/detail/one_copy.hpp>
#include <cesaro/formulas/reconstruction/variables.hpp>
#include <cesaro/space/detail/rows.hpp>

namespace cesaro::detail {

template <class R, class W, class V>
concept InterpolatesByCells = !W::projected && requires(const R reconstruction, CellJumps<V, R::radius> jumps) {
  offsets_in_cell(reconstruction, jumps);
};

/// Where in a cell's row one of the variables `W` is. The velocity and the pressure follow U, in the order of m and E.
template <Variables W, int Dim>
constexpr Index slot_of(int variable) {
  return (variable + (W::primitive && variable > 0 ? variable_count<Dim> - 1 : 0)) * variable_pitch<Dim>;
}

/// The variables `W` at the lower and the upper face of the cells in the middle one of `rows`.
template <Number V, int Dim, Reconstruction<V> R, Variables W>
CESARO_DETAIL_ONE_COPY void cell_faces_row(R reconstruction, const ScalarOf<V>* const* rows, Runs runs,
                                           ScalarOf<V>* lower, ScalarOf<V>* upper) {
  const auto cells = first_of<2 * R::radius - 1>(rows);
#pragma GCC unroll 1
  for (int variable = 0; variable < variable_count<Dim>; ++variable) {
    const Index from = slot_of<W, Dim>(variable);
    const Index to = variable * variable_pitch<Dim>;
    CellJumps<V, R::radius> jumps;
    const auto load_jumps = [&](Index i) {
#pragma GCC unroll 16
      for (int k = 0; k < 2 * R::radius - 2; ++k) {
        jumps[k] = load<V>(cells[k + 1] + from + i) - load<V>(cells[k] + from + i);
      }
    };
    const Index count = std::ssize(runs);
    load_jumps(runs[0]);
#pragma GCC unroll 1
    for (Index run = 0; run < count; ++run) {
      const Index i = runs[run];
      const V own = load<V>(cells[R::radius - 1] + from + i);
      CellFaces<V> offsets = offsets_in_cell(reconstruction, jumps);
      // One pass early, which hides the wait for the cache.
      load_jumps(start_after(runs, run));
      store_lanes(lower + to + i, own + offsets.lower);
      store_lanes(upper + to + i, own + offsets.upper);
    }
  }
}

}  // namespace cesaro::detail
