#pragma once

#include <algorithm>
#include <concepts>
#include <limits>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <cesaro/analysis/detail/extremes.hpp>
#include <cesaro/analysis/norms.hpp>
#include <cesaro/core/archive.hpp>
#include <cesaro/core/memory.hpp>
#include <cesaro/engine/cautions/caution_monitor.hpp>
#include <cesaro/engine/stepping/executor.hpp>
#include <cesaro/operator/any_scheme.hpp>
#include <cesaro/operator/detail/clock.hpp>
#include <cesaro/operator/detail/solver_settings.hpp>
#include <cesaro/operator/observers.hpp>
#include <cesaro/operator/step_control.hpp>

namespace cesaro {

template <std::floating_point Real, int Dim>
class Ensemble;

namespace detail {

/// The numbers in a solver's ghost cells, for each cell of its band.
template <std::floating_point Real, int Dim>
double halo_numbers(const AnyScheme<Real, Dim>& scheme, const Grid<Real, Dim>& grid) {
  return Halo<Real, Dim>::numbers_per_cell(grid, parts_of(scheme).kernels.ghost_width());
}

/// What the library's own files and studies read of a Solver, and a user does not.
struct Inside {
  static const SchemeInfo& scheme(const auto& solver) { return solver.info(); }
  static auto viscous_integrals(const auto& solver) { return solver.stepper_->integrals(solver.state_, solver.time()); }
  static Index met_rough_face(const auto& solver) { return solver.met_rough_face_; }

  /// T₀ as it was set or found, or 0 without Sutherland's law.
  static double sutherland_temperature(const auto& solver) { return solver.stepper_->sutherland_temperature(); }
};

}  // namespace detail

/// Advances a problem with a Scheme or an AnyScheme:
///
///     Solver solver{problem, Cells{256, 256}, Scheme<Weno<5>, Ldcu>{}};
///     solver.advance_to(2.0, observers...);
///
/// A stage that leaves a cell inadmissible is repaired there. If that fails, the step is redone with limited fluxes,
/// then with up to 20 halvings. If that fails too, a SolverError names the time and the cell, and the solver stays at
/// its last good step.
template <class S, std::floating_point Real = double, int Dim = 2>
requires detail::UsableScheme<S, Real, Dim>
class Solver {
 public:
  /// Sets the problem's initial data on a grid of these cells, on one rank.
  Solver(const Problem<Real, Dim>& problem, const Cells<Dim>& cells, const S& scheme, const StepControl& control = {})
      : Solver(problem, Grid<Real, Dim>{problem.domain, cells}, scheme, control) {}

  /// Takes a grid of the problem's domain, which several ranks may share.
  Solver(const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid, const S& scheme,
         const StepControl& control = {})
      : problem_{problem},
        control_{detail::checked(control)},
        scheme_{scheme},
        grid_{checked_grid(grid)},
        stepper_{detail::make_stepper(parts_of(scheme_), problem, grid, control.guards)} {
    grid_.communicator().together([&] {
      state_ = Field<Real, Dim>{grid_};
      problem.initial.fill(grid_, problem.gas, state_);
    });
    stepper_->start(state_);
    extrema_ = admissible_extrema("the initial data");
    monitor_ = {info(),
                {.dimensions = Dim,
                 .is_viscous = static_cast<bool>(problem.viscosity),
                 .stable = stepper_->stable_limits(),
                 .reference = problem.gas.reference(),
                 .greatest = detail::greatest_state(grid_, problem.gas, state()),
                 .atmosphere = detail::atmosphere_of(problem, grid_, state(), info().order),
                 .of_problem = detail::cautions_of(problem, grid_)}};
    monitor_.see_end_time(static_cast<double>(problem.t_end));
  }

  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  /// A solver can be moved, but not copied.
  Solver(Solver&&) noexcept = default;

  /// Likewise by assignment.
  Solver& operator=(Solver&&) noexcept = default;
  ~Solver() = default;

  /// Steps until the time is `target` exactly.
  void advance_to(Real target, StepObserver<Real, Dim> auto&&... observers) {
    require_ahead(target);
    while (time() < target) {
      step_towards(target, observers...);
    }
  }

