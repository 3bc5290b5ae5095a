#pragma once

// Flows that are not in the catalogue, and ways to run and compare them.

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numbers>
#include <string>

#include <cesaro/analysis/norms.hpp>
#include <cesaro/core/detail/random.hpp>
#include <cesaro/problems/smooth.hpp>

#include "each_scheme.hpp"

using Line = cesaro::Problem<double, 1>;
using Gas = cesaro::Primitive<double, 1>;

inline constexpr double two_pi = 2 * std::numbers::pi;

template <class Real = double>
cesaro::Problem<Real, 1> short_wave() {
  cesaro::Problem<Real, 1> wave = cesaro::problems::density_wave<Real, 1>();
  wave.t_end = Real(0.01);
  return wave;
}

/// In (−1, 1), and unrelated for each place and label.
template <std::size_t Dim>
double noise_at(const std::array<double, Dim>& x, int label) {
  cesaro::detail::RandomKey key = cesaro::detail::RandomKey{7}[label];
  for (const double coordinate : x) {
    key = key[std::bit_cast<std::uint64_t>(coordinate)];
  }
  return 2 * key.uniform() - 1;
}

/// Unrelated states in all cells, with speeds up to `speed`.
template <int Dim>
cesaro::Problem<double, Dim> rough_flow(double speed, double pressure = 1) {
  const auto initial = [=](const cesaro::Point<double, Dim>& x) {
    cesaro::Primitive<double, Dim> state{1.5 + noise_at(x, 0), {}, pressure * (speed == 0 ? 1 : 1.5 + noise_at(x, 1))};
    for (int axis = 0; axis < Dim; ++axis) {
      state.velocity[axis] = speed * noise_at(x, 2 + axis);
    }
    return state;
  };
  return {.boundaries = cesaro::Periodic{}, .initial = initial};
}

/// A smooth periodic flow with noise in one small box, so that a hybrid has both kinds of face.
template <int Dim>
cesaro::Problem<double, Dim> patchy_flow(double speed = 1) {
  const auto initial = [=](const cesaro::Point<double, Dim>& x) {
    bool is_in_box = true;
    double wave = 0;
    for (int axis = 0; axis < Dim; ++axis) {
      is_in_box = is_in_box && x[axis] > 0.8;
      wave += 0.05 * std::sin(two_pi * x[axis] + axis);
    }
    const auto part = [&](int label) { return wave + (is_in_box ? 0.5 * noise_at(x, label) : 0); };
    cesaro::Primitive<double, Dim> state{1.5 + part(0), {}, 1 + part(1)};
    for (int axis = 0; axis < Dim; ++axis) {
      state.velocity[axis] = speed * (0.3 - part(2 + axis));
    }
    return state;
  };
  return {.boundaries = cesaro::Periodic{}, .initial = initial};
}

template <int Dim>
cesaro::InitialData<double, Dim> data_of(const cesaro::Field<double, Dim>& field) {
  return [field](const cesaro::Grid<double, Dim>& /*grid*/, const cesaro::IdealGas<>& /*gas*/,
                 const cesaro::FieldRef<double, Dim>& out) {
    for (int variable = 0; variable < Dim + 2; ++variable) {
      out[variable] = field.view()[variable];
    }
  };
}

template <int Dim>
cesaro::Field<double, Dim> after_steps(const cesaro::Problem<double, Dim>& problem, const cesaro::Cells<Dim>& cells,
                                       const cesaro::AnyScheme<double, Dim>& scheme, int steps,
                                       const cesaro::StepControl& control = {}) {
  cesaro::Solver solver{problem, cells, scheme, control};
  for (int step = 0; step < steps; ++step) {
    solver.step_towards(1e30);
  }
  return cesaro::Field<double, Dim>{solver.state()};
}

template <int Dim>
auto solved(const cesaro::Problem<double, Dim>& problem, const cesaro::Cells<Dim>& cells,
            const cesaro::AnyScheme<double, Dim>& scheme, const cesaro::StepControl& control = {}) {
  cesaro::Solver solver{problem, cells, scheme, control};
  solver.advance_to(problem.t_end);
  return solver;
}

/// Of one variable at the end, from the exact solution, in L¹.
template <class Solver>
double error_of(const Solver& solver, int variable = 0) {
  const auto exact = exact_field(solver.problem(), solver.grid(), solver.time());
  return l1_distance(solver.grid(), solver.state()[variable], exact.view()[variable]);
}

template <int Dim>
cesaro::Field<double, Dim> mirrored(const cesaro::Grid<double, Dim>& grid, const cesaro::FieldView<double, Dim>& field,
                                    int axis) {
  cesaro::Field<double, Dim> image{grid};
  for (int variable = 0; variable < Dim + 2; ++variable) {
    const auto from = field[variable];
    auto to = image.ref()[variable];
    for (cesaro::Index number = 0; number < from.size(); ++number) {
      auto cell = grid.block().cell_at(number / grid.columns(), number % grid.columns());
      cell[axis] = grid.extent(axis) - 1 - cell[axis];
      to.data()[number] = (variable == 1 + axis ? -1 : 1) * from(grid.block().row_of(cell), cell[0]);
    }
  }
  return image;
}

/// All of a solver's, in one text.
template <class Solver>
std::string cautions_of(const Solver& solver) {
  return cesaro::detail::joined(solver.cautions(), "\n");
}
