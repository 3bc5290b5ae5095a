// A cell's result may not depend on its place within the vector lanes, nor on the cells in the other lanes.

#include <cesaro/analysis/quantity.hpp>
#include <cesaro/analysis/statistics.hpp>
#include <cesaro/formulas/flux/hll.hpp>

#include "flows.hpp"

using namespace cesaro;

namespace {

using V = Lanes<double>;

/// Twice the lanes of AVX-512 and one more, so that each cell takes each place, in a whole run and in a row's end.
constexpr Index most_columns = 17;

Field<> rolled(const FieldView<>& field) {
  Field<> moved{field};
  for (int variable = 0; variable < 4; ++variable) {
    moved.ref()[variable].rightCols(field.columns() - 1) = field[variable].leftCols(field.columns() - 1);
    moved.ref()[variable].col(0) = field[variable].col(field.columns() - 1);
  }
  return moved;
}

/// These compile on any processor, since they reduce the comparison to one answer.
struct UpwindOnAll {
  template <Number T, int Dim>
  State<T, Dim> operator()(const Face<T, Dim>& face) const {
    return detail::all_lanes(face.left.velocity[0] > T(0)) ? face.left.flux() : Hll{}(face);
  }
};

struct FlattenedOnAll {
  static constexpr int order = 1;
  static constexpr int radius = 2;
  static constexpr bool characteristic = false;

  template <Number T>
  Sides<T> operator()(const Jumps<T, radius>& jumps) const {
    return detail::all_lanes(jumps[1] > T(0)) ? Sides<T>{T(0.5) * jumps[1], T(0)} : Sides<T>{T(0), T(0)};
  }
};

struct CorrectedOnAll : AWeno<3> {
  template <Number T>
  T operator()(const FluxStencil<T, radius>& fluxes) const {
    return detail::all_lanes(fluxes[1] > T(0)) ? fluxes[1] : AWeno<3>::operator()(fluxes);
  }
};

/// A branch that only a rare state takes, with the meaning that a plain `if` has on the lanes of AVX-512.
struct RareBranch {
  int kind;

  template <Number T, int Dim>
  State<T, Dim> operator()(const Face<T, Dim>& face) const {
    const std::array is_rare{face.left.density<T(1e-10), face.left.pressure> T(1e6),
                             face.left.velocity[0] > T(20) * face.left.sound_speed, face.left.velocity[0] == T(0),
                             face.right.pressure > T(50) * face.left.pressure};
    return detail::all_lanes(!is_rare[kind]) ? Hll{}(face) : face.left.flux();
  }
};

struct DiffusesOnAll : Hll {
  template <Number T, int Dim>
  [[nodiscard]] T diffusion_speed(const Primitive<T, Dim>& state, int /*axis*/) const {
    return T(detail::all_lanes(state.density > T(1e-3)) ? 1 : 2);
  }
};

/// Its short cut gives what the long way would, but for rounding.
struct SupersonicShortCut {
  template <Number T, int Dim>
  State<T, Dim> operator()(const Face<T, Dim>& face) const {
    return detail::all_lanes(detail::WaveFan{face}.a_minus >= T(0)) ? face.left.flux() : Hll{}(face);
  }
};

}  // namespace

TEST_CASE("A periodic flow that is moved by a cell gives the moved bits, on rows of any length") {
  const std::array schemes{scheme_named("vfv", 1),   scheme_named("hllc", 2),
                           scheme_named("lcdcu", 3), scheme_named("ldcu", 5, "primitive"),
                           scheme_named("ldcu", 7),  scheme_named("rusanov", 9, "primitive-characteristic", "rk4")};
  // The second is repaired, and the third has cells that drain.
  std::array flows{rough_flow<2>(0.5), rough_flow<2>(8, 1e-3), rough_flow<2>(0)};
  flows[0].viscosity = {.mu = 0.01, .sutherland = 0.4, .temperature = 1};
  flows[0].gravity = {1, -1};
  flows[2].initial = [](const Point<>& x) { return Primitive<>{std::pow(30, noise_at(x, 0)), {0, 0}, 1}; };
  flows[2].viscosity.mu = 0.01;
  for (Index columns = 2; columns <= most_columns; ++columns) {
    for (Problem<> problem : flows) {
      const Field<> start = after_steps(problem, {columns, 3}, schemes[0], 0);
      for (const AnyScheme<>& scheme : schemes) {
        CAPTURE(columns, scheme.name(), problem.viscosity.mu);
        problem.initial = data_of(start);
        const Field<> end = after_steps(problem, {columns, 3}, scheme, 2);
        problem.initial = data_of(rolled(start));
        CHECK(same_bits(after_steps(problem, {columns, 3}, scheme, 2).view(), rolled(end).view()));
      }
    }
  }
}

