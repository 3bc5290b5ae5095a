#include <iostream>

#include <cesaro/cesaro.hpp>

int main() {
  using namespace cesaro;
  Solver solver{problems::kelvin_helmholtz(), Cells{128, 128}, Scheme<Weno<5>, Ldcu>{}};
  TimeAverage mean_density{density};
  solver.advance_to(2.0, mean_density);

  const FieldView<> end = solver.state();
  std::cout << solver.steps() << " steps, mass " << integral(solver.grid(), end.density()) << '\n'
            << "the speed across the layers reaches " << (end.momentum(1) / end.density()).abs().maxCoeff() << '\n'
            << "the time average peaks at " << mean_density.value().maxCoeff() << '\n';
}