  /// Takes one step, which does not pass `target`.
  void step_towards(Real target, StepObserver<Real, Dim> auto&&... observers) {
    require_ahead(target);
    if (time() == target) {
      return;
    }
    const auto [previous, dt] = take_step(target);
    const Step<Real, Dim> step{grid_, problem_.gas, previous, state_, time(), dt};
    detail::notify<Step<Real, Dim>>(step, observers...);
  }

  /// The current state. The view, and any map taken from it, is valid until the next step, and then shows other data.
  /// To keep it, copy it: `Field copy{solver.state()}`, or `Plane<> copy = solver.state().density()`.
  [[nodiscard]] FieldView<Real, Dim> state() const { return state_; }

  /// The time that the state has reached.
  [[nodiscard]] Real time() const { return clock_.time; }

  /// The number of steps so far.
  [[nodiscard]] Index steps() const { return steps_; }

  /// The grid, with this rank's band.
  [[nodiscard]] const Grid<Real, Dim>& grid() const { return grid_; }

  /// The solver's own copy of the problem.
  [[nodiscard]] const Problem<Real, Dim>& problem() const { return problem_; }

  /// As in messages and results, such as "ldcu order 5".
  [[nodiscard]] const std::string& scheme_name() const { return scheme_.name(); }

  /// That of the step control, or else the scheme's own.
  [[nodiscard]] double cfl() const { return control_.cfl.value_or(scheme_.cfl()); }

  /// The steps in which a guard changed fluxes.
  [[nodiscard]] Index limited_steps() const { return limited_steps_; }

  /// The steps that had to be redone at a shorter length.
  [[nodiscard]] Index redone_steps() const { return redone_steps_; }

  /// The integrals of the current state. All ranks call it.
  [[nodiscard]] FlowIntegrals<Real> integrals() const { return stepper_->integrals(state_, time()); }

  /// For each cell, the share of its faces that are rough, and so take the upwind flux. Unless the scheme is a Hybrid,
  /// all do. All ranks call it.
  [[nodiscard]] Plane<Real> roughness() const {
    return is_hybrid() ? stepper_->roughness(state_, time()) : Plane<Real>::Ones(grid_.rows(), grid_.columns());
  }

  /// The mean of `roughness()` over the domain. All ranks call it.
  [[nodiscard]] Real rough_share() const { return is_hybrid() ? detail::mean_over(grid_, roughness()) : 1; }

  /// A line for each known risk of a wrong answer that the run has met so far. The library prints none of them.
  [[nodiscard]] std::vector<std::string> cautions() const {
    return monitor_.all({steps_, redone_steps_, repaired_share_, detail::limited_step(extrema_, grid_) < next_dt()});
  }
  /// \private
  [[nodiscard]] const detail::CautionMonitor& watch() const { return monitor_; }

  /// The next step's length, unless it has to land, to meet a boundary that speeds up, or to be redone.
  [[nodiscard]] Real next_dt() const {
    return std::min(control_.dt ? static_cast<Real>(*control_.dt) : stable_step(), longest_allowed());
  }

  /// `next_dt()` over the longest step that the waves have allowed so far. A small value tells of a collapsing step.
  [[nodiscard]] Real step_ratio() const {
    return control_.dt ? 1 : next_dt() / std::min(std::max(longest_step_, wave_step(extrema_)), longest_allowed());
  }

  /// Saves or restores all that it holds; see Archive.
  void checkpoint(Archive auto archive) {
    detail::checkpoint_settings(archive, problem_, grid_, info(), control_);
    archive.value("time", clock_.time);
    archive.value("time_excess", clock_.excess);
    archive.value("longest_step", longest_step_);
    archive.value("steps", steps_);
    archive.value("limited_steps", limited_steps_);
    if (!detail::lacks(archive, "redone_steps")) {
      archive.value("redone_steps", redone_steps_);
    }
    if (!detail::lacks(archive, "repaired_share")) {
      archive.value("repaired_share", repaired_share_);
    }
    if (is_hybrid()) {
      archive.value("met_rough_face", met_rough_face_);
    }
    monitor_.checkpoint(archive);
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      archive.plane(variable_names<Dim>()[variable], grid_, state_.ref()[variable]);
    }
    extrema_ = admissible_extrema("the checkpoint's data");
  }

 private:
  friend class Ensemble<Real, Dim>;
  friend struct detail::Inside;

  static constexpr int max_halvings = 20;

