#pragma once

// How a solver chooses a step, takes it, and redoes it.

#include <algorithm>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <cesaro/analysis/detail/extremes.hpp>
#include <cesaro/analysis/norms.hpp>
#include <cesaro/core/memory.hpp>
#include <cesaro/engine/cautions/caution_monitor.hpp>
#include <cesaro/engine/declarations/solver_engine.hpp>
#include <cesaro/engine/stepping/guarded_step.hpp>
#include <cesaro/operator/detail/scheme_parts.hpp>

namespace cesaro::detail {

template <std::floating_point Real, int Dim>
struct SolverEngine<Real, Dim>::Run {
  using V = Lanes<Real>;
  using Stages = std::vector<Field<Real, Dim>>;

  Problem<Real, Dim> problem;
  StepControl control;
  SchemeParts<Real, Dim> scheme;
  Grid<Real, Dim> grid;
  Executor<Real, Dim> executor;
  Field<Real, Dim> state;
  std::shared_ptr<Stages> stages = std::make_shared<Stages>();
  StepPlan plan;
  FieldExtrema<Real, Dim> extrema;
  SolverProgress<Real> progress;
  Plane<Real> repairs;  ///< empty until a guard acts
  CautionMonitor monitor;

  [[gnu::cold]] Run(const Problem<Real, Dim>& given_problem, const Grid<Real, Dim>& given_grid,
                    const SchemeParts<Real, Dim>& given_scheme, const StepControl& given_control)
      : problem{given_problem},
        control{checked(given_control)},
        scheme{given_scheme},
        grid{grid_with_body(checked_grid(given_grid), problem.solid)},
        executor{grid, physics_of(problem), scheme.kernels, scheme.extrema, control.guards} {
    const StableLimits stable{scheme.info, scheme.kernels.viscous.radius, Dim};
    grid.communicator().together([&] {
      state = Field<Real, Dim>{grid};
      problem.initial.fill(grid, problem.gas, state);
      fill_solid_cells(grid, problem.gas, state.ref());
    });
    executor.start(state, 0);
    // Isentropic data are put on their isentrope exactly.
    if (problem.isentropic && executor.extrema(state).is_admissible()) {
      executor.keep_isentropic(state);
    }
    measure_given_state("the initial data");
    monitor = {scheme.info,
               {.dimensions = Dim,
                .is_viscous = static_cast<bool>(problem.viscosity),
                .stable = stable,
                .reference = problem.gas.reference(),
                .greatest = greatest_state(grid, problem.gas, state.view()),
                .atmosphere = atmosphere_of(problem, grid, state.view(), scheme.info.order),
                .free_inlet = free_subsonic_inlet(problem, grid, state.view()),
                .problem_cautions = cautions_of(problem, grid)}};
    monitor.see_end_time(static_cast<double>(problem.t_end));
  }

  [[gnu::cold, gnu::noinline]] ~Run() = default;

  [[nodiscard]] const Grid<Real, Dim>& checked_grid(const Grid<Real, Dim>& given) const {
    require(given.domain() == problem.domain, "the grid does not cover the problem's domain");
    require_non_negative(problem.t_end, "the end time");
    require_memory(given, (1 + scheme.info.integrator.registers) * variable_count<Dim> + halo_numbers(scheme, given));
    return given;
  }

  [[nodiscard]] Real time() const { return progress.clock.time; }
  [[nodiscard]] double cfl() const { return control.cfl.value_or(scheme.info.cfl); }
  [[nodiscard]] bool is_hybrid() const { return static_cast<bool>(scheme.kernels.hybrid); }

  Plane<Real>& allocated_repairs() {
    if (repairs.size() == 0) {
      repairs.setZero(grid.rows(), grid.columns());
    }
    return repairs;
  }

  /// The sweep, with the ghost cells of the state and its fluxes near the bodies.
  const Sweep<V, Dim>& sweep_of_state() {
    executor.reducing([&] { executor.sweep().prepare(state, time()); });
    return executor.sweep();
  }

