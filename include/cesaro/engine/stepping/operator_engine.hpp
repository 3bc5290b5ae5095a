#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include <cesaro/engine/declarations/operator_engine.hpp>
#include <cesaro/engine/stepping/executor.hpp>

namespace cesaro::detail {

template <std::floating_point Real, int Dim>
[[gnu::noinline]] void copy_field(const FieldView<Real, Dim>& from, const FieldRef<Real, Dim>& to) {
  parallel_for(from.rows(), [&](Index row, int /*thread*/) {
    for (Index column = 0; column < from.columns(); column += lane_count<Lanes<Real>>) {
      store_state(to, row, column, load_state<Lanes<Real>>(from, row, column));
    }
  });
}

template <std::floating_point Real, int Dim>
struct OperatorEngine<Real, Dim>::Parts {
  Executor<Real, Dim> executor;
  Field<Real, Dim> start{};  ///< a copy of the host's arrays, whose cells need not lie side by side
  std::vector<Field<Real, Dim>> stages{};

  [[nodiscard]] const SweepSetting<Real, Dim>& setting() { return executor.sweep().setting(); }
};

template <std::floating_point Real, int Dim>
OperatorEngine<Real, Dim>::OperatorEngine(const Grid<Real, Dim>& grid, const Physics<Real, Dim>& physics,
                                          const RowKernels<Real, Dim>& kernels, Guards guards)
    : parts_{new Parts{{grid, physics, kernels, {}, guards}}} {}

template <std::floating_point Real, int Dim>
[[gnu::cold]] OperatorEngine<Real, Dim>::OperatorEngine(const OperatorEngine& other)
    : parts_{std::make_unique<Parts>(*other.parts_)} {}

template <std::floating_point Real, int Dim>
OperatorEngine<Real, Dim>::OperatorEngine(OperatorEngine&& other) noexcept = default;

template <std::floating_point Real, int Dim>
OperatorEngine<Real, Dim>& OperatorEngine<Real, Dim>::operator=(const OperatorEngine& other) {
  *this = OperatorEngine{other};
  return *this;
}

template <std::floating_point Real, int Dim>
OperatorEngine<Real, Dim>& OperatorEngine<Real, Dim>::operator=(OperatorEngine&& other) noexcept = default;

template <std::floating_point Real, int Dim>
OperatorEngine<Real, Dim>::~OperatorEngine() = default;

template <std::floating_point Real, int Dim>
const Grid<Real, Dim>& OperatorEngine<Real, Dim>::grid() const {
  return parts_->setting().grid;
}

template <std::floating_point Real, int Dim>
const IdealGas<Real>& OperatorEngine<Real, Dim>::gas() const {
  return parts_->setting().physics.gas;
}

template <std::floating_point Real, int Dim>
void OperatorEngine<Real, Dim>::evaluate(const FieldView<Real, Dim>& u, const FieldRef<Real, Dim>& dudt, Real time) {
  using V = Lanes<Real>;
  require_on_grid(u, grid());
  require_on_grid(dudt, grid());
  for (int read = 0; read < variable_count<Dim>; ++read) {
    for (int written = 0; written < variable_count<Dim>; ++written) {
      require(plane_of(u, read).data != plane_of(dudt, written).data,
              "the operator cannot work in place: dudt overlaps u");
    }
  }
  parts_->executor.start(u, time);
  const auto store = [&](const SweptRow<Real>& row) { store_rates<V, Dim>(row, dudt); };
  parts_->executor.sweep()({u, time, store, {dudt, dudt}});
  if (const std::optional<Isentrope<Real>>& isentrope = parts_->setting().isentrope) {
    const IdealGas<Real> own_gas = gas();
    for_each_lanes(grid(), [&](Index row, Index column) {
      const auto flow = own_gas.primitive(load_state<V>(u, row, column));
      plane_of(dudt, Dim + 1).store(row, column, isentrope->energy_rate(flow, load_state<V>(dudt, row, column)));
    });
  }
}

template <std::floating_point Real, int Dim>
void OperatorEngine<Real, Dim>::keep_isentropic(const FieldRef<Real, Dim>& u) {
  if (parts_->setting().physics.is_isentropic) {
    require_on_grid(u, grid());
    parts_->executor.start(u, 0);
    const Isentrope<Real> isentrope = parts_->setting().isentrope.value();
    for_each_lanes(grid(), [&](Index row, Index column) {
      plane_of(u, Dim + 1).store(row, column, isentrope(load_state<Lanes<Real>>(u, row, column)).energy);
    });
  }
}

template <std::floating_point Real, int Dim>
void OperatorEngine<Real, Dim>::reserve(const StepPlan& plan) {
  parts_->start = Field<Real, Dim>{grid()};
  while (std::ssize(parts_->stages) < plan.registers()) {
    parts_->stages.emplace_back(grid());
  }
}

template <std::floating_point Real, int Dim>
void OperatorEngine<Real, Dim>::step(const StepPlan& plan, const FieldRef<Real, Dim>& u, Real time, Real dt) {
  require_on_grid(u, grid());
  require_positive(dt, "dt");
  Executor<Real, Dim>& executor = parts_->executor;
  copy_field<Real, Dim>(u, parts_->start);
  executor.start(parts_->start, time);
  // The host has chosen the step, so only an inadmissible cell counts as a failure.
  StepRequest<Real, Dim> request{
      parts_->start, parts_->stages, time, dt, false, 0, std::numeric_limits<Real>::infinity()};
  StepResult<Real, Dim> outcome = executor.attempt(plan, request);
  if (outcome.has_failed() && executor.guards() == Guards::on) {
    request.limited = true;
    outcome = executor.attempt(plan, request);
  }
  if (!outcome.extrema.is_admissible()) {
    throw SolverError(message("the step of ", dt, " from time ", time,
                              " leaves a cell inadmissible: ", outcome.extrema.describe_bad_cell(grid()),
                              ". Take shorter steps, or a Solver, which chooses them"));
  }
  copy_field<Real, Dim>(request.read(outcome.result), u);
}

}  // namespace cesaro::detail