  using Stages = std::vector<Field<Real, Dim>>;

  [[nodiscard]] const detail::SchemeInfo& info() const { return describe(scheme_); }
  [[nodiscard]] bool is_hybrid() const { return info().interpolation.hybrid.has_value(); }

  [[nodiscard]] const Grid<Real, Dim>& checked_grid(const Grid<Real, Dim>& grid) const {
    detail::require(grid.domain() == problem_.domain, "the grid does not cover the problem's domain");
    detail::require_non_negative(problem_.t_end, "the end time");
    require_memory(grid, (1 + info().integrator.registers) * variable_count<Dim> + detail::halo_numbers(scheme_, grid));
    return grid;
  }

  void require_ahead(Real target) const {
    detail::require(std::isfinite(target) && target >= time(), "cannot advance from time ", time(), " to ", target);
  }

  detail::FieldExtrema<Real, Dim> admissible_extrema(const char* what) {
    auto extrema = stepper_->extrema(state_);
    if (!extrema.is_admissible()) {
      detail::refuse(what, " are inadmissible: ", extrema.describe_bad_cell(grid_));
    }
    extrema.merge(stepper_->extrema_outside(state_, time()));
    return extrema;
  }

  [[nodiscard]] Real wave_step(const detail::FieldExtrema<Real, Dim>& extrema) const {
    const std::optional<detail::HybridLimits>& hybrid = monitor_.stable_limits().hybrid;
    const bool adapts = hybrid && !control_.cfl;
    return detail::wave_step(extrema, grid_,
                             adapts ? detail::hybrid_cfl(extrema, grid_, *hybrid, cfl(), met_rough_face_ != 0) : cfl());
  }

  [[nodiscard]] Real stable_step() const { return std::min(wave_step(extrema_), detail::diffusion_step(extrema_)); }

  /// The caps that are the user's own choice, and so are no collapse.
  [[nodiscard]] Real longest_allowed() const {
    constexpr double endless = std::numeric_limits<double>::infinity();
    const double forcing = control_.dt ? endless : detail::forcing_step(problem_, grid_, cfl());
    return static_cast<Real>(std::min(control_.max_dt.value_or(endless), forcing));
  }

  template <class... Parts>
  [[noreturn, gnu::cold]] void fail(const Parts&... cause) const {
    throw SolverError(
        detail::message(scheme_name(), " failed at time ", time(), ", in step ", steps_ + 1, ": ", cause...));
  }

  [[noreturn, gnu::cold]] void fail_of_collapse(Real dt) const {
    std::string cause;
    if (detail::step_facts(extrema_, grid_, 0, Real(1)).viscous_slowdown() > 1) {
      cause = ". The viscosity sets it, with the least density";
    } else if (detail::diffusion_step(extrema_) < wave_step(extrema_)) {
      cause = detail::message(". The flux's viscosity sets it, as VFV's does near vacuum: try ", detail::term::ldcu);
    }
    fail("the time step has collapsed to ", dt, ", which is ", step_ratio(), " of the longest that the waves allowed",
         cause, ". A lower ", detail::term::min_step_ratio, " lets the run go on");
  }

  /// A few rough faces bear a step beyond their limit, since a wave leaves them before it has grown. If it does grow,
  /// more faces turn rough. Counting costs a stage or two, so it is done now and then.
  [[nodiscard]] bool has_many_rough_faces(const detail::StepFacts& facts) const {
    const bool is_chosen = control_.cfl || control_.dt;
    return is_chosen && met_rough_face_ != 0 && steps_ % 32 == 1 && monitor_.is_too_long_for_upwinding(facts) &&
           rough_share() > Real(0.02);
  }