  /// Merges what `measure` finds in each layer of the state, over all threads and ranks.
  template <Mergeable Found>
  Found measured(const CellNeeds& needs, FunctionRef<Found(const CellLayers<V, Dim>&, const Block&)> measure) {
    AllReduce<Found> parts{grid.communicator()};
    parts.begin();
    sweep_of_state().visit_layers(state, needs, [&](const CellLayers<V, Dim>& cells, const Block& layer, int thread) {
      parts[thread].merge(measure(cells, layer));
    });
    return parts.end();
  }

  JumpIndicators jump_indicators() {
    return measured<JumpIndicators>({.ghosts = 1}, [&](const CellLayers<V, Dim>& cells, const Block& layer) {
      return jump_indicators_of_layer(executor.sweep().setting(), cells, layer);
    });
  }

  FlowVariation variation() {
    const auto measure = [&](const CellLayers<V, Dim>& cells, const Block& layer) {
      return scheme.kernels.hybrid.engine->variation(cells, layer, executor.sweep().setting().solid.get());
    };
    return measured<FlowVariation>({.ghosts = 2, .sound_speed = true}, measure);
  }

  Plane<Real> roughness() {
    const Sweep<V, Dim>& sweep = sweep_of_state();
    Plane<Real> shares;
    executor.reducing([&] { shares = scheme.kernels.hybrid.engine->roughness(sweep, state); });
    return shares;
  }

  Real rough_share() { return is_hybrid() ? mean_over(grid, roughness()) : 1; }

  [[nodiscard, gnu::noinline]] Real next_dt() const {
    return std::min(control.dt ? static_cast<Real>(*control.dt) : stable_step(), longest_allowed());
  }

  /// `whole` is the step before it is cut to land on a time.
  [[nodiscard]] Real step_ratio(Real whole) const {
    return control.dt ? 1 : whole / std::min(std::max(progress.longest_step, wave_step(extrema)), longest_allowed());
  }

  /// Takes the extrema of a state that has not come from a step.
  [[gnu::cold]] void measure_given_state(const char* what) {
    extrema = executor.extrema(state);
    if (!extrema.is_admissible()) {
      refuse(what, " are inadmissible: ", extrema.describe_bad_cell(grid));
    }
    extrema.merge(executor.extrema_outside(state, time()));
  }

  [[nodiscard, gnu::noinline]] Real wave_step(const FieldExtrema<Real, Dim>& speeds) const {
    const std::optional<HybridLimits>& hybrid = monitor.stable_limits().hybrid;
    const bool adapts = hybrid && !control.cfl;
    return detail::wave_step(speeds, grid,
                             adapts ? hybrid_cfl(speeds, grid, *hybrid, cfl(), progress.met_rough_face != 0) : cfl());
  }

  [[nodiscard]] Real stable_step() const { return std::min(wave_step(extrema), diffusion_step(extrema)); }

  /// The caps that are the user's own choice, and so are no collapse.
  [[nodiscard, gnu::noinline]] Real longest_allowed() const {
    constexpr double endless = std::numeric_limits<double>::infinity();
    const double forcing = control.dt ? endless : forcing_step(executor.sweep().setting().physics, grid, cfl());
    return static_cast<Real>(std::min(control.max_dt.value_or(endless), forcing));
  }

  template <class... Parts>
  [[noreturn, gnu::cold]] void fail(const Parts&... cause) const {
    throw SolverError(
        message(scheme.info.name, " failed at time ", time(), ", in step ", progress.steps + 1, ": ", cause...));
  }

  [[noreturn, gnu::cold]] void fail_of_collapse(Real dt) const {
    std::string cause;
    if (step_facts(extrema, grid, 0, Real(1)).viscous_slowdown() > 1) {
      cause = ". The viscosity sets it, with the least density";
    } else if (diffusion_step(extrema) < wave_step(extrema)) {
      cause = message(". The flux's viscosity sets it, as VFV's does near vacuum: try ", term::ldcu);
    }
    fail("the time step has collapsed to ", dt, ", which is ", step_ratio(dt), " of the longest that the waves allowed",
         cause, ". A lower ", term::min_step_ratio, " lets the run go on");
  }

