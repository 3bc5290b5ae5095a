#include <cmath>

#include <cesaro/analysis/norms.hpp>
#include <cesaro/problems/catalogue.hpp>

#include "each_scheme.hpp"

using namespace cesaro;

namespace {

template <int Dim>
double density_error(const Problem<double, Dim>& problem, const Cells<Dim>& cells, const AnyScheme<double, Dim>& scheme,
                     const StepControl& control = {}) {
  Solver solver{problem, cells, scheme, control};
  solver.advance_to(problem.t_end);
  const auto exact = exact_field(problem, solver.grid(), problem.t_end);
  return l1_distance(solver.grid(), solver.state().density(), exact.view().density());
}

}  // namespace

TEST_CASE("Ten steps match a separate implementation") {
  for (const std::string& line : data_lines("short_runs.txt")) {
    CAPTURE(line);
    std::istringstream fields{line};
    std::string problem;
    std::string flux;
    int order = 0;
    std::array<Index, 2> cells{};
    std::array<Index, 2> cell{};
    double dt = 0;
    int steps = 0;
    double tolerance = 0;
    fields >> problem >> flux >> order >> cells[0] >> cells[1] >> dt >> steps >> cell[0] >> cell[1] >> tolerance;
    Solver solver{std::get<Problem<>>(problems::find(problem)), Cells<2>{cells}, paper_scheme(flux, order), {.dt = dt}};
    solver.advance_to(steps * dt);
    CHECK(solver.steps() == steps);
    for (int variable = 0; variable < 4; ++variable) {
      double norm = 0;
      double value = 0;
      REQUIRE(fields >> norm >> value);
      CHECK_THAT(std::sqrt(solver.state()[variable].square().mean()), near(norm, tolerance));
      CHECK_THAT(solver.state()[variable](cell[1], cell[0]), near(value, tolerance));
    }
  }
}

TEST_CASE("Each scheme has its order on an oblique wave, on cells that are not square", "[slow]") {
  Problem<> wave = problems::density_wave();
  wave.t_end = 0.01;
  for_each_scheme([&](const AnyScheme<>& scheme, int order) {
    // Order 3 needs a fine mesh before its weights settle, and order 9 a coarse one to stay above rounding.
    const Index n = order <= 3 ? 32 : 9;
    const StepControl control{.dt = order <= 3 ? 2e-4 : 5e-5};
    const double coarse = density_error(wave, {3 * n, 2 * n}, scheme, control);
    const double fine = density_error(wave, {6 * n, 4 * n}, scheme, control);
    CHECK_THAT(std::log2(coarse / fine), near(order, 0.3));
    CHECK(fine < 0.05 * std::pow(4.0 / static_cast<double>(4 * n), order));
  });
}

TEST_CASE("The high orders hold on the vortex, where all fields vary", "[slow]") {
  Problem<> vortex = problems::vortex();
  vortex.t_end = 0.002;
  for (const std::string& flux : paper_fluxes()) {
    for (const int order : {5, 7, 9}) {
      CAPTURE(flux, order);
      const auto error = [&](Index n) {
        return density_error(vortex, {5 * n, 4 * n}, paper_scheme(flux, order), {.dt = 1e-3});
      };
      // On coarser meshes the weights have not settled in the vortex's tails; on finer ones order 9 meets rounding.
      const Index n = order == 5 ? 64 : 44;
      CHECK(std::log(error(n) / error(3 * n / 2)) / std::log(1.5) > order - 0.6);
    }
  }
}

TEST_CASE("Sod's tube converges to its exact solution", "[slow]") {
  for_each_scheme<1>([](const AnyScheme<double, 1>& scheme, int order) {
    const double coarse = density_error(problems::sod(), Cells{100}, scheme);
    const double fine = density_error(problems::sod(), Cells{800}, scheme);
    // A contact is smeared at the rate r/(r + 1).
    CHECK(std::log(coarse / fine) / std::log(8) > (order == 1 ? 0.5 : 0.66));
    CHECK(fine < (order == 1 ? 0.02 : 0.003));
  });
}

TEST_CASE("Mass, momentum and energy are conserved on a periodic domain") {
  Problem<> problem = problems::configuration(6);
  problem.boundaries = Periodic{};
  problem.gas = IdealGas{1.6};
  for_each_scheme([&](const AnyScheme<>& scheme, int /*order*/) {
    Solver solver{problem, Cells{19, 14}, scheme};
    const std::vector<double> before = means(solver.state());
    solver.advance_to(0.03);
    for (int variable = 0; variable < 4; ++variable) {
      CHECK_THAT(means(solver.state())[variable], near(before[variable], 2e-15));
    }
  });
}
