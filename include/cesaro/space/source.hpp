#pragma once

#include <concepts>
#include <functional>

#include <cesaro/core/detail/branch_check.hpp>
#include <cesaro/core/field.hpp>
#include <cesaro/space/detail/rows.hpp>

namespace cesaro {

/// A source term is any callable `(state, position, time)` that returns what it adds to dU/dt.
/// The state and the position are of the Number `V`; the time is a scalar.
template <class S, class V = double, int Dim = 2>
concept SourceTerm = requires(const S source, const State<V, Dim> state, const Point<V, Dim> position,
                              detail::ScalarOf<V> time) {
  { source(state, position, time) } -> std::same_as<State<V, Dim>>;
};

namespace detail {

template <std::floating_point Real, int Dim>
using SourceRow = std::function<void(const Grid<Real, Dim>&, const Block&, Index, Real, const Real*, Real*)>;

template <Number V, int Dim, SourceTerm<V, Dim> S>
[[gnu::flatten]] void add_source(const S& source, const Grid<ScalarOf<V>, Dim>& grid, const Block& tile, Index row,
                                 ScalarOf<V> time, const ScalarOf<V>* cells, ScalarOf<V>* rates) {
  std::array<ScalarOf<V>, tile_columns<Dim>> x;
  for (Index i = 0; i < tile.extent[0]; ++i) {
    x[i] = grid.coordinate(0, tile.first[0] + i);
  }
  Point<V, Dim> position;
  for (int axis = 1; axis < Dim; ++axis) {
    position[axis] = V(grid.centre(row, 0)[axis]);
  }
  for (Index i = 0; i < tile.extent[0]; i += lane_count<V>) {
    position[0] = load<V>(&x[i], 1, tile.extent[0] - i);
    const State<V, Dim> term = source(load_state<V>(cells + i, Frame<Dim>{}), position, time);
    store_state(rates + i, Frame<Dim>{}, load_state<V>(rates + i, Frame<Dim>{}) + term);
  }
}

}  // namespace detail

/// No source term, or one whose type is resolved once per row. A generic callable runs on lanes, and one that takes
/// only scalars on those. Several threads call it at once.
template <std::floating_point Real = double, int Dim = 2>
class Source {
 public:
  Source() = default;

  /// `rate` is the greatest at which it changes the state, such as k for a drag −km. Steps are then at most CFL/rate.
  template <SourceTerm<Real, Dim> S>
  Source(const S& source, double rate = 0)
      : add_to_row_{[source](const auto&... row) {
          using V = std::conditional_t<SourceTerm<S, Lanes<Real>, Dim>, Lanes<Real>, Real>;
          detail::add_source<V, Dim>(source, row...);
        }},
        rate_{rate},
        runs_on_lanes_{SourceTerm<S, Lanes<Real>, Dim>} {
    if constexpr (SourceTerm<S, Lanes<Real>, Dim>) {
      using V = Lanes<Real>;
      detail::refuse_branches<S, State<V, Dim>, Point<V, Dim>, Real>();
    }
    detail::require_non_negative(rate, "a source's rate");
  }

  /// The greatest rate at which it changes the state, as that was stated.
  [[nodiscard]] double rate() const { return rate_; }

  /// Whether there is a source term.
  explicit operator bool() const { return static_cast<bool>(add_to_row_); }

  /// For the library's own use.
  friend const detail::SourceRow<Real, Dim>& row_function(const Source& source) { return source.add_to_row_; }

  /// For the library's own use.
  friend bool runs_on_lanes(const Source& source) { return source.runs_on_lanes_; }

 private:
  detail::SourceRow<Real, Dim> add_to_row_;
  double rate_ = 0;
  bool runs_on_lanes_ = false;
};

}  // namespace cesaro
