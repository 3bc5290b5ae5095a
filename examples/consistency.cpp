// Is first-order VFV a consistent approximation? Its weak residuals should fall with the mesh size.

#include <cstdio>

#include <cesaro/cesaro.hpp>

int main() {
  using namespace cesaro;
  Problem problem = problems::implosion();
  problem.t_end = 0.1;
  auto ensemble = mesh_ensemble(problem, Cells{16, 16}, {1, 2, 4}, Scheme<PiecewiseConstant, Vfv>{});
  Consistency consistency{default_bumps(problem.domain, problem.t_end)};
  ensemble.run(Samples{1}, consistency);

  std::printf("%7s %10s %10s %10s %10s %10s\n", "cells", "energy", "continuity", "momentum", "entropy", "least s");
  for (Index k = 0; k < ensemble.size(); ++k) {
    const ConsistencyErrors e = consistency.errors(k);
    std::printf("%7s %10.2e %10.2e %10.2e %10.2e %10.2e\n", ensemble[k].grid().cells().text().c_str(), e.energy,
                e.continuity, e.momentum, e.entropy, e.least_specific_entropy);
  }
  return consistency.errors(2).continuity < consistency.errors(0).continuity / 2 ? 0 : 1;
}
