// In unstable flows an asymmetry of rounding grows to order one, so these symmetries must hold to the last bit.

#include <cesaro/problems/catalogue.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

/// Whether the run of the data mirrored along `axis` is the mirror image of the run.
template <int Dim>
bool commutes_with_mirror(const Problem<double, Dim>& problem, const Cells<Dim>& cells,
                          const AnyScheme<double, Dim>& scheme, int axis, int steps = 3) {
  const Solver start{problem, cells, scheme};
  Problem<double, Dim> other = problem;
  other.initial = data_of(mirrored(start.grid(), start.state(), axis));
  other.gravity[axis] = -problem.gravity[axis];
  const Field<double, Dim> expected = mirrored(start.grid(), after_steps(problem, cells, scheme, steps).view(), axis);
  return same_bits(after_steps(other, cells, scheme, steps).view(), expected.view());
}

}  // namespace

TEST_CASE("Mirrored data give the mirrored solution, for every flux, order and set of variables") {
  Problem<> moving = rough_flow<2>(1.5);
  moving.boundaries = {Periodic{}, Periodic{}, Wall{}, Wall{}};
  const Problem<> resting = rough_flow<2>(0);
  for (const std::string& flux : all_fluxes) {
    for (const int order : paper_orders) {
      for (const std::string& variables : order == 1 ? std::vector<std::string>{""} : detail::variables_names()) {
        CAPTURE(flux, order, variables);
        const AnyScheme<> scheme = scheme_named(flux, order, variables);
        CHECK(commutes_with_mirror(moving, {11, 6}, scheme, 0, 2));
        CHECK(commutes_with_mirror(moving, {6, 7}, scheme, 1, 2));
        CHECK(commutes_with_mirror(resting, {7, 2}, scheme, 0, 1));
      }
    }
  }
}

TEST_CASE("The mirror holds along each axis in 1-D and 3-D") {
  for (const std::string& flux : all_fluxes) {
    for (const int order : {1, 3, 5}) {
      CAPTURE(flux, order);
      CHECK(commutes_with_mirror(rough_flow<1>(1), Cells{13}, scheme_named<1>(flux, order), 0));
      for (int axis = 0; axis < 3; ++axis) {
        const auto scheme = scheme_named<3>(flux, order, axis == 1 ? "primitive-characteristic" : "");
        CHECK(commutes_with_mirror(rough_flow<3>(1), {5, 4, 3}, scheme, axis, 1));
      }
    }
  }
}

TEST_CASE("The mirror holds through repairs, other units, viscosity, gravity and other integrators") {
  Problem<> violent = rough_flow<2>(12, 1e-3);
  violent.gas = {1.4, {3, 0.7}};
  Problem<> viscous = rough_flow<2>(1);
  viscous.boundaries = NoSlip{.temperature = 1.5};
  viscous.viscosity = {.mu = 0.01, .sutherland = 0.4, .temperature = 1};
  viscous.gravity = {0.3, -1};
  for (const int axis : {0, 1}) {
    for (const int order : {2, 5, 9}) {
      CAPTURE(axis, order);
      CHECK(commutes_with_mirror(violent, {13, 10}, scheme_named("ldcu", order), axis));
      CHECK(commutes_with_mirror(viscous, {9, 10}, scheme_named("hllc", order, "", order == 5 ? "rk4" : "ssprk104"),
                                 axis));
    }
  }
  Solver repaired{violent, Cells{13, 10}, scheme_named("ldcu", 9)};
  repaired.step_towards(1);
  CHECK(repaired.limited_steps() == 1);
}

TEST_CASE("Rayleigh-Taylor, and even data on a centred domain, start symmetric and stay so") {
  const Problem<> even{.domain = {{-0.7, 0}, {0.7, 1}}, .initial = [](const Point<>& x) {
                         return Primitive<>{2 + x[0] * x[0], {x[0] * x[1], x[1]}, 1};
                       }};
  for (const Problem<>& problem : {problems::rayleigh_taylor(), even}) {
    const Field<> end = after_steps(problem, {13, 22}, scheme_named("ldcu", 9), 5);
    CHECK(same_bits(end.view(), mirrored(Grid<>{problem.domain, {13, 22}}, end.view(), 0).view()));
  }
}

TEST_CASE("Diagonal symmetry holds for the other fluxes and variables, and with viscosity") {
  Problem<> problem = problems::configuration(3);
  for (const std::string& flux : all_fluxes) {
    for (const std::string& variables : detail::variables_names()) {
      CAPTURE(flux, variables);
      problem.viscosity = {.mu = variables == "primitive" ? 0.01 : 0, .sutherland = 0.4};
      const Field<> end = after_steps(problem, {11, 11}, scheme_named(flux, 5, variables), 3);
      const FieldView<> u = end;
      CHECK(same_bits(u, FieldView<>{u[0].transpose(), u[2].transpose(), u[1].transpose(), u[3].transpose()}));
    }
  }
}

TEST_CASE("The hybrid keeps the mirror and the diagonal, where its faces are of both kinds") {
  Problem<> problem = patchy_flow<2>();
  problem.boundaries = {Periodic{}, Periodic{}, Wall{}, Wall{}};
  Problem<> quadrants = problems::configuration(3);
  for (const int order : {5, 7, 9}) {
    for (const std::string& variables : detail::variables_names()) {
      CAPTURE(order, variables);
      problem.viscosity.mu = quadrants.viscosity.mu = variables == "primitive" ? 1e-3 : 0;
      const AnyScheme<> scheme = hybrid_named(all_fluxes[(order + variables.size()) % 7], order, variables);
      CHECK(commutes_with_mirror(problem, {35, 26}, scheme, 0, 2));
      CHECK(commutes_with_mirror(problem, {26, 35}, scheme, 1, 2));
      const Field<> end = after_steps(quadrants, {37, 37}, scheme, 3);
      const FieldView<> u = end;
      CHECK(same_bits(u, FieldView<>{u[0].transpose(), u[2].transpose(), u[1].transpose(), u[3].transpose()}));
    }
    CHECK(commutes_with_mirror(patchy_flow<3>(), {18, 17, 19}, hybrid_named<3>("ldcu", order), order % 3, 1));
  }
}
