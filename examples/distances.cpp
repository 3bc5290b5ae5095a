// How far apart are the limits of two fluxes? In L¹ between their averages, and by Wasserstein's distance in a window.

#include <cstdio>

#include <cesaro/cesaro.hpp>

using namespace cesaro;

namespace {

struct Limit {
  CesaroAverage<> average;
  YoungMeasure<> measure;
};

template <Flux F>
Limit limit_of(const Problem<>& problem) {
  auto ensemble = order_ensemble<F, 1, 2>(problem, Cells{48, 48});
  ensemble.run(Samples{1});
  const Grid<>& grid = ensemble.grid();
  Limit limit{CesaroAverage{grid, problem.gas}, {grid, grown_window(grid, problem.windows[0])}};
  for (const FieldView<>& member : ensemble.sample().members) {
    limit.average.add(member);
    limit.measure.add(member.density());
  }
  return limit;
}

}  // namespace

int main() {
  const Problem problem = problems::configuration(3);
  const Limit a = limit_of<Ldcu>(problem);
  const Limit b = limit_of<Vfv>(problem);
  const double l1 = l1_distance(a.average.grid(), a.average.mean().density(), b.average.mean().density());
  const double wasserstein = wasserstein_distance(a.measure.values(), b.measure.values());
  std::printf("L1 distance %.4f, Wasserstein distance %.4f\n", l1, wasserstein);
  return l1 > 1e-3 && wasserstein > 1e-3 ? 0 : 1;
}
