// Prints the bits of flows that use each stage of the engine. They must not depend on whether it was compiled once.

#include <iostream>

#include <cesaro/cesaro.hpp>

using namespace cesaro;

template <std::floating_point Real>
void print_tube() {
  Problem<Real, 1> tube = problems::leblanc<Real>();
  tube.viscosity.mu = 1e-5;
  tube.gravity = {Real(-1e-3)};
  tube.boundaries = {Inflow{}, Wall{}};
  Solver solver{tube, Cells{53}, Scheme<Hybrid<Weno<5>>, Hll>{}};
  solver.advance_to(2);
  std::cout << solver.limited_steps() << ' ' << solver.integrals().dissipation << ' ' << solver.state().energy()
            << '\n';

  Field<Real, 1> u{solver.state()};
  TimeStepper stepper{SemiDiscrete<Minmod, Hll, NoCorrection, Real, 1>{tube, solver.grid()}, ClassicalRk4{}};
  stepper.advance(u, 0, Real(0.1), Real(0.01));
  std::cout << u.view().energy() << '\n';
}

int main() {
  std::cout << std::hexfloat;
  print_tube<double>();
  print_tube<float>();
}
