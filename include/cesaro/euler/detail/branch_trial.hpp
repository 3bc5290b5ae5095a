#pragma once

// A policy must give each lane what it would give that lane alone. One that branches on `any` or `all` of its lanes
// compiles, but does not, and with AVX-512 so does one with a plain `if`. So a policy is tried before its first use: on
// lanes of unrelated cases, and on each case alone.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <cesaro/core/detail/function_ref.hpp>
#include <cesaro/core/detail/random.hpp>
#include <cesaro/core/error.hpp>
#include <cesaro/formulas/ideal_gas.hpp>

namespace cesaro::detail {

inline constexpr Index trial_cases = 512;

/// A state whose ρ and p are within the factor e^spread of those `around`, and whose velocity is within 2·spread·√T.
template <std::floating_point Real, int Dim>
[[gnu::cold]] Primitive<Real, Dim> scattered(Primitive<Real, Dim> around, double spread, const RandomKey& key) {
  const auto noise = [&](int label) { return static_cast<Real>(spread * (2 * key[label].uniform() - 1)); };
  for (int axis = 0; axis < Dim; ++axis) {
    around.velocity[axis] += 2 * noise(axis) * std::sqrt(around.pressure / around.density);
  }
  around.density *= std::exp(noise(Dim));
  around.pressure *= std::exp(noise(Dim + 1));
  return around;
}

/// Cell `place` of the stencil of one case, relative to the reference. Half of the cases are of ordinary size. The
/// others go from near vacuum to great pressures, and from rest to Mach 100. A stencil is flat, or noisy to any degree,
/// or holds one jump by a factor of up to 400.
template <std::floating_point Real, int Dim>
[[gnu::cold]] Primitive<Real, Dim> trial_state(Index number, Index place, Index length) {
  const RandomKey key = RandomKey{1}[number];
  const auto draw = [&](int label) { return key[-label].uniform(); };
  Primitive<Real, Dim> state = scattered(Primitive<Real, Dim>{1, {}, 1}, 1.5, key[-1]);
  if (draw(2) < 0.5) {
    const double decades = std::numeric_limits<Real>::digits10;
    const double density_unit = std::pow(10, decades * (1.5 * draw(3) - 1));
    const double speed_unit = std::pow(10, decades / 4 * (2 * draw(4) - 1));
    const double mach_factor = draw(5) < 0.2 ? 0 : std::pow(10, 5.5 * draw(6) - 4);
    state.density *= static_cast<Real>(density_unit);
    state.pressure *= static_cast<Real>(density_unit * speed_unit * speed_unit);
    for (Real& component : state.velocity) {
      component *= static_cast<Real>(speed_unit * mach_factor);
    }
  }
  if (draw(7) < 0.3 && static_cast<double>(place) > draw(8) * static_cast<double>(length - 1)) {
    state = scattered(state, 6 * draw(9), key[-10]);
  }
  const double noise = draw(11) < 0.2 ? 0 : std::pow(draw(11) < 0.4 ? 1e-8 : 1e-2, draw(12));
  return scattered(state, noise, key[place]);
}

template <Number V, int Dim>
using LaneResults = std::array<State<ScalarOf<V>, Dim>, lane_count<V>>;

/// The bound is loose, since a short cut that a policy takes when all lanes agree may round differently.
template <std::floating_point Real, int Dim>
bool differ_beyond_rounding(const State<Real, Dim>& a, const State<Real, Dim>& b) {
  Real size = 0;
  Real difference = 0;
  for (int i = 0; i < a.size; ++i) {
    if (std::isnan(a[i]) != std::isnan(b[i])) {
      return true;
    }
    size = std::max(size, std::abs(a[i]));
    difference = std::max(difference, std::abs(a[i] - b[i]));
  }
  return difference > std::sqrt(std::numeric_limits<Real>::epsilon()) * size;
}

/// `results_of(first, step)` runs a policy with the case `first + lane·step` in each lane, where `step` is 1 or 0.
template <Number V, int Dim>
[[gnu::cold]] bool mixes_lanes(Index cases, FunctionRef<LaneResults<V, Dim>(Index, Index)> results_of) {
  try {
    for (Index first = 0; first < cases && lane_count<V> != 1; first += lane_count<V>) {
      const LaneResults<V, Dim> together = results_of(first, 1);
      for (Index lane = 0; lane < std::min(lane_count<V>, cases - first); ++lane) {
        if (differ_beyond_rounding(together[lane], results_of(first + lane, 0)[0])) {
          // A policy that does not even repeat itself, such as a random forcing, cannot be judged.
          return !differ_beyond_rounding(together[lane], results_of(first, 1)[lane]);
        }
      }
    }
  } catch (...) {
    // The policy may refuse made-up states. If it throws on real ones too, the first step reports that.
    return false;
  }
  return false;
}

inline void require_lanes_apart(bool are_mixed, const char* policy) {
  require(!are_mixed, policy,
          " gives a cell a result that depends on the cells in the other vector lanes, as a branch ",
          "on lanes does. Write select(condition, a, b), min or max in place of if, ?:, std::min, any or all");
}

/// Tries a function of one cell's state, which takes it in the units of `reference`.
template <Number V, int Dim>
[[gnu::cold]] void try_function_on_lanes(FunctionRef<V(const Primitive<V, Dim>&)> function, const Reference& reference,
                                         const char* name) {
  using Real = ScalarOf<V>;
  const auto results_of = [&](Index first, Index step) {
    std::array<std::array<Real, lane_count<V>>, variable_count<Dim>> numbers;
    for (Index lane = 0; lane < lane_count<V>; ++lane) {
      const State<Real, Dim> state = as_vector(trial_state<Real, Dim>(first + lane * step, 0, 1));
      for (int i = 0; i < state.size; ++i) {
        const double unit = i == 0 ? reference.density : (i > Dim ? reference.pressure : reference.speed());
        numbers[i][lane] = static_cast<Real>(unit) * state[i];
      }
    }
    const auto values =
        unpack(function(as_primitive(State<V, Dim>::generate([&](int i) { return load<V>(numbers[i].data()); }))));
    LaneResults<V, Dim> results{};
    for (Index lane = 0; lane < lane_count<V>; ++lane) {
      results[lane].density = values[lane];
    }
    return results;
  };
  require_lanes_apart(mixes_lanes<V, Dim>(trial_cases, results_of), name);
}

}  // namespace cesaro::detail
