// What lanes gain, and what composing costs, at order 5 with LDCU.

#include <cesaro/problems/smooth.hpp>

#include "hand_fused.hpp"
#include "operator_on.hpp"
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

Operator composed() {
  return operator_on<Lanes<double>>(grid(), fifth_order_kernels<Lanes<double>>());
}

void scalars_over_lanes(benchmark::State& state) {
  compare_operators(state, scalar_operator(grid()), composed());
}

void composed_over_hand_fused(benchmark::State& state) {
  auto kernels = fifth_order_kernels<Lanes<double>>();
  kernels.two_point = detail::HandFused::fluxes_of;
  compare_operators(state, composed(), operator_on<Lanes<double>>(grid(), kernels));
}

}  // namespace

BENCHMARK(scalars_over_lanes)->Iterations(41);
BENCHMARK(composed_over_hand_fused)->Iterations(201);
