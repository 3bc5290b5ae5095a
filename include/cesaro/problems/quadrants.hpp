#pragma once

#include <array>
#include <string>

#include <cesaro/problems/problem.hpp>

namespace cesaro {
namespace detail {

/// (ρ, u, v, p) in the quadrants, anticlockwise from the upper right.
struct Quadrants {
  double t_end;
  std::array<std::array<double, 4>, 4> states;
};

// A test holds each pair of neighbours to the jump relations of a single wave.
inline constexpr std::array<Quadrants, 19> quadrant_table{{
    {0.2, {{{1, 0, 0, 1}, {0.5197, -0.7259, 0, 0.4}, {0.1072, -0.7259, -1.4045, 0.0439}, {0.2579, 0, -1.4045, 0.15}}}},
    {0.2, {{{1, 0, 0, 1}, {0.5197, -0.7259, 0, 0.4}, {1, -0.7259, -0.7259, 1}, {0.5197, 0, -0.7259, 0.4}}}},
    {0.8, {{{1.5, 0, 0, 1.5}, {0.5323, 1.206, 0, 0.3}, {0.138, 1.206, 1.206, 0.029}, {0.5323, 0, 1.206, 0.3}}}},
    {0.25, {{{1.1, 0, 0, 1.1}, {0.5065, 0.8939, 0, 0.35}, {1.1, 0.8939, 0.8939, 1.1}, {0.5065, 0, 0.8939, 0.35}}}},
    {0.23, {{{1, -0.75, -0.5, 1}, {2, -0.75, 0.5, 1}, {1, 0.75, 0.5, 1}, {3, 0.75, -0.5, 1}}}},
    {0.3, {{{1, 0.75, -0.5, 1}, {2, 0.75, 0.5, 1}, {1, -0.75, 0.5, 1}, {3, -0.75, -0.5, 1}}}},
    {0.25, {{{1, 0.1, 0.1, 1}, {0.5197, -0.6259, 0.1, 0.4}, {0.8, 0.1, 0.1, 0.4}, {0.5197, 0.1, -0.6259, 0.4}}}},
    {0.25, {{{0.5197, 0.1, 0.1, 0.4}, {1, -0.6259, 0.1, 1}, {0.8, 0.1, 0.1, 1}, {1, 0.1, -0.6259, 1}}}},
    {0.3, {{{1, 0, 0.3, 1}, {2, 0, -0.3, 1}, {1.039, 0, -0.8133, 0.4}, {0.5197, 0, -0.4259, 0.4}}}},
    {0.15, {{{1, 0, 0.4297, 1}, {0.5, 0, 0.6076, 1}, {0.2281, 0, -0.6076, 0.3333}, {0.4562, 0, -0.4297, 0.3333}}}},
    {0.3, {{{1, 0.1, 0, 1}, {0.5313, 0.8276, 0, 0.4}, {0.8, 0.1, 0, 0.4}, {0.5313, 0.1, 0.7276, 0.4}}}},
    {0.25, {{{0.5313, 0, 0, 0.4}, {1, 0.7276, 0, 1}, {0.8, 0, 0, 1}, {1, 0, 0.7276, 1}}}},
    {0.3, {{{1, 0, -0.3, 1}, {2, 0, 0.3, 1}, {1.0625, 0, 0.8145, 0.4}, {0.5313, 0, 0.4276, 0.4}}}},
    {0.1, {{{2, 0, -0.5606, 8}, {1, 0, -1.2172, 8}, {0.4736, 0, 1.2172, 2.6667}, {0.9474, 0, 1.1606, 2.6667}}}},
    {0.2, {{{1, 0.1, -0.3, 1}, {0.5197, -0.6259, -0.3, 0.4}, {0.8, 0.1, -0.3, 0.4}, {0.5313, 0.1, 0.4276, 0.4}}}},
    {0.2, {{{0.5313, 0.1, 0.1, 0.4}, {1.0222, -0.6179, 0.1, 1}, {0.8, 0.1, 0.1, 1}, {1, 0.1, 0.8276, 1}}}},
    {0.3, {{{1, 0, -0.4, 1}, {2, 0, -0.3, 1}, {1.0625, 0, 0.2145, 0.4}, {0.5197, 0, -1.1259, 0.4}}}},
    {0.2, {{{1, 0, 1, 1}, {2, 0, -0.3, 1}, {1.0625, 0, 0.2145, 0.4}, {0.5197, 0, 0.2741, 0.4}}}},
    {0.3, {{{1, 0, 0.3, 1}, {2, 0, -0.3, 1}, {1.0625, 0, 0.2145, 0.4}, {0.5197, 0, -0.4259, 0.4}}}},
}};

}  // namespace detail

namespace problems {

/// Two-dimensional Riemann problem 1 to 19 of Kurganov and Tadmor (2002), on the unit square with free boundaries.
/// The states meet at (0.5, 0.5). Configuration 3 is the variant of Chu et al., whose windows it carries: its states
/// meet at (0.8, 0.8), and it runs to 0.8.
/// A cell centre on a jump takes the left or lower state.
template <std::floating_point Real = double>
[[gnu::cold]] Problem<Real, 2> configuration(int number, const IdealGas<Real>& gas = {}) {
  detail::require(number >= 1 && number <= 19, "the configurations run from 1 to 19, not ", number);
  const detail::Quadrants& data = detail::quadrant_table[number - 1];
  const Real corner = number == 3 ? 0.8 : 0.5;
  const auto initial = [states = data.states, corner](const Point<Real, 2>& point) -> Primitive<Real, 2> {
    const int upper = point[0] > corner ? 0 : 1;
    const auto& [density, u, v, pressure] = states[point[1] > corner ? upper : 3 - upper];
    return {Real(density), {Real(u), Real(v)}, Real(pressure)};
  };
  Problem<Real, 2> problem{.name = "config" + std::to_string(number),
                           .reference = detail::message("Riemann configuration ", number, ": Kurganov and Tadmor 2002"),
                           .t_end = Real(data.t_end),
                           .gas = gas,
                           .initial = initial};
  if (number == 3) {
    problem.reference += "; the variant split at 0.8 and run to 0.8";
    problem.windows = {{{0.42, 0.63}, {0.43, 0.64}}, {{0.60, 0.37}, {0.61, 0.38}}};
  }
  const bool has_only_contacts = number == 5 || number == 6;
  if (std::abs(gas.gamma() - Real(1.4)) > Real(1e-6) && !has_only_contacts) {
    problem.cautions = [name = problem.name](const Grid<Real, 2>& /*grid*/) {
      return std::vector{detail::message("the states of ", name, " are joined by single waves only at gamma 1.4, so ",
                                         "this is not the published configuration. Give ", detail::term::gamma_of,
                                         " 1.4 for that")};
    };
  }
  return problem;
}

}  // namespace problems
}  // namespace cesaro
