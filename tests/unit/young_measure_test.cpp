#include <cesaro/analysis/young_measure.hpp>
#include <cesaro/cesaro.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

double total_mass(const Pdfs<>& pdfs) {
  double mass = 0;
  for (Index bin = 0; bin < pdfs.cesaro.cols(); ++bin) {
    mass += pdfs.cesaro(pdfs.cesaro.rows() - 1, bin) * (pdfs.edges[bin + 1] - pdfs.edges[bin]);
  }
  return mass;
}

}  // namespace

TEST_CASE("A uniform distribution and a point share one axis") {
  const Grid<double, 1> grid{{{0}, {2}}, Cells{600}};
  YoungMeasure measure{grid, {{0}, {1}}};
  measure.add(Eigen::ArrayXd{Eigen::ArrayXd::LinSpaced(600, 0, 599)});
  measure.add(Eigen::ArrayXd{Eigen::ArrayXd::Constant(600, 300)});
  const Pdfs pdfs = measure.pdfs();
  CHECK(measure.cells() == 300);
  REQUIRE(pdfs.edges.size() == 31);
  CHECK(pdfs.edges.front() == 0);
  CHECK(pdfs.edges.back() == 300);
  CHECK((pdfs.members.row(0) - 1.0 / 300).abs().maxCoeff() < 1e-16);
  CHECK_THAT(pdfs.members(1, 29), near(0.1, 1e-16));
  CHECK_THAT(pdfs.cesaro(1, 0), near(1.0 / 600, 1e-16));
  CHECK_THAT(total_mass(pdfs), near(1, 1e-14));
}

TEST_CASE("A constant window, or one a single ulp wide, is a Dirac mass") {
  const Grid<> grid{{}, {4, 4}};
  for (const double value : {0.0, 1.0, -3.0, std::nextafter(2.0, 0.0), 1e12}) {
    for (const double other : {value, std::nextafter(value, 1e300)}) {
      CAPTURE(value, other);
      Plane<> plane = Plane<>::Constant(4, 4, value);
      plane(1, 1) = other;
      YoungMeasure measure{grid, grid.domain()};
      measure.add(plane);
      const Pdfs pdfs = measure.pdfs();
      CHECK((pdfs.members > 0).count() == 1);
      CHECK_THAT(total_mass(pdfs), near(1, 1e-14));
    }
  }
}

TEST_CASE("An empty window, or one outside the domain, is refused") {
  const Grid<> grid{{}, {4, 4}};
  CHECK_THROWS_WITH((YoungMeasure{grid, {{0.2, 0}, {0.3, 1}}}), mentions("no cell centre"));
  CHECK_THROWS_WITH((YoungMeasure{grid, {{0, 0.5}, {1, 1.5}}}), mentions("outside"));
  CHECK_THROWS_AS((YoungMeasure{grid, {{0.5, 0}, {0.2, 1}}}), InputError);
}

TEST_CASE("A small window grows about its centre, within the domain") {
  const Box<> window{{0.495, 0}, {0.505, 0.01}};
  const Grid<> coarse{{}, {100, 40}};
  const Box<> grown = grown_window(coarse, window);
  CHECK(YoungMeasure{coarse, grown}.cells() == 100);
  CHECK_THAT(grown.lower[0], near(0.45, 1e-15));
  CHECK(grown.lower[1] == 0);
  CHECK(grown_window(Grid<>{{}, {1024, 1024}}, window) == window);
  CHECK(grown_window(Grid<>{{}, {3, 7}}, window) == Box<>{});
}

TEST_CASE("Wasserstein distances with known values") {
  CHECK(wasserstein_distance<double>({1, 5, 2}, {2, 1, 5}) == 0);
  CHECK(wasserstein_distance<double>({1, 5, 2}, {4, 3, 7}) == 2);
  CHECK(wasserstein_distance<double>({0}, {-1, 1}) == 1);
  CHECK_THAT(wasserstein_distance<double>({0, 1}, {0, 0.5, 1}), near(1.0 / 6, 1e-16));
  CHECK_THROWS_AS(wasserstein_distance<double>({}, {1}), InputError);
}

TEST_CASE("Any quantity has a PDF, and plain numbers stand beside lanes") {
  const Solver solver{problems::sod(), Cells{4}, scheme_named<1>("ldcu", 1)};
  YoungMeasure measure{solver.grid(), Box<double, 1>{{0.25}, {0.75}}};
  measure.add(values_of(pressure, solver.grid(), solver.problem().gas, solver.state()));
  CHECK_THAT(measure.values().front(), near(1, 1e-15));
  CHECK_THAT(measure.values().back(), near(0.1, 1e-15));

  const Lanes<double> c(1e-5);
  CHECK(detail::unpack(max(c, 1e-3))[0] == 1e-3);
  CHECK(detail::unpack(min(0, c))[0] == 0);
  CHECK(detail::unpack(select(c > 1, c, 2))[0] == 2);
}
