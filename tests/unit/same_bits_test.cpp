#include <cesaro/analysis/selection.hpp>
#include <cesaro/problems/catalogue.hpp>
#include <cesaro/solver/ensemble.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

bool is_symmetric(const FieldView<>& field) {
  return same_bits(field,
                   FieldView<>{field[0].transpose(), field[2].transpose(), field[1].transpose(), field[3].transpose()});
}

/// Data without symmetry, of period nx by ny in the cells' indices, on cells of unit size.
Problem<> pattern(Index nx, Index ny, Index copies) {
  const auto initial = [=](const Point<>& point) -> Primitive<> {
    const double phase = std::fmod(point[0], nx) * 1.3 + std::fmod(point[1], ny) * 2.1;
    return {
        1 + 0.2 * std::sin(phase), {0.3 * std::cos(phase), 0.2 * std::sin(2 * phase)}, 1 + 0.1 * std::cos(3 * phase)};
  };
  const Box<> domain{{0, 0}, {static_cast<double>(copies * nx), static_cast<double>(copies * ny)}};
  return {.domain = domain, .boundaries = Periodic{}, .initial = initial};
}

}  // namespace

TEST_CASE("Symmetry about the diagonal holds to the last bit") {
  for_each_scheme([](const AnyScheme<>& scheme, int /*order*/) {
    for (const int number : {2, 3, 4}) {
      CHECK(is_symmetric(after_steps(problems::configuration(number), {13, 13}, scheme, 6)));
    }
    CHECK(is_symmetric(after_steps(problems::implosion(), {13, 13}, scheme, 6)));

    Solver limited{problems::sedov(), Cells{11, 11}, scheme, {.dt = 0.5}};
    for (int step = 0; step < 4; ++step) {
      limited.step_towards(1);
    }
    CHECK(limited.limited_steps() > 0);
    CHECK(is_symmetric(limited.state()));
  });
}

TEST_CASE("Symmetry holds across the edges of tiles") {
  Problem<> problem = problems::configuration(3);
  constexpr Index cells = detail::tile_width + 5;
  constexpr double length = 0.8 * cells / detail::tile_width;  // the jumps then lie on the edge
  problem.domain = {{0, 0}, {length, length}};
  CHECK(is_symmetric(after_steps(problem, {cells, cells}, paper_scheme("ldcu", 3), 1)));
}

TEST_CASE("Fields and integrals do not depend on the number of threads") {
  for (const Problem<>& whole : {problems::kelvin_helmholtz(), problems::sedov(), problems::rayleigh_taylor()}) {
    const auto run = [&](int count) {
      const Threads threads{count};
      Problem<> problem = whole;
      problem.t_end = problem.name == "sedov" ? 0.002 : 0.01;
      Ensemble<> ensemble{problem, {problem.domain, {17, 23}}, {{paper_scheme("vfv", 2)}, {paper_scheme("ldcu", 9)}}};
      SelectionHistory history;
      ensemble.run(Samples{2}, history);
      return std::pair{Field<>{ensemble[1].state()}, history.time_average()};
    };
    const auto [field, integrals] = run(1);
    for (const int count : {2, 3, 5}) {
      const auto [other_field, other] = run(count);
      CHECK(same_bits(field.view(), other_field.view()));
      CHECK(integrals.entropy == other.entropy);
      CHECK(integrals.energy_defect == other.energy_defect);
    }
  }
}

TEST_CASE("A narrow periodic grid agrees with copies of it side by side") {
  for (const int order : {1, 2, 9}) {
    for (const Index nx : {1, 2, 3, 4, 5, 7, 8, 9, 10, 17, 129}) {
      for (const Index ny : {1, 3}) {
        CAPTURE(order, nx, ny);
        const AnyScheme<> scheme = paper_scheme("lcdcu", order);
        const Field<> narrow = after_steps(pattern(nx, ny, 1), {nx, ny}, scheme, 1, {.dt = 0.1});
        const Field<> wide = after_steps(pattern(nx, ny, 4), {4 * nx, 4 * ny}, scheme, 1, {.dt = 0.1});
        for (int variable = 0; variable < 4; ++variable) {
          CHECK((narrow.view()[variable] - wide.view()[variable].block(ny, nx, ny, nx)).abs().maxCoeff() < 1e-13);
        }
      }
    }
  }
}

TEST_CASE("Walls agree with periodic mirror images, however narrow the grid") {
  for (const Index n : {1, 2, 4, 5, 9, 10}) {
    CAPTURE(n);
    const auto length = static_cast<double>(n);
    const auto initial = [=](const Point<>& point) -> Primitive<> {
      const double x = length - std::abs(point[0] - length);
      const double y = length - std::abs(point[1] - length);
      const double u = std::copysign(0.2 + 0.1 * std::sin(x + 2 * y), length - point[0]);
      return {1 + 0.2 * std::sin(x - y), {u, std::copysign(0.1, length - point[1])}, 1};
    };
    const Problem<> walled{.domain = {{0, 0}, {length, length}}, .boundaries = Wall{}, .initial = initial};
    const Problem<> doubled{.domain = {{0, 0}, {2 * length, 2 * length}}, .boundaries = Periodic{}, .initial = initial};
    const Field<> inside = after_steps(walled, {n, n}, paper_scheme("ldcu", 9), 1, {.dt = 0.1});
    const Field<> all = after_steps(doubled, {2 * n, 2 * n}, paper_scheme("ldcu", 9), 1, {.dt = 0.1});
    for (int variable = 0; variable < 4; ++variable) {
      CHECK((inside.view()[variable] - all.view()[variable].topLeftCorner(n, n)).abs().maxCoeff() < 1e-12);
    }
  }
}
