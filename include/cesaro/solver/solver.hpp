#pragma once

#include <algorithm>
#include <concepts>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <cesaro/core/archive.hpp>
#include <cesaro/core/memory.hpp>
#include <cesaro/solver/any_scheme.hpp>
#include <cesaro/solver/observers.hpp>
#include <cesaro/solver/step_control.hpp>

namespace cesaro {

template <std::floating_point Real, int Dim>
class Ensemble;

/// Advances a problem with a Scheme or an AnyScheme:
///
///     Solver solver{problem, Cells{256, 256}, Scheme<Weno<5>, Ldcu>{}};
///     solver.advance_to(2.0, observers...);
///
/// A step that leaves a cell inadmissible is redone with limited fluxes, then with up to 20 halvings. If that fails,
/// a SolverError names the time and the cell, and the solver stays at its last good step.
template <class S, std::floating_point Real = double, int Dim = 2>
requires detail::SchemeFor<S, Real, Dim> || std::same_as<S, AnyScheme<Real, Dim>>
class Solver {
 public:
  Solver(const Problem<Real, Dim>& problem, const Cells<Dim>& cells, const S& scheme, const StepControl& control = {})
      : Solver(problem, Grid<Real, Dim>{problem.domain, cells}, scheme, control) {}

  /// On a grid of the problem's domain, which several ranks may share.
  Solver(const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid, const S& scheme,
         const StepControl& control = {})
      : problem_{problem},
        control_{detail::checked(control)},
        info_{describe_scheme(scheme)},
        grid_{checked_grid(grid)},
        stepper_{scheme, problem, grid, control.guards} {
    grid_.communicator().together([&] {
      state_ = Field<Real, Dim>{grid_};
      problem.initial.fill(grid_, problem.gas, state_);
    });
    survey_ = admissible_survey("the initial data");
  }

  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  Solver(Solver&&) noexcept = default;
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

  /// The current state. The view is valid until the next step.
  [[nodiscard]] FieldView<Real, Dim> state() const { return state_; }
  [[nodiscard]] Real time() const { return clock_.time; }
  [[nodiscard]] Index steps() const { return steps_; }
  [[nodiscard]] Index limited_steps() const { return limited_steps_; }
  [[nodiscard]] const Grid<Real, Dim>& grid() const { return grid_; }
  [[nodiscard]] const Problem<Real, Dim>& problem() const { return problem_; }
  [[nodiscard]] const std::string& scheme_name() const { return info_.name; }
  [[nodiscard]] double cfl() const { return control_.cfl.value_or(info_.cfl); }

  /// The next step's length, unless it has to land or to be limited.
  [[nodiscard]] Real next_dt() const {
    return control_.dt ? static_cast<Real>(*control_.dt) : std::min(wave_step(), detail::diffusion_step(survey_));
  }

  /// `next_dt()` over the longest step that the waves have allowed so far. A small value tells of a collapsing step.
  [[nodiscard]] Real step_ratio() const { return control_.dt ? 1 : next_dt() / std::max(longest_step_, wave_step()); }

  void checkpoint(Archive auto archive) {
    save_settings(archive);
    archive.value("time", clock_.time);
    archive.value("time_excess", clock_.excess);
    archive.value("longest_step", longest_step_);
    archive.value("steps", steps_);
    archive.value("limited_steps", limited_steps_);
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      archive.plane(variable_names<Dim>()[variable], grid_, state_.ref()[variable]);
    }
    survey_ = admissible_survey("the checkpoint's data");
  }

 private:
  friend class Ensemble<Real, Dim>;

  static constexpr int max_halvings = 20;

  using Stages = std::vector<Field<Real, Dim>>;

  static detail::SchemeInfo describe_scheme(const S& scheme) {
    using detail::describe;
    return describe(scheme);
  }

  [[nodiscard]] const Grid<Real, Dim>& checked_grid(const Grid<Real, Dim>& grid) const {
    detail::require(grid.domain() == problem_.domain, "the grid does not cover the problem's domain");
    detail::require_non_negative(problem_.t_end, "the end time");
    require_memory(grid, (1 + info_.registers) * variable_count<Dim>);
    return grid;
  }

