// K-convergence over meshes: one scheme on nested meshes, averaged on the coarsest.

#include <cstdio>

#include <cesaro/cesaro.hpp>

int main() {
  using namespace cesaro;
  auto ensemble = mesh_ensemble(problems::configuration(3), Cells{16, 16}, {1, 2, 4, 8}, Scheme<Minmod, Hll>{});
  SelectionHistory history;
  ensemble.run(Samples{10}, history);

  const std::vector<double> errors = cesaro_errors(ensemble.sample());
  for (std::size_t n = 1; n <= errors.size(); ++n) {
    std::printf("e_%zu = %.4f\n", n, errors[n - 1]);
  }
  std::printf("energy defect %.5f\n", history.time_average().energy_defect);
  return errors.back() < errors.front() ? 0 : 1;
}
