#include <random>

#include <cesaro/analysis/cesaro_errors.hpp>
#include <cesaro/analysis/statistics.hpp>
#include <cesaro/analysis/time_average.hpp>
#include <cesaro/cesaro.hpp>
#include <cesaro/problems/problem.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

/// Of area 2, with rows that end within a run of lanes.
const Grid<>& grid() {
  static const Grid<> grid{{{0, 0}, {2, 1}}, {7, 5}};
  return grid;
}

Field<> field_of(const InitialData<>& data, const IdealGas<>& gas = {}) {
  Field<> field{grid()};
  data.fill(grid(), gas, field);
  return field;
}

Field<> constant(const Primitive<>& state) {
  return field_of([=](const Point<>& /*x*/) { return state; });
}

SelectionHistory<> history_of(const std::vector<FieldView<>>& members) {
  SelectionHistory history;
  history(Sample<>{grid(), {}, members, 0});
  return history;
}

}  // namespace

TEST_CASE("Two opposed streams leave their kinetic energy as the defect") {
  const Field<> forward = constant({1, {3, 4}, 1});
  const Field<> backward = constant({1, {-3, -4}, 1});
  const SelectionIntegrals integrals = history_of({forward, backward}).at(0);
  CHECK_THAT(integrals.entropy, near(0, 1e-13));
  CHECK_THAT(integrals.total_energy, near(30, 1e-13));
  CHECK_THAT(integrals.mean_energy, near(5, 1e-13));
  CHECK_THAT(integrals.energy_defect, near(25, 1e-13));

  ReynoldsDefect reynolds{grid(), IdealGas<>{}};
  reynolds.add(forward);
  reynolds.add(backward);
  CHECK((reynolds.average().energy_defect() - 12.5).abs().maxCoeff() < 1e-13);
  CHECK((reynolds.component(0, 0) - 9).abs().maxCoeff() < 1e-13);
  CHECK((reynolds.component(1, 0) - 12).abs().maxCoeff() < 1e-13);
  CHECK((reynolds.component(1, 1) - 16).abs().maxCoeff() < 1e-13);
}

TEST_CASE("Entropy is averaged member by member") {
  // At unit density, the mean entropy is that of the geometric mean of the pressures.
  const Field<> cold = constant({1, {0, 0}, 1});
  const Field<> hot = constant({1, {0, 0}, 4});
  const SelectionHistory history = history_of({cold, hot});
  CHECK_THAT(history.theta(), near(2.5, 1e-14));
  CHECK_THAT(history.at(0).entropy, near(5 * std::log(2), 1e-14));
  CHECK_THAT(history.at(0).mean_energy, near(10, 1e-13));
  CHECK_THAT(history.at(0).energy_defect, near(2.5, 1e-13));
  CHECK_THAT(history.at(0).bregman, near(10 - 12.5 * std::log(2), 1e-13));
}

TEST_CASE("Equal members have no defect, and inadmissible ones are refused") {
  const Field<> field = field_of([](const Point<>& x) { return Primitive<>{1 + x[0], {x[1], -1}, 2 + x[1]}; });
  CHECK(history_of({field, field, field}).at(0).energy_defect < 1e-13);
  CHECK_THROWS_AS(history_of({field, constant({1, {0, 0}, -1})}), InputError);
}

TEST_CASE("The Reynolds defect is positive semi-definite, with its trace between the bounds") {
  std::mt19937_64 random{3};
  std::uniform_real_distribution number{0.2, 3.0};
  const auto noise = [&](const Point<>& /*x*/) {
    return Primitive<>{number(random), {number(random), -number(random)}, number(random)};
  };
  for (const double gamma : {1.1, 1.4, 2.0, 3.0}) {
    ReynoldsDefect reynolds{grid(), IdealGas{gamma}};
    for (int member = 0; member < 4; ++member) {
      reynolds.add(field_of(noise, IdealGas{gamma}));
    }
    const Plane<> defect = reynolds.average().energy_defect();
    const Plane<> trace = reynolds.component(0, 0) + reynolds.component(1, 1);
    CHECK(defect.minCoeff() > 0);
    CHECK((reynolds.component(0, 0) * reynolds.component(1, 1) >= reynolds.component(0, 1).square()).all());
    CHECK((trace >= 2 * std::min(1.0, gamma - 1) * defect - 1e-12).all());
    CHECK((trace <= 2 * std::max(1.0, gamma - 1) * defect + 1e-12).all());
  }
}

