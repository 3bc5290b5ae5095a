// The same flow in other units.

#include <cesaro/analysis/selection.hpp>
#include <cesaro/problems/quadrants.hpp>
#include <cesaro/solver/ensemble.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

/// The same flow with other units of density, pressure and length.
Problem<> in_units(const Problem<>& problem, const Cells<>& cells, const Reference& units, double length) {
  Field<> data{Solver{problem, cells, scheme_named("ldcu", 1)}.state()};
  const std::array scales{units.density, units.density * units.speed(), units.density * units.speed(), units.pressure};
  for (int variable = 0; variable < 4; ++variable) {
    data.ref()[variable] *= scales[variable];
  }
  Problem<> scaled = problem;
  scaled.domain.upper = {length, length};
  scaled.t_end *= length / units.speed();
  scaled.gas = {problem.gas.gamma(), units};
  scaled.initial = data_of(data);
  scaled.viscosity.mu *= units.density * units.speed() * length;
  scaled.gravity[1] *= units.speed() * units.speed() / length;
  return scaled;
}

}  // namespace

TEST_CASE("The same flow in other units has the same solution") {
  Problem<> problem = problems::configuration(12);
  problem.t_end = 0.03;
  for (const Reference& units : {Reference{1.2, 1e5}, Reference{1e-24, 1e-12}, Reference{3e14, 1e35}}) {
    for (const auto& [flux, order] : {std::pair{"vfv", 1}, {"lcdcu", 3}, {"ldcu", 5}, {"hllc", 7}}) {
      const AnyScheme<> scheme = scheme_named(flux, order);
      CAPTURE(units.density, scheme.name());
      problem.viscosity = {.mu = order == 7 ? 0.01 : 0, .sutherland = 0.4};
      problem.gravity = {0, order == 7 ? -1.0 : 0};
      const auto plain = solved(problem, {13, 10}, scheme);
      const auto scaled = solved(in_units(problem, {13, 10}, units, 3e18), {13, 10}, scheme);
      CHECK(scaled.steps() == plain.steps());
      CHECK((scaled.state().density() / units.density - plain.state().density()).abs().maxCoeff() < 1e-10);
      CHECK((scaled.state().energy() / units.pressure - plain.state().energy()).abs().maxCoeff() < 1e-10);
      CHECK(scaled.cautions().empty());
    }
  }
}

TEST_CASE("The criteria scale with the units, also where mass crosses the boundary") {
  const auto averages = [](const Problem<>& problem) {
    Ensemble ensemble{problem, Cells{13, 10}, {scheme_named("ldcu", 1), scheme_named("ldcu", 2)}};
    SelectionHistory history;
    ensemble.run(Samples{4}, history);
    return history.time_average();
  };
  const Problem<> problem = problems::configuration(4);
  const SelectionIntegrals plain = averages(problem);
  Problem<> cgs = in_units(problem, {13, 10}, {1e-24, 1e-12}, 10);
  const SelectionIntegrals scaled = averages(cgs);
  CHECK_THAT(scaled.entropy / 1e-22, near(plain.entropy, 1e-11));
  CHECK_THAT(scaled.energy_defect / 1e-10, near(plain.energy_defect, 1e-11));
  CHECK_THAT(scaled.bregman / 1e-10, near(plain.bregman, 1e-11));
  cgs.gas = {};
  CHECK_THAT(cautions_of(Solver{cgs, Cells{13, 10}, scheme_named("ldcu", 5)}), mentions("Reference 1.1e-24,1.1e-12"));
}
