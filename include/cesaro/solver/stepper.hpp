#pragma once

#include <algorithm>
#include <exception>
#include <span>
#include <vector>

#include <cesaro/core/integrate.hpp>
#include <cesaro/problems/problem.hpp>
#include <cesaro/solver/scheme.hpp>
#include <cesaro/solver/survey.hpp>
#include <cesaro/space/semi_discrete.hpp>

namespace cesaro::detail {

/// One try at a step. It reads `state` and writes only to `stages`, which are the registers from 1 up.
template <std::floating_point Real, int Dim>
struct StepRequest {
  const Field<Real, Dim>& state;
  std::vector<Field<Real, Dim>>& stages;
  Real time;
  Real dt;
  bool limited;

  [[nodiscard]] FieldView<Real, Dim> read(Register index) const { return index == 0 ? state : stages.at(index - 1); }
  [[nodiscard]] FieldRef<Real, Dim> write(Register index) const { return stages.at(index - 1); }
};

template <std::floating_point Real, int Dim>
struct StepResult {
  Survey<Real, Dim> survey;  ///< of the result, or of the first stage that failed
  Register result = 0;
};

/// The Runge-Kutta update of one row, while it is still in the cache.
template <Number V, int Dim>
[[gnu::noinline, gnu::flatten]] void update_row(SweptRow<ScalarOf<V>> swept, ScalarOf<V> dt, ScalarOf<V> weight,
                                                const FieldView<ScalarOf<V>, Dim>& base,
                                                const FieldRef<ScalarOf<V>, Dim>& out) {
  for (int variable = 0; variable < variable_count<Dim>; ++variable) {
    const auto* cells = swept.cells + variable * row_pitch;
    const auto* rates = swept.rates + variable * row_pitch;
    const auto* old = plane_of(base, variable).at(swept.row, swept.first_column);
    auto* updated = plane_of(out, variable).at(swept.row, swept.first_column);
    const auto update = [&](Index i, Index available) {
      V value = multiply_add(V(dt), load<V>(rates + i), load<V>(cells + i));
      if (weight != 1) {
        const V start = load<V>(old + i, 1, available);
        value = multiply_add(V(weight), value - start, start);
      }
      store_lanes(updated + i, 1, available, value);
    };
    Index i = 0;
#pragma GCC unroll 4
    for (; i + lane_count<V> <= swept.width; i += lane_count<V>) {
      update(i, lane_count<V>);
    }
    if (i < swept.width) {
      update(i, swept.width - i);
    }
  }
}

/// A scheme at work on a problem: the sweep under an integrator. It keeps no state from one step to the next.
template <StaticScheme S, std::floating_point Real, int Dim>
class Stepper {
 public:
  Stepper(const S& scheme, const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid, Guards guards)
      : scheme_{scheme},
        grid_{grid},
        gas_{problem.gas},
        sweep_{grid,
               problem.boundaries,
               problem.source,
               {scheme.reconstruction, scheme.flux, problem.gas, guards == Guards::on},
               scheme.correction},
        rank_surveys_(grid.communicator().size()) {}

  Survey<Real, Dim> survey(const FieldView<Real, Dim>& field) {
    begin_survey();
    parallel_for(grid_.rows(), [&](Index row, int thread) {
      survey_row<true, V>(grid_, gas_, scheme_.flux, field, row, 0, grid_.columns(), thread_surveys_[thread]);
    });
    return end_survey();
  }

  StepResult<Real, Dim> attempt(const StepRequest<Real, Dim>& request) {
    System system{*this, request};
    const Register result = scheme_.integrator(system);
    require(result >= 1 && result <= I::registers, "the integrator returned register ", result);
    if (system.survey.is_admissible() && system.surveyed != result) {
      system.survey = survey(request.read(result));
    }
    return {system.survey, result};
  }

 private:
  using V = Lanes<Real>;
  using I = decltype(S::integrator);

  /// Carries out what the integrator asks for, until a stage fails.
  struct System {
    Stepper& stepper;
    const StepRequest<Real, Dim>& request;
    Survey<Real, Dim> survey{};
    int stages_done = 0;
    Register surveyed = 0;  ///< whose speeds `survey` holds

    void operator()(const Stage& stage) {
      require(stage.out != stage.from && stage.out != stage.base, "the integrator writes a register that it reads");
      if (survey.is_admissible()) {
        const bool is_last = ++stages_done == I::stages;
        survey = stepper.run_stage(request, stage, is_last);
        surveyed = is_last ? stage.out : 0;
      }
    }

    void operator()(const Blend& blend) {
      const FieldView<Real, Dim> base = request.read(blend.base);
      const FieldView<Real, Dim> from = request.read(blend.from);
      const FieldRef<Real, Dim> out = request.write(blend.out);
      const V weight(static_cast<Real>(blend.weight));
      for_each_lanes(stepper.grid_, [&](Index row, Index column) {
        const State<V, Dim> start = load_state<V>(base, row, column);
        const State<V, Dim> change = load_state<V>(from, row, column) - start;
        const auto blended = [&](int i) { return multiply_add(weight, change[i], start[i]); };
        store_state(out, row, column, State<V, Dim>::generate(blended));
      });
      surveyed = 0;
    }
  };

  Survey<Real, Dim> run_stage(const StepRequest<Real, Dim>& request, const Stage& stage, bool with_speeds) {
    const Real dt = static_cast<Real>(stage.fraction) * request.dt;
    const Real time = request.time + static_cast<Real>(stage.time) * request.dt;
    const auto weight = static_cast<Real>(stage.weight);
    const FieldView<Real, Dim> base = request.read(stage.base);
    const FieldRef<Real, Dim> out = request.write(stage.out);
    const FieldView<Real, Dim> written = out;
    const auto survey_part =
        with_speeds ? survey_row<true, V, Dim, decltype(S::flux)> : survey_row<false, V, Dim, decltype(S::flux)>;
    begin_survey();
    std::exception_ptr failure;
    try {
      sweep_(request.read(stage.from), time, request.limited ? dt : 0, {written, weight == 1 ? written : base},
             [&](const SweptRow<Real>& swept) {
               update_row<V, Dim>(swept, dt, weight, base, out);
               survey_part(grid_, gas_, scheme_.flux, written, swept.row, swept.first_column,
                           swept.first_column + swept.width, thread_surveys_[swept.thread]);
             });
    } catch (...) {
      failure = std::current_exception();
      thread_surveys_[0].threw = true;
    }
    const Survey<Real, Dim> survey = end_survey();
    if (survey.threw) {
      grid_.communicator().together([&] {
        if (failure) {
          std::rethrow_exception(failure);
        }
      });
    }
    return survey;
  }

  void begin_survey() { thread_surveys_.assign(thread_count(), {}); }

  Survey<Real, Dim> end_survey() {
    const auto merged = [](const std::vector<Survey<Real, Dim>>& parts) {
      Survey<Real, Dim> whole;
      for (const auto& part : parts) {
        whole.merge(part);
      }
      return whole;
    };
    const Survey<Real, Dim> own = merged(thread_surveys_);
    grid_.communicator().all_gather(std::as_bytes(std::span{&own, 1}),
                                    std::as_writable_bytes(std::span{rank_surveys_}));
    return merged(rank_surveys_);
  }

  S scheme_;
  Grid<Real, Dim> grid_;
  IdealGas<Real> gas_;
  Sweep<V, Dim, decltype(S::reconstruction), decltype(S::flux), decltype(S::correction)> sweep_;
  std::vector<Survey<Real, Dim>> thread_surveys_;
  std::vector<Survey<Real, Dim>> rank_surveys_;
};

}  // namespace cesaro::detail