TEST_CASE("Time averages are exact for what is linear in time, under uneven steps") {
  const auto at = [](double t, Index member) {
    return constant({1 + static_cast<double>(1 + member) * t, {0, 0}, 1 + t});
  };
  const std::vector<double> times{0, 0.1, 0.15, 0.9, 2};
  TimeAverage mean_density{density};
  SelectionHistory history = history_of({at(0, 0)});
  CHECK_THROWS_AS(mean_density.value(), InputError);
  for (std::size_t k = 1; k < times.size(); ++k) {
    for (const Index member : {0, 1}) {
      mean_density(
          {grid(), {}, at(times[k - 1], member), at(times[k], member), times[k], times[k] - times[k - 1], member});
    }
    history(Sample<>{grid(), {}, std::vector<FieldView<>>{at(times[k], 0)}, times[k]});
  }
  CHECK((mean_density.value(0) - 2).abs().maxCoeff() < 1e-15);
  CHECK((mean_density.cesaro_value(2) - 2.5).abs().maxCoeff() < 1e-15);
  CHECK_THAT(history.time_average().total_energy, near(10, 1e-14));
}

TEST_CASE("The errors of Cesaro averages, and their fit") {
  const std::vector<Field<>> fields{constant({7, {0, 0}, 1}), constant({1, {0, 0}, 1}), constant({1, {0, 0}, 1})};
  const std::vector<FieldView<>> members{fields.begin(), fields.end()};
  const std::vector<double> errors = cesaro_errors(Sample<>{grid(), {}, members});
  REQUIRE(errors.size() == 2);
  CHECK_THAT(errors[0], near(8, 1e-14));
  CHECK_THAT(errors[1], near(2, 1e-14));

  const PowerLaw fit = fit_power_law<double>({3, 3.0 / 4, 3.0 / 9, 3.0 / 16});
  CHECK_THAT(fit.constant, near(3, 1e-14));
  CHECK_THAT(fit.rate, near(2, 1e-14));
  CHECK(std::isnan(fit_power_law<double>({1}).rate));
  CHECK(std::isnan(fit_power_law<double>({1, 0}).rate));
}

TEST_CASE("Each criterion selects its candidate") {
  const Selection choice = select_limit<double>({{1, 0, 0, 5, 2}, {0, 0, 0, 1, 2}, {0, 0, 0, 9, 2}, {0, 0, 0, 5, 1}});
  CHECK(std::array{choice.greatest_entropy, choice.least_defect, choice.greatest_defect, choice.least_bregman} ==
        std::array<std::size_t, 4>{0, 1, 2, 3});
}

TEST_CASE("The variance does not cancel under a large mean") {
  MeanAndVariance statistics{grid()};
  for (const double offset : {1, 2, 3, 6}) {
    statistics.add(Plane<>{Plane<>::Constant(5, 7, 1e9 + offset)});
  }
  CHECK((statistics.mean() - (1e9 + 3)).abs().maxCoeff() < 1e-6);
  CHECK((statistics.variance() - 3.5).abs().maxCoeff() < 1e-6);
}

TEST_CASE("Coarsening keeps a linear field, and refuses a mesh that is not nested") {
  const auto linear = [](const Point<>& x) { return Primitive<>{1 + x[0] + 3 * x[1], {0, 0}, 1}; };
  Field<> fine{grid().refined(3)};
  InitialData<>{linear}.fill(grid().refined(3), {}, fine);
  Plane<> coarse(5, 7);
  coarsen(grid(), fine.view().density(), coarse);
  CHECK((coarse - field_of(linear).view().density()).abs().maxCoeff() < 1e-14);
  CHECK_THROWS_AS(coarsen(grid(), Plane<>(10, 15), coarse), InputError);
}

TEST_CASE("The analysis refuses an inadmissible member") {
  const Solver solver{problems::sod(), Cells{9}, scheme_named<1>("ldcu", 1)};
  for (const double bad : {-1.0, std::numeric_limits<double>::quiet_NaN()}) {
    Field<double, 1> field{solver.state()};
    field.ref().energy()(0, 8) = bad;
    Consistency consistency{default_bumps(solver.grid().domain(), 1)};
    CHECK_THROWS_WITH(consistency({solver.grid(), {}, solver.state(), field, 0.5, 0.1}),
                      mentions("positive density and pressure"));
    CesaroAverage average{solver.grid(), IdealGas<>{}};
    average.add(field);
    CHECK_THROWS_WITH(average.energy_defect(), mentions("positive density and pressure"));
  }
}
