// The analysis needs no solver: here the members are arrays from elsewhere, shear layers that oscillate ever faster.

#include <cmath>
#include <cstdio>
#include <numbers>

#include <cesaro/analysis/cesaro_average.hpp>
#include <cesaro/analysis/norms.hpp>

int main() {
  constexpr int n = 128;
  const cesaro::Grid<> grid{{{0, 0}, {1, 1}}, {n, n}};
  cesaro::ReynoldsDefect defect{grid, cesaro::IdealGas{1.4}};

  // Any Eigen array or map will do, indexed as (y, x).
  const Eigen::ArrayXXd density = Eigen::ArrayXXd::Ones(n, n);
  const Eigen::ArrayXXd momentum_y = Eigen::ArrayXXd::Zero(n, n);
  const Eigen::ArrayXd y = (Eigen::ArrayXd::LinSpaced(n, 0, n - 1) + 0.5) / n;
  constexpr int members = 20;
  for (int k = 1; k <= members; ++k) {
    const Eigen::ArrayXXd momentum_x = (2 * std::numbers::pi * k * y).sin().replicate(1, n);
    const Eigen::ArrayXXd energy = 2.5 + momentum_x.square() / 2;
    defect.add({density, momentum_x, momentum_y, energy});
  }

  // The mean flow dies away, and its kinetic energy, 1/4, is left as the defect.
  const double energy_defect = integral(grid, defect.average().energy_defect());
  std::printf("energy defect %.4f, Reynolds stress %.4f\n", energy_defect, integral(grid, defect.component(0, 0)));
  return std::abs(energy_defect - 0.25 * (members - 1) / members) < 1e-12 ? 0 : 1;
}
