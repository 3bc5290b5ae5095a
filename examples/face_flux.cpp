// The method for one face, from the formulas alone: this program needs neither Eigen nor threads.

#include <array>
#include <cmath>
#include <iostream>

#include <cesaro/formulas/face_flux.hpp>
#include <cesaro/formulas/flux/ldcu.hpp>

using namespace cesaro;

/// The error of the rate of the density at x = 0, in a wave of density that moves at the speed 1.
double error_of_rate(double spacing) {
  const IdealGas gas{1.4};
  const Scheme<Weno<5>, Ldcu> scheme{};
  const auto flux_at = [&](double face) {
    std::array<State<double, 1>, 10> cells;  // five on each side, which is the scheme's ghost_width
    for (int k = 0; k < 10; ++k) {
      const double x = face + (k - 4.5) * spacing;
      cells[k] = gas.conserved(Primitive<double, 1>{2 + std::sin(x + 1), {1}, 1});
    }
    return face_flux(scheme, gas, cells);
  };
  const State<double, 1> rate = (flux_at(-spacing / 2) - flux_at(spacing / 2)) / spacing;
  return std::abs(rate.density + std::cos(1.0));
}

int main() {
  const double order = std::log2(error_of_rate(0.04) / error_of_rate(0.02));
  std::cout << "the order is " << order << '\n';
  return std::abs(order - 5) < 0.2 ? 0 : 1;
}
