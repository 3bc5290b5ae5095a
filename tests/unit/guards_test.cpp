// The repair of a stage that fails.

#include <cesaro/problems/walled.hpp>

#include "flows.hpp"

using namespace cesaro;

TEST_CASE("A blast is repaired where it fails, at the full step, and keeps its totals") {
  const auto solver = solved(problems::sedov(), {24, 24}, scheme_named("ldcu", 9));
  CHECK(solver.limited_steps() > 100);
  CHECK(solver.redone_steps() == 0);
  CHECK_THAT(means(solver.state())[0], near(1, 1e-14));
  CHECK_THAT(means(solver.state())[3] * 1.21, near(0.244816, 1e-11));
  CHECK_THAT(cautions_of(solver), mentions("order is down to 1"));
}

TEST_CASE("Repairs conserve across periodic sides and tiles, with the same bits on any threads") {
  const auto check = [&]<int Dim>(const Cells<Dim>& cells, double mu) {
    Problem<double, Dim> problem = rough_flow<Dim>(12, 1e-3);
    problem.viscosity.mu = mu;
    const auto run = [&](int count) {
      const Threads threads{count};
      Solver solver{problem, cells, scheme_named<Dim>("ldcu", 7)};
      const std::vector<double> before = means(solver.state());
      solver.step_towards(1);
      CHECK(solver.limited_steps() == 1);
      CHECK(solver.redone_steps() == 0);
      for (int variable = 0; variable < Dim + 2; ++variable) {
        CHECK_THAT(means(solver.state())[variable], near(before[variable], 1e-13));
      }
      return Field<double, Dim>{solver.state()};
    };
    CHECK(same_bits(run(1).view(), run(3).view()));
  };
  check(Cells{detail::tile_width + 9}, 0);
  check(Cells{19, 37}, 0);
  check(Cells{19, 37}, 1e-4);
  check(Cells{6, 18, 17}, 0);
}
