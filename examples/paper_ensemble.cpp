// The paper's experiment: one flux at six orders, averaged.

#include <cstdio>

#include <cesaro/cesaro.hpp>

int main() {
  using namespace cesaro;
  auto ensemble = order_ensemble<Lcdcu, 1, 2, 3, 5, 7, 9>(problems::configuration(4), Cells{64, 64});
  SelectionHistory history;
  ensemble.run(Samples{100}, history);

  const SelectionIntegrals mean = history.time_average();
  std::printf("entropy %.5f, energy defect %.5f, Bregman distance %.5f\n", mean.entropy, mean.energy_defect,
              mean.bregman);

  const PowerLaw fit = fit_power_law(cesaro_errors(ensemble.sample()));
  std::printf("the Cesaro averages converge as %.4f n^-%.2f\n", fit.constant, fit.rate);
  return fit.rate > 1 ? 0 : 1;
}
