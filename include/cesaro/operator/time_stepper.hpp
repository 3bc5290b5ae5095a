#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <limits>
#include <variant>
#include <vector>

#include <cesaro/formulas/time/runge_kutta.hpp>
#include <cesaro/operator/detail/step_plan.hpp>
#include <cesaro/operator/semi_discrete.hpp>

namespace cesaro {

/// Steps a SemiDiscrete on a host's arrays, with any integrator and in steps that the host chooses:
///
///     TimeStepper stepper{SemiDiscrete<Weno<5>, Ldcu>{problem, grid}, SspRk3{}};
///     stepper.advance(u, 0.0, 2.0, dt);
///
/// It owns the operator and the stages. It repairs nothing: a step whose result is inadmissible throws a SolverError,
/// and leaves the arrays at the step before.
template <Reconstruction R, class F, Correction C, std::floating_point Real, int Dim>
class TimeStepper {
 public:
  /// Takes over an operator, to step it with this integrator.
  template <Integrator I = SspRk3>
  explicit TimeStepper(SemiDiscrete<R, F, C, Real, Dim> rhs, const I& integrator = {})
      : rhs_{std::move(rhs)}, slope_{rhs_.grid()}, stages_(I::registers, slope_) {
    plan_.record(integrator);
  }

  /// Takes `u` from `time` to `time + dt`. All ranks call it.
  void step(const FieldRef<Real, Dim>& u, Real time, Real dt) {
    detail::require_on_grid(u, rhs_.grid());
    detail::require_positive(dt, "dt");
    for (const detail::StepPlan::Operation& operation : plan_.operations()) {
      std::visit([&](const auto& task) { carry_out(task, {u, time, dt}); }, operation);
    }
    const FieldView<Real, Dim> result = stages_[plan_.result() - 1];
    if (!is_admissible_everywhere(result)) {
      throw SolverError(detail::message("the step of ", dt, " from time ", time, " leaves a cell inadmissible: take ",
                                        "shorter steps, or a Solver, which repairs them"));
    }
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      u[variable] = result[variable];
    }
  }

  /// Takes `u` from `start` to `end`, in equal steps of at most `longest_dt`. Returns their number.
  Index advance(const FieldRef<Real, Dim>& u, Real start, Real end, Real longest_dt) {
    detail::require_positive(longest_dt, "the longest step");
    const Real needed = (end - start) / longest_dt;
    detail::require(needed >= 0 && needed < Real(1e15), "cannot advance from time ", start, " to ", end);
    // Rounding must not add a step where the longest one divides the time.
    const auto steps = static_cast<Index>(std::ceil(needed * (1 - 8 * std::numeric_limits<Real>::epsilon())));
    for (Index taken = 0; taken < steps; ++taken) {
      const Real dt = (end - start) / static_cast<Real>(steps);
      step(u, start + static_cast<Real>(taken) * dt, dt);
    }
    return steps;
  }

 private:
  using V = Lanes<Real>;

  struct Start {
    FieldView<Real, Dim> state;
    Real time;
    Real dt;
  };

  [[nodiscard]] FieldView<Real, Dim> read(const Start& start, Register index) const {
    return index == 0 ? start.state : stages_[index - 1].view();
  }

  /// out = base + weight·(from + dt·slope − base).
  void combine(Register out, const FieldView<Real, Dim>& base, Real weight, const FieldView<Real, Dim>& from, Real dt) {
    const FieldRef<Real, Dim> written = stages_[out - 1];
    const FieldView<Real, Dim> slope = slope_;
    detail::for_each_lanes(rhs_.grid(), [&](Index row, Index column) {
      const auto at = [&](const FieldView<Real, Dim>& field) { return detail::load_state<V>(field, row, column); };
      const State<V, Dim> euler = dt == 0 ? at(from) : detail::multiply_add(V(dt), at(slope), at(from));
      detail::store_state(written, row, column,
                          weight == 1 ? euler : detail::multiply_add(V(weight), euler - at(base), at(base)));
    });
    rhs_.keep_isentropic(written);
  }

  void carry_out(const Stage& stage, const Start& start) {
    rhs_(read(start, stage.from), slope_, start.time + static_cast<Real>(stage.time) * start.dt);
    combine(stage.out, read(start, stage.base), static_cast<Real>(stage.weight), read(start, stage.from),
            static_cast<Real>(stage.fraction) * start.dt);
  }

  void carry_out(const Blend& blend, const Start& start) {
    combine(blend.out, read(start, blend.base), static_cast<Real>(blend.weight), read(start, blend.from), 0);
  }

  void carry_out(const detail::Slope& slope, const Start& start) {
    rhs_(read(start, slope.from), slope_, start.time + static_cast<Real>(slope.time) * start.dt);
    for (const detail::Slope::Share& share : slope.shares) {
      const FieldView<Real, Dim> base = read(start, share.base);
      combine(share.out, base, 1, base, static_cast<Real>(share.fraction) * start.dt);
    }
  }

  [[nodiscard]] bool is_admissible_everywhere(const FieldView<Real, Dim>& field) const {
    const auto failures = detail::integrate<1, V>(rhs_.grid(), [&](Index row, Index column) {
      const Primitive<V, Dim> flow = rhs_.gas().primitive(detail::load_state<V>(field, row, column));
      return std::array{select(is_admissible(flow), V(0), V(1))};
    });
    return failures[0] == 0;
  }

  SemiDiscrete<R, F, C, Real, Dim> rhs_;
  Field<Real, Dim> slope_;
  std::vector<Field<Real, Dim>> stages_;
  detail::StepPlan plan_;
};

}  // namespace cesaro
