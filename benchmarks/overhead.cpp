// What lanes gain, and what composing and choosing at run time cost, at order 5 with LDCU.

#include <cesaro/problems/kelvin_helmholtz.hpp>
#include <cesaro/problems/smooth.hpp>
#include <cesaro/solver/solver.hpp>

#include "hand_fused.hpp"
#include "operator_on.hpp"
#include "schemes.hpp"
#include "timing.hpp"

using namespace cesaro;

namespace {

const Grid<>& grid() {
  static const Grid<> grid{problems::vortex().domain, {256, 256}};
  return grid;
}

void compare_operators(benchmark::State& state, const Operator& first, const Operator& second) {
  set_threads(1);
  const Field<> u = exact_field(problems::vortex(), grid(), 0);
  Field<> a{grid()};
  Field<> b{grid()};
  compare(
      state, [&] { first(u, a); }, [&] { second(u, b); });
  for (int variable = 0; variable < variable_count<2>; ++variable) {
    if (!((a.view()[variable] - b.view()[variable]).abs() < 1e-11).all()) {
      state.SkipWithError("the two operators disagree");
    }
  }
}

void scalars_over_lanes(benchmark::State& state) {
  compare_operators(state, scalar_operator(grid()), operator_on<Lanes<double>, Ldcu>(grid()));
}

void composed_over_hand_fused(benchmark::State& state) {
  compare_operators(state, operator_on<Lanes<double>, Ldcu>(grid()), operator_on<Lanes<double>, HandFused>(grid()));
}

void run_time_over_static(benchmark::State& state) {
  set_threads(1);
  Solver chosen{problems::kelvin_helmholtz(), Cells{128, 128}, paper_scheme("ldcu", 5)};
  Solver fixed{problems::kelvin_helmholtz(), Cells{128, 128}, Scheme<Weno<5>, Ldcu>{}};
  compare(
      state, [&] { chosen.step_towards(2); }, [&] { fixed.step_towards(2); });
}

}  // namespace

BENCHMARK(scalars_over_lanes)->Iterations(41);
BENCHMARK(composed_over_hand_fused)->Iterations(201);
BENCHMARK(run_time_over_static)->Iterations(301);
