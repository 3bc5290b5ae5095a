// Orders of convergence, with policies that are mismatched on purpose, and in extended precision.

#include <cmath>
#include <cstdio>

#include <cesaro/cesaro.hpp>

using namespace cesaro;

namespace {

/// Prints a row, and says whether the rate is the scheme's design order.
template <class Real, class S>
bool show(const char* label, Index cells) {
  auto wave = problems::density_wave<Real, 1>();
  wave.t_end = 0.01;
  const Convergence result = measure_convergence(wave, {Cells{cells}, Cells{2 * cells}}, S{})[0];
  std::printf("%-36s %4td %10.2e %10.2e %6.2f\n", label, cells, result.errors[0], result.errors[1], result.rates[0]);
  return std::abs(result.rates[0] - S::order) < 0.3;
}

}  // namespace

int main() {
  std::printf("%-36s %4s %10s %10s %6s\n", "scheme", "n", "error(n)", "error(2n)", "rate");
  bool as_designed = show<double, Scheme<Weno<5>, Hll>>("Weno<5>, AWeno<5>", 64);
  as_designed &= show<double, Scheme<Weno<5>, Hll, AWeno<3>>>("Weno<5>, AWeno<3>", 64);
  as_designed &= show<double, Scheme<Weno<5>, Hll, NoCorrection>>("Weno<5>, no correction", 64);
  as_designed &= show<long double, Scheme<Weno<11>, Hll, AWeno<11>, SspRk104>>("Weno<11>, AWeno<11>, long double", 24);
  as_designed &= show<long double, Scheme<Weno<13>, Hll, AWeno<13>, SspRk104>>("Weno<13>, AWeno<13>, long double", 20);
  return as_designed ? 0 : 1;
}
