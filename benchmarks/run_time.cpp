// What it costs to put a scheme together at run time: its time per step over that of its static twin.

#include <string>

#include <cesaro/formulas/flux/hllc.hpp>
#include <cesaro/formulas/flux/rusanov.hpp>
#include <cesaro/operator/solver.hpp>
#include <cesaro/problems/kelvin_helmholtz.hpp>

#include "schemes.hpp"
#include "timing.hpp"

using namespace cesaro;

namespace {

void add_twins(const AnyScheme<>& fixed, const std::string& variables = "", const std::string& integrator = "") {
  const auto measure = [=](benchmark::State& state) {
    set_threads(1);
    const auto& info = describe(fixed);
    Solver chosen{problems::kelvin_helmholtz(), Cells{256, 256},
                  scheme_named(info.flux.name(), info.order, variables, integrator)};
    Solver twin{problems::kelvin_helmholtz(), Cells{256, 256}, fixed};
    compare(
        state, [&] { chosen.step_towards(2); }, [&] { twin.step_towards(2); });
  };
  benchmark::RegisterBenchmark(("run_time_over_static/" + fixed.name()).c_str(), measure)->Iterations(61);
}

template <class F, int... Orders>
void add_orders(std::integer_sequence<int, Orders...> /*orders*/) {
  (add_twins(SchemeOfOrder<F, Orders>{}), ...);
}

template <class F, class R, class W>
void add_variables() {
  add_twins(Scheme<WithVariables<R, W>, F>{}, W::name);
}

bool add_all() {
  const std::integer_sequence<int, 1, 2, 3, 5, 7, 9> orders;
  add_orders<Lcdcu>(orders);
  add_orders<Ldcu>(orders);
  add_orders<Vfv>(orders);
  add_orders<Rusanov>(std::integer_sequence<int, 2, 5>{});
  add_orders<Hllc>(std::integer_sequence<int, 2, 5>{});
  add_variables<Hll, Minmod, PrimitiveVariables>();
  add_variables<Vfv, Minmod, CharacteristicVariables>();
  add_variables<LcdcuDamped, Weno<5>, PrimitiveCharacteristicVariables>();
  add_variables<Ldcu, Weno<5>, PrimitiveVariables>();
  add_variables<Ldcu, Weno<9>, ConservedVariables>();
  add_twins(Scheme<Weno<5>, Ldcu, AWeno<5>, ClassicalRk4>{}, "", "rk4");
  return true;
}

const bool is_added = add_all();

}  // namespace