  /// A few rough faces bear a step beyond their limit, since a wave leaves them before it has grown. If it does grow,
  /// more faces turn rough. Counting costs a stage or two, so it is done now and then.
  [[nodiscard]] bool has_many_rough_faces(const StepFacts& facts) {
    constexpr Real many_faces = Real(0.02);
    const bool is_chosen = control.cfl || control.dt;
    return is_chosen && progress.met_rough_face != 0 && progress.steps % 32 == 1 &&
           monitor.is_too_long_for_upwinding(facts) && rough_share() > many_faces;
  }

  /// The length of the step towards `target`. The caution monitor is told of it.
  Real choose_step(Real target) {
    const Real whole = next_dt();
    const Real ratio = step_ratio(whole);
    if (!(ratio >= control.min_step_ratio && whole > 0)) {
      fail_of_collapse(whole);
    }
    Real dt = whole;
    dt = progress.clock.lands(dt, target) ? progress.clock.until(target) : dt;
    // A boundary may be much faster at the step's end than at its start.
    while (!control.dt && dt > 2 * wave_step(executor.extrema_outside(state, time() + dt))) {
      dt /= 2;
    }
    StepFacts facts = step_facts(extrema, grid, problem.source.rate(), dt);
    facts.ratio = static_cast<double>(ratio);
    facts.steps_left = static_cast<double>((problem.t_end - time()) / whole);
    facts.is_fixed = control.dt.has_value();
    facts.is_upwind = !is_hybrid() || has_many_rough_faces(facts);
    monitor.see(facts);
    monitor.see_end_time(static_cast<double>(time() + dt));
    if (monitor.wants_jump_indicators(progress.steps)) {
      monitor.see(jump_indicators(), facts.cfl * static_cast<double>(whole / dt));
    }
    if (monitor.wants_variation(progress.steps)) {
      monitor.see(variation());
    }
    return dt;
  }

  /// Returns the state before the step, which now lies in a stage buffer, and the step's length.
  std::pair<FieldView<Real, Dim>, Real> take_step(Real target) {
    const Real chosen = choose_step(target);
    while (std::ssize(*stages) < scheme.info.integrator.registers) {
      grid.communicator().together([&] { stages->emplace_back(grid); });
    }
    scheme.info.integrator.plan(plan);
    const auto lands = [&](Real length) { return progress.clock.lands(length, target); };
    const GuardedStep<Real, Dim> step = guarded_step(executor, plan, {state, extrema, *stages, time()}, chosen, lands);
    const StepResult<Real, Dim>& outcome = step.outcome;
    const Real dt = step.dt;
    if (!outcome.extrema.is_admissible()) {
      fail(step.failure(grid));
    }

    Field<Real, Dim>& other = (*stages)[outcome.result - 1];
    std::swap(state, other);
    // Gas that is nearly still allows endless steps, beside which any later one would look collapsed.
    progress.longest_step = std::max(progress.longest_step, std::min(wave_step(extrema), dt));
    const bool has_landed = dt == progress.clock.until(target);
    progress.clock.advance(dt);
    if (has_landed || time() >= target) {
      progress.clock = {target, 0};
    }
    extrema = outcome.extrema;
    extrema.merge(executor.extrema_outside(state, time()));
    progress.met_rough_face = outcome.has_met_rough_face ? 1 : 0;
    ++progress.steps;
    if (step.is_redone || outcome.was_repaired) {
      ++progress.limited_steps;
      executor.repairs().add_to(allocated_repairs());
    }
    progress.redone_steps += step.is_redone ? 1 : 0;
    progress.repaired_share += outcome.repaired_share;
    for (int axis = 0; axis < Dim; ++axis) {
      progress.impulse[axis] += outcome.impulse[axis];
    }
    return {other, dt};
  }
};

}  // namespace cesaro::detail
