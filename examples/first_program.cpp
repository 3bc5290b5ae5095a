#include <iostream>

#include <cesaro/cesaro.hpp>

int main() {
  using namespace cesaro;
  Solver solver{problems::kelvin_helmholtz(), Cells{64, 64}, Scheme<Weno<5>, Ldcu>{}};
  TimeAverage mean_density{density};
  solver.advance_to(2.0, mean_density);

  std::cout << solver.steps() << " steps, mass " << integral(solver.grid(), solver.state().density()) << '\n'
            << "the time average peaks at " << mean_density.value().maxCoeff() << '\n';
}
