// Sod's shock tube beside its exact solution.

#include <cstdio>

#include <cesaro/cesaro.hpp>

int main() {
  using namespace cesaro;
  const auto problem = problems::shock_tube<double>({1, {0}, 1}, {0.125, {0}, 0.1}, 0.2);
  Solver solver{problem, Cells{400}, Scheme<Weno<5>, Lcdcu>{}};
  solver.advance_to(problem.t_end);

  const auto& grid = solver.grid();
  const Field exact = exact_field(problem, grid, solver.time());
  std::printf("%8s %9s %9s\n", "x", "density", "exact");
  for (Index i = 10; i < grid.columns(); i += 20) {
    std::printf("%8.4f %9.5f %9.5f\n", grid.coordinate(0, i), solver.state().density()(0, i),
                exact.view().density()(0, i));
  }
  const double error = l1_distance(grid, solver.state().density(), exact.view().density());
  std::printf("L1 error %.2e\n", error);
  return error < 2e-3 ? 0 : 1;
}