  void require_ahead(Real target) const {
    detail::require(std::isfinite(target) && target >= time(), "cannot advance from time ", time(), " to ", target);
  }

  detail::Survey<Real, Dim> admissible_survey(const char* what) {
    const auto survey = stepper_.survey(state_);
    if (!survey.is_admissible()) {
      detail::refuse(what, " are inadmissible: ", survey.describe_bad_cell(grid_));
    }
    return survey;
  }

  [[nodiscard]] Real wave_step() const { return detail::wave_step(survey_, grid_, cfl()); }

  template <class... Parts>
  [[noreturn, gnu::cold]] void fail(const Parts&... cause) const {
    throw SolverError(
        detail::message(info_.name, " failed at time ", time(), ", in step ", steps_ + 1, ": ", cause...));
  }

  /// Returns the state before the step, which now lies in a stage buffer, and the step's length.
  std::pair<FieldView<Real, Dim>, Real> take_step(Real target) {
    Real dt = next_dt();
    if (!(step_ratio() >= control_.min_step_ratio && dt > 0)) {
      const bool viscous = detail::diffusion_step(survey_) < wave_step();
      fail(
          "the time step has collapsed to ", dt, ", which is ", step_ratio(), " of the longest that the waves allowed",
          viscous
              ? ". The flux's viscosity sets it, as VFV's does near vacuum: try another flux, or a lower min step ratio"
              : "");
    }
    while (std::ssize(*stages_) < info_.registers) {
      grid_.communicator().together([&] { stages_->emplace_back(grid_); });
    }
    const auto attempt = [&](bool limited) { return stepper_.attempt({state_, *stages_, time(), dt, limited}); };

    const Real remaining = clock_.until(target);
    dt = clock_.lands(dt, target) ? remaining : dt;
    auto outcome = attempt(false);
    const bool limited = !outcome.survey.is_admissible() && control_.guards == Guards::on;
    if (limited) {
      const Real cap = detail::limited_step(survey_, grid_);
      dt = clock_.lands(cap, target) ? dt : std::min(dt, cap);
      outcome = attempt(true);
      for (int halving = 0; halving < max_halvings && !outcome.survey.is_admissible(); ++halving) {
        dt /= 2;
        outcome = attempt(true);
      }
    }
    if (!outcome.survey.is_admissible()) {
      fail(outcome.survey.describe_bad_cell(grid_),
           limited ? ", even with limited fluxes and 20 halvings of the step" : ", and the guards are off");
    }

    Field<Real, Dim>& other = (*stages_)[outcome.result - 1];
    std::swap(state_, other);
    longest_step_ = std::max(longest_step_, wave_step());
    survey_ = outcome.survey;
    clock_.advance(dt);
    if (dt == remaining || time() >= target) {
      clock_ = {target, 0};
    }
    ++steps_;
    limited_steps_ += limited ? 1 : 0;
    return {other, dt};
  }

  void save_settings(Archive auto& archive) const {
    using detail::exact_text;
    archive.setting("problem", problem_.name);
    archive.setting("cells", grid_.cells().text());
    archive.setting("domain", detail::exact_list(problem_.domain.bounds()));
    archive.setting("gamma", exact_text(problem_.gas.gamma()));
    archive.setting("boundary", problem_.boundaries.name());
    archive.setting("source", problem_.source ? "custom" : "none");
    archive.setting("scheme", info_.signature);
    archive.setting("step", control_.dt ? "dt " + exact_text(*control_.dt) : "cfl " + exact_text(cfl()));
    archive.setting("guards", control_.guards == Guards::on ? "on" : "off");
    archive.setting("mantissa_bits", std::to_string(std::numeric_limits<Real>::digits));
  }

  Problem<Real, Dim> problem_;
  StepControl control_;
  detail::SchemeInfo info_;
  Grid<Real, Dim> grid_;
  typename detail::StepperOf<S, Real, Dim>::type stepper_;
  Field<Real, Dim> state_;
  std::shared_ptr<Stages> stages_ = std::make_shared<Stages>();  // the members of an ensemble share theirs
  detail::Survey<Real, Dim> survey_;
  detail::Clock<Real> clock_;
  Real longest_step_ = 0;
  Index steps_ = 0;
  Index limited_steps_ = 0;
};

}  // namespace cesaro
