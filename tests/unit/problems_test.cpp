#include <numeric>

#include <cesaro/problems/catalogue.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

/// Runs to the end, which the solver reaches only with all cells admissible, and checks what walls must keep.
template <int Dim>
void check_finishes(const Problem<double, Dim>& problem, const Cells<Dim>& cells,
                    const AnyScheme<double, Dim>& scheme) {
  CAPTURE(problem.name);
  Solver solver{problem, cells, scheme};
  const std::vector<double> before = means(solver.state());
  solver.advance_to(problem.t_end);
  const FieldView<double, Dim> state = solver.state();
  Plane<> internal = state.energy();
  for (int axis = 0; axis < Dim; ++axis) {
    internal -= state.momentum(axis).square() / (2 * state.density());
  }
  CHECK(state.density().minCoeff() > 0);
  CHECK(internal.minCoeff() > 0);
  if (problem.boundaries.name() == "wall") {
    CHECK_THAT(means(state).front() / before.front(), near(1, 1e-13));
    CHECK_THAT(means(state).back() / before.back(), near(1, 1e-13));
  }
}

}  // namespace

TEST_CASE("The exact Riemann solver gives the star states in Toro's book") {
  const IdealGas<> air;
  const ExactRiemann sod{air, {1, {0}, 1}, {0.125, {0}, 0.1}};
  CHECK_THAT(sod.star_pressure(), near(0.30313, 5e-6));
  CHECK_THAT(sod.star_velocity(), near(0.92745, 5e-6));
  CHECK_THAT(sod(0.5).density, near(0.42632, 5e-6));
  CHECK_THAT(sod(1.5).density, near(0.26557, 5e-6));
  CHECK_THAT((ExactRiemann{air, {1, {-2}, 0.4}, {1, {2}, 0.4}}(0).density), near(0.02185, 5e-6));
  CHECK_THAT((ExactRiemann{air, {1, {0}, 1000}, {1, {0}, 0.01}}.star_pressure()), near(460.894, 5e-4));

  const ExactRiemann parting{air, {1, {-8}, 1}, {1, {8}, 1}};
  CHECK(parting(0).density == 0);
  CHECK(parting(-5).density > 0);
}

TEST_CASE("In each configuration, a single wave joins each pair of neighbours") {
  for (int number = 1; number <= 19; ++number) {
    const Problem<> problem = problems::configuration(number);
    const Grid<> grid{problem.domain, {4, 4}};
    Field<> field{grid};
    problem.initial.fill(grid, problem.gas, field);
    for (const int axis : {0, 1}) {
      for (const Index along : {0, 3}) {
        CAPTURE(number, axis, along);
        const auto state_at = [&](Index across) {
          return problem.gas.primitive(
              detail::load_state<double>(field.view(), axis == 0 ? along : across, axis == 0 ? across : along));
        };
        const Primitive<> a = state_at(0);
        const Primitive<> b = state_at(3);
        const ExactRiemann riemann{
            problem.gas, {a.density, {a.velocity[axis]}, a.pressure}, {b.density, {b.velocity[axis]}, b.pressure}};
        // The data have four digits.
        const auto differ = [](double x, double y) { return static_cast<int>(std::abs(x / y - 1) > 1e-3); };
        const double contact = riemann.star_velocity();
        const int has_slip = differ(riemann(contact - 1e-6).density, riemann(contact + 1e-6).density) |
                             differ(a.velocity[1 - axis] + 2, b.velocity[1 - axis] + 2);
        CHECK(differ(riemann.star_pressure(), a.pressure) + has_slip + differ(riemann.star_pressure(), b.pressure) ==
              1);
      }
    }
  }
}

TEST_CASE("A cell centre on a jump takes the left or lower state") {
  const Solver solver{problems::configuration(6), Cells{3, 3}, paper_scheme("ldcu", 1)};
  CHECK(solver.state().density()(1, 1) == 1);
  CHECK(solver.state().density()(2, 1) == 2);
  CHECK(solver.state().density()(1, 2) == 3);
}

TEST_CASE("Random modes are normalised, and are those that the standard's generator fixes") {
  const auto modes = problems::random_modes(1, 0);
  for (int j = 0; j < 2; ++j) {
    CHECK_THAT(std::accumulate(modes.a[j].begin(), modes.a[j].end(), 0.0), near(1, 1e-15));
    CHECK_THAT(std::accumulate(problems::paper_modes.a[j].begin(), problems::paper_modes.a[j].end(), 0.0),
               near(1, 1e-14));
  }
  // From an implementation in Python of the standard's seed_seq and mt19937_64.
  CHECK(modes.a[0][0] == 0.11466827781302229);
  CHECK(modes.b[1][9] == 1.9199872011592352);
  CHECK(problems::random_modes(1, 1).a != modes.a);
  CHECK(problems::random_modes(1 + (1ULL << 32U), 0).a != modes.a);
}