TEST_CASE("The analysis gives the moved bits too") {
  for (Index columns = 2; columns <= most_columns; ++columns) {
    const Grid<> grid{{}, {columns, 3}};
    const auto planes = [&](const Field<>& first, const Field<>& second) {
      CesaroAverage average{grid, IdealGas<>{}};
      MeanAndVariance statistics{grid};
      for (const FieldView<>& member : {first.view(), second.view()}) {
        average.add(member);
        statistics.add(member.density());
      }
      const Plane<> own = values_of(entropy, grid, IdealGas<>{}, first);
      return Field<>{
          FieldView<>{own, Plane<>{average.entropy()}, Plane<>{average.energy_defect()}, statistics.variance()}};
    };
    const Field<> slow = after_steps(rough_flow<2>(0.5), grid.cells(), scheme_named("hll", 1), 0);
    const Field<> fast = after_steps(rough_flow<2>(2, 3), grid.cells(), scheme_named("hll", 1), 1);
    CHECK(same_bits(planes(rolled(slow), rolled(fast)).view(), rolled(planes(slow, fast)).view()));
  }
}

TEST_CASE("A policy that branches on all of its lanes is refused at the start, with the remedy") {
  Problem<double, 1> problem = rough_flow<1>(0.5);
  const auto start = [&](const AnyScheme<double, 1>& scheme) { return Solver{problem, Cells{23}, scheme}; };
  CHECK_NOTHROW(start(Scheme<PiecewiseConstant, SupersonicShortCut>{}));
  if constexpr (detail::lane_count<V> != 1) {
    CHECK_THROWS_WITH(start(Scheme<PiecewiseConstant, UpwindOnAll>{}), mentions("the flux") && mentions("select"));
    CHECK_THROWS_WITH(start(Scheme<Minmod, UpwindOnAll>{}), mentions("select"));
    CHECK_THROWS_WITH(start(Scheme<FlattenedOnAll, Hll>{}), mentions("reconstruction") && mentions("select"));
    CHECK_THROWS_WITH(start(Scheme<PiecewiseConstant, Hll, CorrectedOnAll>{}), mentions("the correction"));
    CHECK_THROWS_WITH(start(Scheme<PiecewiseConstant, DiffusesOnAll>{}), mentions("diffusion_speed"));
    for (int kind = 0; kind < 5; ++kind) {
      CAPTURE(kind);
      CHECK_THROWS_WITH(start(Scheme{PiecewiseConstant{}, RareBranch{kind}}), mentions("the flux"));
    }

    const auto solver = start(scheme_named<1>("hll", 1));
    const auto dense = []<Number T>(const State<T, 1>& state, const IdealGas<>& /*gas*/) {
      return T(detail::all_lanes(state.density > T(1)) ? 1 : 0);
    };
    CHECK_THROWS_WITH(values_of(dense, solver.grid(), problem.gas, solver.state()), mentions("the quantity"));

    problem.source = []<Number T>(const State<T, 1>& state, const Point<T, 1>& x, double /*time*/) {
      return detail::all_lanes(x[0] < T(0.3)) ? state : T(0) * state;
    };
    CHECK_THROWS_WITH(start(scheme_named<1>("hll", 1)), mentions("the source") && mentions("select"));
  }
}

TEST_CASE("The library's own policies pass the trial that a solver spares them") {
  const auto try_on_lanes = [](const AnyScheme<>& scheme) {
    detail::SchemeServices<double, 2>::try_on_lanes(parts_of(scheme).kernels, IdealGas<>{});
  };
  for (const std::string& flux : all_fluxes) {
    CHECK_NOTHROW(try_on_lanes(scheme_named(flux, 1)));
    CHECK_NOTHROW(try_on_lanes(scheme_named(flux, 5)));
  }
  for (const std::string& variables : detail::variables_names()) {
    for (const int order : {2, 3, 5, 7, 9}) {
      CHECK_NOTHROW(try_on_lanes(scheme_named("ldcu", order, variables, "", order >= 5)));
    }
  }
}

TEST_CASE("A state can be divided, and lanes raised to a plain power") {
  State<V, 1> state = State<V, 1>{V(2), {V(4)}, V(8)} / V(2);
  state *= 6.0;
  state /= 3.0;
  CHECK(detail::all_lanes(state.density == V(2) && state.momentum[0] == V(4) && state.energy == V(8)));
  CHECK_THAT(detail::unpack(pow(V(4), 1.5))[0], near(8, 1e-14));
  CHECK_THAT(detail::unpack(pow(Lanes<float>(4), 1.5))[0], near(8, 1e-5));
  CHECK(detail::unpack(pow(V(0), 1.5))[0] == 0);
  CHECK(detail::unpack(pow(V(3), 2))[0] == 9);
}

TEST_CASE("Where the processor can fuse, multiply_add rounds once on every type of lanes") {
  const auto check = []<class V, class Real>(const V& /*lanes*/, Real step) {
    const V near_one(1 + step);
    // The square's last term is lost in the rounded product, which is all that an unfused sum would see.
    const Real lost = detail::processor_fuses ? step * step : 0;
    CHECK(detail::unpack(multiply_add(near_one, near_one, -V(1 + 2 * step)))[0] == lost);
    CHECK(detail::unpack(detail::subtract_product(near_one, near_one, V(1 + 2 * step)))[0] == -lost);
  };
  check(Lanes<double>(0), 0x1p-30);
  check(Lanes<float>(0), 0x1p-15F);
#if XSIMD_WITH_AVX2
  // xsimd does not fuse on these lanes, nor on those of AVX-VNNI, which derive from them and which version 14 prefers.
  check(xsimd::batch<double, xsimd::avx2>(0), 0x1p-30);
  check(xsimd::batch<float, xsimd::avx2>(0), 0x1p-15F);
#endif
}
