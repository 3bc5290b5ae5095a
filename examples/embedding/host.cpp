// A host code that keeps its own arrays and threads, and takes the right-hand side and its integrator from cesaro.

#include <cmath>
#include <cstdio>
#include <future>

#include <cesaro/formulas/flux/hllc.hpp>
#include <cesaro/formulas/reconstruction/weno.hpp>
#include <cesaro/operator/time_stepper.hpp>
#include <cesaro/problems/smooth.hpp>

namespace {

constexpr int nx = 24;
constexpr int ny = 16;
constexpr double t_end = 0.02;
constexpr double dt = 1e-3;

/// ρ, m, n and E of one cell, then of the next.
cesaro::FieldRef<> interleaved(Eigen::ArrayXd& memory, const cesaro::Grid<>& grid) {
  return cesaro::FieldRef<>::interleaved(memory.data(), grid);
}

/// One plane after another, in Fortran's order, each with a border of one cell.
cesaro::FieldRef<> bordered_planes(Eigen::ArrayXd& memory, const cesaro::Grid<>& /*grid*/) {
  const auto plane = [&](Eigen::Index variable) {
    double* first_cell = memory.data() + variable * (nx + 2) * (ny + 2) + (ny + 2) + 1;
    return Eigen::Map<Eigen::ArrayXXd, 0, Eigen::OuterStride<>>{first_cell, ny, nx, {ny + 2}};
  };
  return {plane(0), plane(1), plane(2), plane(3)};
}

/// Returns the greatest error in the density.
double solve(decltype(interleaved)* view) {
  const cesaro::Problem wave = cesaro::problems::density_wave();
  const cesaro::Grid<> grid{wave.domain, {nx, ny}};
  Eigen::ArrayXd u = Eigen::ArrayXd::Zero(4L * (nx + 2) * (ny + 2));
  wave.initial.fill(grid, wave.gas, view(u, grid));

  cesaro::TimeStepper stepper{cesaro::SemiDiscrete<cesaro::Weno<5>, cesaro::Hllc>{wave, grid}, cesaro::SspRk3{}};
  stepper.advance(view(u, grid), 0, t_end, dt);
  return (view(u, grid).density() - exact_field(wave, grid, t_end).view().density()).abs().maxCoeff();
}

}  // namespace

int main() {
  auto first = std::async(std::launch::async, solve, interleaved);
  auto second = std::async(std::launch::async, solve, bordered_planes);
  const double error = first.get();
  const bool agree = error == second.get();
  std::printf("error %.2e; the two layouts %s\n", error, agree ? "agree" : "differ");
  return agree && error < 1e-5 ? 0 : 1;
}
