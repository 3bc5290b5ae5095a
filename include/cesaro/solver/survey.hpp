#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <string>

#include <cesaro/euler/ideal_gas.hpp>
#include <cesaro/space/one_copy.hpp>

namespace cesaro::detail {

/// What step control needs to know of a field: its fastest signals, and its first inadmissible cell.
template <std::floating_point Real, int Dim>
struct alignas(64) Survey {
  static constexpr Index no_cell = std::numeric_limits<Index>::max();

  std::array<Real, Dim> speed{};  ///< the greatest |u| + c along each axis
  Real diffusion_rate = 0;        ///< the greatest Σ diffusion_speed/Δx
  Index bad_cell = no_cell;       ///< counted along the rows of the whole grid
  Primitive<Real, Dim> bad_state{};
  bool threw = false;  ///< a user's code did, on some rank

  [[nodiscard]] bool is_admissible() const { return bad_cell == no_cell; }

  void merge(const Survey& other) {
    for (int axis = 0; axis < Dim; ++axis) {
      speed[axis] = std::max(speed[axis], other.speed[axis]);
    }
    diffusion_rate = std::max(diffusion_rate, other.diffusion_rate);
    threw = threw || other.threw;
    if (other.bad_cell < bad_cell) {
      bad_cell = other.bad_cell;
      bad_state = other.bad_state;
    }
  }

  [[nodiscard, gnu::cold]] std::string describe_bad_cell(const Grid<Real, Dim>& grid) const {
    const std::array<Index, 2> cell{bad_cell % grid.columns(), bad_cell / grid.columns()};
    std::string indices;
    std::string position;
    std::string velocity;
    for (int axis = 0; axis < Dim; ++axis) {
      const char* comma = axis == 0 ? "" : ", ";
      indices += message(comma, "ij"[axis], " = ", cell[axis]);
      position += message(comma, "xy"[axis], " = ", grid.coordinate(axis, cell[axis]));
      velocity += message(comma, bad_state.velocity[axis]);
    }
    return message("cell (", indices, ") at ", position, " has density ", bad_state.density, ", velocity (", velocity,
                   ") and pressure ", bad_state.pressure);
  }
};

template <class F, class V, int Dim>
concept Diffusive = requires(const F flux, const Primitive<V, Dim> state) {
  { flux.diffusion_speed(state, 0) } -> std::same_as<V>;
};

template <class F, class Real, int Dim>
concept MeantToDiffuse = requires(F flux, Primitive<Real, Dim> state) {
  flux.diffusion_speed(state, 0);
};

/// Adds part of a row to a survey. A restored solver must find the step that the last stage would have found, so both
/// run this one copy.
template <bool WithSpeeds, Number V, int Dim, class F>
CESARO_DETAIL_ONE_COPY void survey_row(const Grid<ScalarOf<V>, Dim>& grid, IdealGas<ScalarOf<V>> gas, const F& flux,
                                       const FieldView<ScalarOf<V>, Dim>& field, Index row, Index begin, Index end,
                                       Survey<ScalarOf<V>, Dim>& survey) {
  static_assert(Diffusive<F, V, Dim> || !MeantToDiffuse<F, ScalarOf<V>, Dim>,
                "a flux's diffusion_speed must be const, and a template on the Number that it returns");
  std::array<V, Dim> speed;
  std::array<V, Dim> inverse_spacing;
  for (int axis = 0; axis < Dim; ++axis) {
    speed[axis] = V(0);
    inverse_spacing[axis] = V(1 / grid.spacing(axis));
  }
  V diffusion_rate(0);
  auto admissible = V(0) == V(0);
  const auto visit = [&](const State<V, Dim>& conserved) {
    const Primitive<V, Dim> state = gas.primitive(conserved);
    admissible = admissible && is_admissible(state);
    if constexpr (WithSpeeds) {
      const V sound_speed = gas.sound_speed(state);
      V rate(0);
      for (int axis = 0; axis < Dim; ++axis) {
        speed[axis] = max(speed[axis], abs(state.velocity[axis]) + sound_speed);
        if constexpr (Diffusive<F, V, Dim>) {
          rate += finished_product(flux.diffusion_speed(state, axis), inverse_spacing[axis]);
        }
      }
      diffusion_rate = max(diffusion_rate, rate);
    }
  };
  // The solver's own fields are contiguous.
  Index column = begin;
  for (; column + lane_count<V> <= end; column += lane_count<V>) {
    visit(State<V, Dim>::generate([&](int i) { return load<V>(plane_of(field, i).at(row, 0) + column); }));
  }
  if (column < end) {
    visit(load_state<V>(field, row, column));
  }

  Survey<ScalarOf<V>, Dim> part;
  for (int axis = 0; axis < Dim; ++axis) {
    part.speed[axis] = greatest_lane(speed[axis]);
  }
  part.diffusion_rate = greatest_lane(diffusion_rate);
  if (!all_lanes(admissible)) [[unlikely]] {
    for (column = begin; column < end && part.is_admissible(); ++column) {
      part.bad_state = gas.primitive(load_state<ScalarOf<V>>(field, row, column));
      if (!is_admissible(part.bad_state)) {
        part.bad_cell = (grid.first_row() + row) * grid.columns() + column;
      }
    }
  }
  survey.merge(part);
}

}  // namespace cesaro::detail
