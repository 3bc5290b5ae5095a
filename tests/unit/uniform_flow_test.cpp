// Noise on a uniform flow must not grow at the default step, whatever the sides, the speed and the shape of the cells.

#include <string>
#include <vector>

#include "flows.hpp"

using namespace cesaro;

namespace {

constexpr double noise_size = 1e-9;

template <int Dim>
using Side = detail::Boundary<double, Dim>;

/// The gas has a speed of sound of 1, so `velocity` is in Mach numbers.
template <int Dim>
Problem<double, Dim> noisy_stream(const Point<double, Dim>& velocity) {
  return {.initial = [=](const Point<double, Dim>& x) {
    Primitive<double, Dim> state{1.4 + noise_size * noise_at(x, 0), velocity, 1 + noise_size * noise_at(x, 1)};
    for (int axis = 0; axis < Dim; ++axis) {
      state.velocity[axis] += noise_size * noise_at(x, 2 + axis);
    }
    return state;
  }};
}

/// Each pair of sides in x that leaves the stream as it is.
template <int Dim>
std::vector<std::array<Side<Dim>, 2>> pairs_of_sides(const Point<double, Dim>& velocity) {
  std::vector<Side<Dim>> sides{Side<Dim>{Free{}}, Side<Dim>{Inflow{}},
                               Side<Dim>{Prescribed{Primitive<double, Dim>{1.4, velocity, 1}}}};
  if (velocity[0] == 0) {
    sides.emplace_back(Wall{});
    sides.emplace_back(NoSlip{.velocity = {0, velocity[Dim - 1]}});
  }
  std::vector<std::array<Side<Dim>, 2>> pairs{{Side<Dim>{Periodic{}}, Side<Dim>{Periodic{}}}};
  for (const Side<Dim>& left : sides) {
    for (const Side<Dim>& right : sides) {
      pairs.push_back({left, right});
    }
  }
  return pairs;
}

/// The greatest departure from the uniform stream after these steps, over the size of the noise.
template <int Dim>
double noise_after(const Problem<double, Dim>& problem, const Point<double, Dim>& velocity, const Cells<Dim>& cells,
                   const AnyScheme<double, Dim>& scheme, int steps) {
  const Field<double, Dim> end = after_steps(problem, cells, scheme, steps);
  const State<double, Dim> uniform = problem.gas.conserved(Primitive<double, Dim>{1.4, velocity, 1});
  double greatest = 0;
  for (int variable = 0; variable < Dim + 2; ++variable) {
    const double departure = (end.view()[variable] - uniform[variable]).abs().maxCoeff();
    greatest = std::max(greatest, departure / std::max(std::abs(uniform[variable]), 1.4));
  }
  return greatest / noise_size;
}

template <int Dim>
std::vector<AnyScheme<double, Dim>> plain_and_hybrid() {
  return {scheme_named<Dim>("ldcu", 5), hybrid_named<Dim>("ldcu", 5), hybrid_named<Dim>("ldcu", 9, "", "rk4")};
}

}  // namespace

TEST_CASE("Noise in a channel does not grow between any two sides, from rest to Mach 30", "[slow]") {
  for (const double mach : {0.0, 0.003, 0.25, 3.0, 30.0}) {
    Line channel = noisy_stream<1>({mach});
    for (const auto& [left, right] : pairs_of_sides<1>({mach})) {
      channel.boundaries = Boundaries<double, 1>{{left, right}};
      for (const auto& scheme : plain_and_hybrid<1>()) {
        CAPTURE(mach, channel.boundaries.name(), scheme.name());
        CHECK(noise_after(channel, {mach}, Cells{48}, scheme, 1200) < 10);
      }
    }
  }
}

TEST_CASE("Nor does it on long cells, along the stream or across it", "[slow]") {
  const Side<2> periodic{Periodic{}};
  for (const Point<>& velocity : {Point<>{0, 0.3}, Point<>{0, 30}, Point<>{0.3, 0.1}, Point<>{30, 0}}) {
    Problem<> channel = noisy_stream<2>(velocity);
    for (const auto& [left, right] : pairs_of_sides<2>(velocity)) {
      channel.boundaries = Boundaries<>{{left, right, periodic, periodic}};
      channel.domain.upper = velocity[0] == 0 ? Point<>{7, 50} : Point<>{350, 1};
      for (const auto& scheme : {scheme_named("ldcu", 5), hybrid_named("ldcu", 5, "", "rk4")}) {
        CAPTURE(velocity, channel.boundaries.name(), scheme.name());
        CHECK(noise_after(channel, velocity, {28, 4}, scheme, 150) < 10);
      }
    }
  }
}

TEST_CASE("Noise does grow if a slow stream enters by a free side and leaves by a held one, and that gets a caution") {
  Problem<> channel = noisy_stream<2>({0.3, 0});
  channel.domain.upper = {12, 12};
  channel.t_end = 900;
  const Prescribed held{Primitive<>{1.4, {0.3, 0}, 1}};
  const auto run = [&](const auto& inlet, const auto& outlet) {
    channel.boundaries = {inlet, outlet, Periodic{}, Periodic{}};
    const auto solver = solved(channel, {12, 12}, scheme_named("ldcu", 5));
    const double noise = (solver.state().momentum(0) / solver.state().density() - 0.3).abs().maxCoeff();
    return std::pair{noise / noise_size, cautions_of(solver)};
  };
  const auto [grown, caution] = run(Free{}, held);
  CHECK(grown > 50);
  CHECK_THAT(caution, mentions("through the free left side") && mentions("an Inflow"));
  for (const auto& [noise, no_caution] : {run(Inflow{}, held), run(held, Free{}), run(Free{}, Free{})}) {
    CHECK(noise < 5);
    CHECK(no_caution.empty());
  }
}

TEST_CASE("A pulse leaves a slow channel, with the hybrid as without it") {
  const auto pulse = [](const Point<double, 1>& x) {
    const double excess = 1e-8 * std::exp(-std::pow((x[0] - 0.5) / 0.08, 2));
    return Gas{1 + excess / 1.4, {0.3}, 1 + excess};
  };
  const Line channel{.t_end = 24, .boundaries = {Inflow{}, Free{}}, .initial = pulse};
  const auto solver = solved(channel, Cells{64}, hybrid_named<1>("ldcu", 5));
  CHECK((solver.state().density() - 1).abs().maxCoeff() < 1e-10);
  // At each side, the 11 faces within 10 cells are rough. The side's own face belongs to one cell, and so counts half.
  CHECK(solver.rough_share() == 2 * 10.5 / 64);
}

TEST_CASE("The step counts the hybrid's damping, and a fixed one beyond its limit gets a caution") {
  Problem<> stream = noisy_stream<2>({30, 0});
  stream.boundaries = Periodic{};
  stream.domain.upper = {50, 1};
  stream.t_end = 4;
  const AnyScheme<> scheme = hybrid_named("ldcu", 7, "", "rk4");
  for (const StepControl& control : {StepControl{}, StepControl{.cfl = 0.9}}) {
    const auto solver = solved(stream, {16, 8}, scheme, control);
    CHECK((solver.state().density() - 1.4).abs().maxCoeff() < noise_size);
    CHECK_THAT(solver.next_dt() * 0.1 * 31 * (16.0 / 50 + 8), near(1, 1e-6));
    CHECK(solver.cautions().empty());
  }
  const auto fixed = solved(stream, {16, 8}, scheme, {.dt = 0.13});
  CHECK((fixed.state().density() - 1.4).abs().maxCoeff() > 1000 * noise_size);
  CHECK_THAT(cautions_of(fixed), mentions("hybrid's damping"));
}
