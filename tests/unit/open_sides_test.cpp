// Prescribed states and inflows.

#include <limits>

#include "flows.hpp"

using namespace cesaro;

TEST_CASE("A prescribed state is checked, and the error names the side, the place and the time") {
  for (const double bad : {-1.0, std::numeric_limits<double>::quiet_NaN()}) {
    const auto state = [bad](const Point<>& x, double time) {
      return Primitive<>{1, {0, 0}, time >= 0.02 && x[0] > 0.8 ? bad : 1};
    };
    Problem<> problem = rough_flow<2>(0);
    problem.boundaries = {Wall{}, Wall{}, Wall{}, Prescribed{state}};
    Solver solver{problem, Cells{4, 5}, scheme_named("ldcu", 1), {.dt = 0.01}};
    CHECK_THROWS_WITH(solver.advance_to(1),
                      mentions("top side") && mentions("time 0.02") && mentions("x = 0.875, y = 1.1"));
  }
}

TEST_CASE("An inflow holds the first state of its side") {
  const auto initial = [](const Point<>& x) { return Primitive<>{x[0] < 0.1 ? 2 + x[1] : 1, {3, 0}, 1}; };
  const auto first = [&](const Point<>& x, double /*time*/) { return initial({0, x[1]}); };
  const Problem<> held{.t_end = 0.1, .boundaries = {Inflow{}, Free{}, Wall{}, Wall{}}, .initial = initial};
  Problem<> prescribed = held;
  prescribed.boundaries = {Prescribed{first}, Free{}, Wall{}, Wall{}};
  const auto solver = solved(held, {11, 6}, scheme_named("ldcu", 5));
  CHECK(same_bits(solver.state(), solved(prescribed, {11, 6}, scheme_named("ldcu", 5)).state()));
  CHECK_THAT(means(solver.state())[0] - (1 + 1.5 / 11), near(0.1 * 3 * 1.5, 0.02));
}