TEST_CASE("All schemes finish the hard problems in 1-D", "[slow]") {
  for_each_scheme<1>([](const AnyScheme<double, 1>& scheme, int /*order*/) {
    for (const auto& problem : problems::catalogue<double, 1>()) {
      // On LeBlanc's tube, VFV's step is 1/1000 of the others'.
      check_finishes(problem, Cells{problem.name == "leblanc" && scheme.name().starts_with("vfv") ? 45 : 150}, scheme);
    }
  });
}

TEST_CASE("All schemes finish the hard problems in 2-D", "[slow]") {
  for_each_scheme([](const AnyScheme<>& scheme, int /*order*/) {
    check_finishes(problems::configuration(3), {32, 32}, scheme);
    const bool is_vfv = scheme.name().starts_with("vfv");
    try {
      check_finishes(problems::sedov(), is_vfv ? Cells{10, 10} : Cells{24, 24}, scheme);
    } catch (const SolverError& error) {
      // The one known limit: VFV may not get past Sedov's vacuum, and must then say so.
      CHECK(is_vfv);
      CHECK_THAT(error.what(), mentions("collapsed") && mentions("viscosity"));
    }
    check_finishes(problems::implosion(), {12, 12}, scheme);
    check_finishes(problems::double_mach(), {40, 10}, scheme);
    for (int number = 1; number <= 19; ++number) {
      check_finishes(problems::configuration(number), {12, 12}, scheme);
    }
  });
}

TEST_CASE("The shocks of Sedov and of the double Mach reflection are where theory puts them", "[slow]") {
  Solver blast{problems::sedov(), Cells{44, 44}, paper_scheme("ldcu", 2)};
  blast.advance_to(1);
  Index peak = 0;
  blast.state().density().matrix().diagonal().maxCoeff(&peak);
  CHECK_THAT(std::sqrt(2) * blast.grid().coordinate(0, peak), near(1, 0.05));

  Solver mach{problems::double_mach(), Cells{120, 30}, paper_scheme("ldcu", 2)};
  mach.advance_to(0.2);
  const auto top_row = mach.state().density().row(29);
  CHECK_THAT(top_row(0), near(8, 1e-12));
  const auto shocked = static_cast<double>((top_row > 4.7).count()) / 30;
  CHECK_THAT(shocked, near(1.0 / 6 + (mach.grid().coordinate(1, 29) + 4) / std::sqrt(3), 0.05));
}

TEST_CASE("Kelvin-Helmholtz gets a caution on just those meshes on which it stays plane") {
  int plane_meshes = 0;
  for (Index n = 16; n <= 132; n += 2) {
    const Solver solver{problems::kelvin_helmholtz(), Cells{n, n}, scheme_named("ldcu", 1)};
    const Plane<> rho = solver.state().density();
    const bool is_plane = (rho.rowwise().minCoeff() == rho.rowwise().maxCoeff()).all();
    CHECK(solver.cautions().size() == (is_plane ? 1 : 0));
    plane_meshes += is_plane ? 1 : 0;
  }
  CHECK(plane_meshes > 5);
}

TEST_CASE("A smooth start is the sharp one, blurred as tanh") {
  const auto density_of = [](double amplitude, double thickness) {
    const Problem problem = problems::kelvin_helmholtz(problems::paper_modes, amplitude, thickness);
    const Solver solver{problem, Cells{9, 250}, scheme_named("ldcu", 1)};
    const FieldView<> state = solver.state();
    CHECK((state.momentum(0) / state.density() + state.density() - 1.5).abs().maxCoeff() < 1e-14);
    return Plane<>{state.density()};
  };
  // Row 65 has its centre at y = 0.262.
  CHECK_THAT(density_of(0, 0.02)(65, 0), near(1.5 + std::tanh(0.012 / 0.02) / 2, 1e-14));
  CHECK((density_of(0.05, 1e-9) - density_of(0.05, 0)).abs().maxCoeff() < 1e-14);
  // The tails of the periodic images keep the mass of the thickest layers.
  CHECK_THAT(density_of(0.05, 0.1).mean(), near(density_of(0.05, 0.02).mean(), 1e-6));
  CHECK_THROWS_AS(problems::kelvin_helmholtz(problems::paper_modes, 0.01, -0.01), InputError);
}

TEST_CASE("Data that depend on gamma follow it, or say that they do not") {
  const Line shock = std::get<Line>(problems::find("shu-osher", 5.0 / 3));
  const Solver solver{shock, Cells{20}, scheme_named<1>("ldcu", 1)};
  const Gas behind = shock.gas.primitive(detail::load_state<double>(solver.state(), 0, 0));
  CHECK_THAT(behind.density, near(3, 1e-14));
  CHECK_THAT(behind.velocity[0], near(2.582, 1e-4));
  CHECK_THAT(behind.pressure, near(11, 1e-13));
  CHECK_THAT(
      cautions_of(Solver{std::get<Problem<>>(problems::find("config4", 2)), Cells{4, 4}, scheme_named("ldcu", 1)}),
      mentions("only at gamma 1.4"));
}
