// A hybrid with a central flux of your own, which conserves entropy where the library's conserves kinetic energy.

#include <cstdio>

#include <cesaro/cesaro.hpp>

using namespace cesaro;

/// (a − b)/(ln a − ln b), by its series where the two are close.
template <Number V>
V logarithmic_mean(const V& a, const V& b) {
  const V f = (a - b) / (a + b);
  const V series = (a + b) / (V(2) + f * f * (V(2.0 / 3) + f * f * (V(2.0 / 5) + f * f * V(2.0 / 7))));
  return select(f * f < V(1e-4), series, (a - b) / (log(a) - log(b)));
}

/// The flux of Ranocha 2018.
struct EntropyFlux {
  static constexpr const char* name = "ranocha";

  template <Number V, int Dim>
  State<V, Dim> operator()(const FaceValue<V, Dim>& a, const FaceValue<V, Dim>& b, const IdealGas<>& gas) const {
    const V temperature = V(1) / logarithmic_mean(a.density / a.pressure, b.density / b.pressure);
    State<V, Dim> flux;
    flux.density = logarithmic_mean(a.density, b.density) * V(0.5) * (a.velocity[0] + b.velocity[0]);
    flux.energy = flux.density * temperature / V(gas.gamma() - 1) +
                  V(0.5) * (a.pressure * b.velocity[0] + b.pressure * a.velocity[0]);
    for (int axis = 0; axis < Dim; ++axis) {
      flux.momentum[axis] = flux.density * V(0.5) * (a.velocity[axis] + b.velocity[axis]);
      flux.energy += V(0.5) * flux.density * a.velocity[axis] * b.velocity[axis];
    }
    flux.momentum[0] += V(0.5) * (a.pressure + b.pressure);
    return flux;
  }
};

/// On a coarse mesh, with no damping and no rough face, and with steps so short that only the flux changes the entropy.
double entropy_change(const SplitFlux auto& split_flux) {
  const Hybrid hybrid{Weno<5>{}, split_flux, FourthDifferenceSensor{1e9}, 0.0};
  Solver solver{problems::vortex(), Cells{24, 24}, Scheme{hybrid, Rusanov{}}, StepControl{.dt = 1e-3}};
  const double before = solver.integrals().entropy;
  solver.advance_to(0.5);
  std::printf("%-60s %9.1e\n", solver.scheme_name().c_str(), solver.integrals().entropy - before);
  return std::abs(solver.integrals().entropy - before);
}

int main() {
  return entropy_change(EntropyFlux{}) < 1e-3 * entropy_change(KineticEnergyFlux{}) ? 0 : 1;
}
