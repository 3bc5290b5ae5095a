#pragma once

// What is done with a row of 𝓛(U) while it is still in the cache.

#include <cesaro/solver/detail/stepping/draining.hpp>
#include <cesaro/space/kernel/tile_walk.hpp>

namespace cesaro::detail {

/// out = base + weight·(start + Δt·𝓛 − base). `start` is the row's own cells, unless a field is given.
template <Number V, int Dim>
[[gnu::noinline, gnu::flatten]] void update_row(const SweptRow<ScalarOf<V>>& row, ScalarOf<V> dt, ScalarOf<V> weight,
                                                const FieldView<ScalarOf<V>, Dim>& base,
                                                const FieldRef<ScalarOf<V>, Dim>& out, bool starts_at_base) {
  const SweptRow<ScalarOf<V>> swept = row;
#pragma GCC unroll 1
  for (int variable = 0; variable < variable_count<Dim>; ++variable) {
    const auto* old = plane_of(base, variable).at(swept.row, swept.first_column);
    const auto* start = starts_at_base ? old : swept.cells + variable * variable_pitch<Dim>;
    const auto* rates = swept.rates + variable * variable_pitch<Dim>;
    auto* updated = plane_of(out, variable).at(swept.row, swept.first_column);
    const auto update = [&](Index i, Index available) {
      V value = multiply_add(V(dt), load<V>(rates + i), load<V>(start + i, 1, available));
      if (weight != 1) {
        const V first = load<V>(old + i, 1, available);
        value = multiply_add(V(weight), value - first, first);
      }
      store_lanes(updated + i, 1, available, value);
    };
    Index i = 0;
#pragma GCC unroll 4
    for (; i + lane_count<V> <= swept.width; i += lane_count<V>) {
      update(i, lane_count<V>);
    }
    if (i < swept.width) {
      update(i, swept.width - i);
    }
  }
}

/// Sets the energy of `width` cells of a row from their density and momentum.
template <Number V, int Dim>
CESARO_DETAIL_ONE_COPY void set_isentropic_energy(Isentrope<ScalarOf<V>> isentrope,
                                                  const FieldRef<ScalarOf<V>, Dim>& field, Index row,
                                                  Index first_column, Index width) {
  for (Index i = 0; i < width; i += lane_count<V>) {
    const auto place = [&](int variable) { return plane_of(field, variable).at(row, first_column + i); };
    const auto state = State<V, Dim>::generate([&](int variable) { return load<V>(place(variable), 1, width - i); });
    store_lanes(place(Dim + 1), 1, width - i, isentrope(state).energy);
  }
}

/// A stage whose result is in `out`, to be repaired.
template <std::floating_point Real, int Dim>
struct FailedStage {
  const Grid<Real, Dim>& grid;
  IdealGas<Real> gas;
  FieldView<Real, Dim> from;
  FieldView<Real, Dim> base;
  FieldView<Real, Dim> out;
  Real dt;
  Real weight;
  Real density_horizon;
  bool is_isentropic;  ///< the energy that the stage would have given is then no ground for a repair
};

/// Flags the cells of a row that drain, or whose result or forward Euler update is inadmissible. If the row has
/// `rates`, those of Rusanov's flux, it also flags cells that keep under half the density or pressure that those would
/// leave: without that margin the centre of a blast empties, and the step shrinks tenfold. Returns the number of new
/// flags.
template <Number V, int Dim>
CESARO_DETAIL_ONE_COPY Index flag_row(const FailedStage<ScalarOf<V>, Dim>& stage, SweptRow<ScalarOf<V>> swept,
                                      unsigned char round, TroubledCells& flags) {
  unsigned char* row_flags = flags.at(stage.grid.block().cell_at(swept.row, swept.first_column));
  Index new_flags = 0;
  for (Index i = 0; i < swept.width; i += lane_count<V>) {
    const State<V, Dim> out = load_state<V>(stage.out, swept.row, swept.first_column + i);
    State<V, Dim> euler = out;
    if (stage.weight != 1) {
      const State<V, Dim> base = load_state<V>(stage.base, swept.row, swept.first_column + i);
      euler = multiply_add(V(1 / stage.weight), out - base, base);
    }
    const Primitive<V, Dim> high = stage.gas.primitive(euler);
    auto is_sound =
        (stage.is_isentropic ? high.density > V(0) : is_admissible(high)) && is_admissible(stage.gas.primitive(out));
    if (stage.density_horizon > 0) {
      const V before = plane_of(stage.from, 0).template load<V>(swept.row, swept.first_column + i);
      is_sound = is_sound && multiply_add(V(stage.density_horizon / stage.dt), euler.density - before, before) > V(0);
      // Hollow cells are those of the stage's start, so the first round finds them all.
      is_sound = swept.rates == nullptr ? is_sound : is_sound && are_filled<V, Dim>(swept, i);
    }
    if (swept.rates != nullptr) {
      const Primitive<V, Dim> low = stage.gas.primitive(multiply_add(
          V(stage.dt), load_state<V>(swept.rates + i, Frame<Dim>{}), load_state<V>(swept.cells + i, Frame<Dim>{})));
      is_sound = is_sound && high.density >= V(0.5) * low.density;
      is_sound = stage.is_isentropic ? is_sound : is_sound && high.pressure >= V(0.5) * low.pressure;
    }
    if (!all_lanes(is_sound)) {
      const auto sound = unpack(select(is_sound, V(1), V(0)));
      for (Index lane = 0; lane < std::min(lane_count<V>, swept.width - i); ++lane) {
        if (sound[lane] == 0 && row_flags[i + lane] == 0) {
          row_flags[i + lane] = round;
          ++new_flags;
        }
      }
    }
  }
  return new_flags;
}

}  // namespace cesaro::detail