  /// The length of the step towards `target`. The caution monitor is told of it.
  Real choose_step(Real target) {
    const Real whole = next_dt();
    if (!(step_ratio() >= control_.min_step_ratio && whole > 0)) {
      fail_of_collapse(whole);
    }
    Real dt = whole;
    dt = clock_.lands(dt, target) ? clock_.until(target) : dt;
    // A boundary may be much faster at the step's end than at its start.
    while (!control_.dt && dt > 2 * wave_step(stepper_->extrema_outside(state_, time() + dt))) {
      dt /= 2;
    }
    detail::StepFacts facts = detail::step_facts(extrema_, grid_, problem_.source.rate(), dt);
    facts.ratio = static_cast<double>(step_ratio());
    facts.steps_left = static_cast<double>((problem_.t_end - time()) / whole);
    facts.is_fixed = control_.dt.has_value();
    facts.is_upwind = !is_hybrid() || has_many_rough_faces(facts);
    monitor_.see(facts);
    monitor_.see_end_time(static_cast<double>(time() + dt));
    if (monitor_.wants_jump_indicators(steps_)) {
      monitor_.see(stepper_->jump_indicators(state_, time()), facts.cfl * static_cast<double>(whole / dt));
    }
    if (monitor_.wants_variation(steps_)) {
      monitor_.see(stepper_->variation(state_, time()));
    }
    return dt;
  }

  /// The greatest speed that a cell of the isentropic gas can rightly have after a step: that of the fastest signal,
  /// within the domain or from a boundary at the step's end, and what the forces add.
  Real speed_limit(Real dt) {
    const Real signal =
        std::max(extrema_.fastest_signal(), stepper_->extrema_outside(state_, time() + dt).fastest_signal());
    return signal + stepper_->speed_from_forces(state_, time(), dt);
  }

  /// Returns the state before the step, which now lies in a stage buffer, and the step's length.
  std::pair<FieldView<Real, Dim>, Real> take_step(Real target) {
    Real dt = choose_step(target);
    while (std::ssize(*stages_) < info().integrator.registers) {
      grid_.communicator().together([&] { stages_->emplace_back(grid_); });
    }
    const Real cap = detail::limited_step(extrema_, grid_);
    const Real horizon = problem_.viscosity && control_.guards == Guards::on && cap > dt ? cap : 0;
    const Real fastest = problem_.isentropic && control_.guards == Guards::on ? speed_limit(dt) : 0;
    const auto attempt = [&](bool limited) {
      return stepper_->attempt({state_, *stages_, time(), dt, limited, horizon, fastest});
    };

    auto outcome = attempt(false);
    const bool is_redone = outcome.has_failed() && control_.guards == Guards::on;
    if (is_redone) {
      dt = clock_.lands(cap, target) ? dt : std::min(dt, cap);
      outcome = attempt(true);
      for (int halving = 0; halving < max_halvings && !outcome.extrema.is_admissible(); ++halving) {
        dt /= 2;
        outcome = attempt(true);
      }
    }
    if (!outcome.extrema.is_admissible()) {
      fail(outcome.extrema.describe_bad_cell(grid_),
           is_redone ? ", even with limited fluxes and 20 halvings of the step" : ", and the guards are off");
    }

    Field<Real, Dim>& other = (*stages_)[outcome.result - 1];
    std::swap(state_, other);
    // Gas that is nearly still allows endless steps, beside which any later one would look collapsed.
    longest_step_ = std::max(longest_step_, std::min(wave_step(extrema_), dt));
    const bool has_landed = dt == clock_.until(target);
    clock_.advance(dt);
    if (has_landed || time() >= target) {
      clock_ = {target, 0};
    }
    extrema_ = outcome.extrema;
    extrema_.merge(stepper_->extrema_outside(state_, time()));
    met_rough_face_ = outcome.has_met_rough_face ? 1 : 0;
    ++steps_;
    limited_steps_ += is_redone || outcome.was_repaired ? 1 : 0;
    redone_steps_ += is_redone ? 1 : 0;
    repaired_share_ += outcome.repaired_share;
    return {other, dt};
  }

  Problem<Real, Dim> problem_;
  StepControl control_;
  AnyScheme<Real, Dim> scheme_;
  Grid<Real, Dim> grid_;
  std::unique_ptr<detail::Stepper<Real, Dim>> stepper_;
  Field<Real, Dim> state_;
  std::shared_ptr<Stages> stages_ = std::make_shared<Stages>();  // the members of an ensemble share theirs
  detail::FieldExtrema<Real, Dim> extrema_;
  detail::Clock<Real> clock_;
  Real longest_step_ = 0;
  Index steps_ = 0;
  Index limited_steps_ = 0;
  Index redone_steps_ = 0;
  double repaired_share_ = 0;  // of the cells, summed over the steps
  Index met_rough_face_ = 1;   // whether a hybrid's last step did; files hold it as a number
  detail::CautionMonitor monitor_;
};

}  // namespace cesaro
