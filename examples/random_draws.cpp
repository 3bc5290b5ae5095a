// A statistical solution: Kelvin-Helmholtz data drawn at random, one draw in memory at a time.

#include <cstdio>

#include <cesaro/cesaro.hpp>

int main() {
  using namespace cesaro;
  const auto problem_of = [](Index draw) {
    Problem problem = problems::kelvin_helmholtz(problems::random_modes(/*seed=*/1, draw));
    problem.t_end = 1;
    return problem;
  };
  const Grid<> grid{{}, {34, 34}};
  DrawEnsemble draws{problem_of, 16, grid, Scheme<Minmod, Ldcu>{}};

  DrawHistory history{grid, problem_of(0).gas};
  MeanAndVariance final_density{grid};
  draws.run(Samples{10}, history, [&](const Draw<>& draw) {
    if (draw.is_final) {
      final_density.add(draw.field.density());
    }
  });

  const double variance = integral(grid, final_density.variance());
  std::printf("variance of the density %.5f, energy defect %.5f\n", variance,
              history.history().time_average().energy_defect);
  return variance > 1e-3 ? 0 : 1;
}
