#pragma once

#include <functional>
#include <string>
#include <vector>

#include <cesaro/analysis/cesaro_errors.hpp>
#include <cesaro/analysis/statistics.hpp>
#include <cesaro/analysis/time_average.hpp>
#include <cesaro/problems/kelvin_helmholtz.hpp>
#include <cesaro/solver/draw_ensemble.hpp>

#include "output_folder.hpp"
#include "progress.hpp"
#include "stopwatch.hpp"
#include "study_file.hpp"

namespace driver {

/// One flux of a study, from its checkpoint, if there is one, to its files.
template <int Dim>
class FluxStudy {
 public:
  /// `report` is told which fraction of this flux is done.
  FluxStudy(const StudyPlan<Dim>& plan, std::string flux, const Process& process, const OutputFolder& folder,
            Progress& progress, std::function<void(double)> report)
      : plan_{plan},
        setup_{plan.setup},
        flux_{std::move(flux)},
        process_{process},
        folder_{folder},
        progress_{progress},
        report_{std::move(report)},
        windows_{plan.windows},
        consistency_{cesaro::default_bumps(setup_.problem.domain, setup_.problem.t_end)} {}

  /// The members are orders or meshes, and advance in step.
  void run_ensemble() {
    cesaro::Ensemble<double, Dim> ensemble{setup_.problem, setup_.grid, plan_.members(flux_), setup_.control};
    cesaro::TimeAverage mean_density{cesaro::density, ensemble.member_grids()};
    cesaro::SelectionHistory history;
    const auto on_step = [&](const Step& step) {
      double times = 0;
      for (Index k = 0; k < ensemble.size(); ++k) {
        times += ensemble[k].time();
      }
      mean_density(step);
      watch(step, ensemble[step.member], times);
    };
    auto checkpoint = resumed(ensemble, mean_density, history);
    ensemble.run(cesaro::Samples{plan_.options.samples}, on_step, history, checkpoint);
    for (Index k = 0; k < ensemble.size() && is_instant(); ++k) {
      on_step(instant(ensemble[k], k));
    }

    StudyFile<Dim> file{plan_, flux_, process_};
    const cesaro::Sample<double, Dim> sample = ensemble.sample();
    const std::vector<double> errors = cesaro::cesaro_errors(sample);
    cesaro::ReynoldsDefect reynolds{setup_.grid, setup_.problem.gas};
    for (Index k = 0; k < ensemble.size(); ++k) {
      write_member(file, k, ensemble[k], sample.members[k], mean_density.value(k));
      add_member(reynolds, ensemble[k], sample.members[k]);
      file.plane(file.average(reynolds) + "/density_time_average", mean_density.cesaro_value(k + 1));
    }
    finish(file, history, errors);
  }

  /// The members are draws, and come one after another.
  void run_draws() requires(Dim == 2) {
    const auto problem_of = [&](Index draw) {
      cesaro::Problem<> problem = setup_.problem;
      problem.initial =
          cesaro::problems::kelvin_helmholtz(cesaro::problems::random_modes(plan_.options.seed, draw)).initial;
      return problem;
    };
    cesaro::DrawEnsemble draws{problem_of, plan_.options.draws, setup_.grid, plan_.members(flux_)[0].scheme,
                               setup_.control};
    cesaro::TimeAverage mean_density{cesaro::density, setup_.grid};
    cesaro::DrawHistory history{setup_.grid, setup_.problem.gas};
    cesaro::ReynoldsDefect reynolds{setup_.grid, setup_.problem.gas};
    Variances variances{setup_.grid};
    const auto on_step = [&](const Step& step) {
      // All draws last equally long, so one average over all their steps is the mean of their time averages.
      Step pooled = step;
      pooled.member = 0;
      mean_density(pooled);
      watch(step, draws.current(), static_cast<double>(step.member) * setup_.problem.t_end + step.time);
    };
    const auto on_draw = [&](const cesaro::Draw<>& draw) {
      if (is_instant()) {
        on_step(instant(draws.current(), draw.member));
      }
      if (draw.is_final) {
        add_member(reynolds, draws.current(), draw.field);
        variances.add(draw.field);
      }
    };
    auto checkpoint = resumed(draws, mean_density, history, reynolds, variances);
    draws.run(cesaro::Samples{plan_.options.samples}, on_step, history, on_draw, checkpoint);

    StudyFile<Dim> file{plan_, flux_, process_};
    file.plane(file.average(reynolds) + "/density_time_average", mean_density.value());
    for (int variable = 0; variable < cesaro::variable_count<Dim>; ++variable) {
      file.plane("variance/" + cesaro::variable_names<Dim>()[variable], variances.of[variable].variance());
    }
    finish(file, history.history(), {});
  }

  void checkpoint(cesaro::Archive auto archive) {
    archive.value("steps", steps_);
    archive.value("limited_steps", limited_steps_);
    stopwatch_.checkpoint(archive.part("stopwatch"));
    consistency_.checkpoint(archive.part("consistency"));
    for (std::size_t k = 0; k < windows_.size(); ++k) {
      windows_[k].checkpoint(archive.part("window_" + std::to_string(k + 1)));
    }
  }

 private:
  using Index = cesaro::Index;
  using Step = cesaro::Step<double, Dim>;
  using View = cesaro::FieldView<double, Dim>;
  using Solver = cesaro::Solver<cesaro::AnyScheme<double, Dim>, double, Dim>;

  /// Of each conserved variable.
  struct Variances {
    std::vector<cesaro::MeanAndVariance<double, Dim>> of;

    explicit Variances(const cesaro::Grid<double, Dim>& grid)
        : of(cesaro::variable_count<Dim>, cesaro::MeanAndVariance{grid}) {}

    void add(const View& field) {
      for (int variable = 0; variable < cesaro::variable_count<Dim>; ++variable) {
        of[variable].add(field[variable]);
      }
    }

    void checkpoint(cesaro::Archive auto archive) {
      for (int variable = 0; variable < cesaro::variable_count<Dim>; ++variable) {
        of[variable].checkpoint(archive.part(cesaro::variable_names<Dim>()[variable]));
      }
    }
  };

  [[nodiscard]] std::filesystem::path checkpoint_name() const { return std::filesystem::path{flux_} / "checkpoint.h5"; }

  template <cesaro::io::Checkpointable... Parts>
  cesaro::io::Checkpoint resumed(Parts&... parts) {
    cesaro::io::Checkpoint checkpoint{folder_ / checkpoint_name(),
                                      checkpoint_options(plan_.options, plan_.settings(flux_)), parts..., *this};
    if (folder_.has(checkpoint_name())) {
      checkpoint.restore();
      progress_.note("Resuming " + flux_ + " from its checkpoint");
    }
    stopwatch_.start();
    return checkpoint;
  }

  /// With an end time of 0 there are no steps, and averages over time are those of the start.
  [[nodiscard]] bool is_instant() const { return setup_.problem.t_end == 0; }

  static Step instant(const Solver& solver, Index member) {
    return {solver.grid(), solver.problem().gas, solver.state(), solver.state(), 0, 0, member};
  }

  /// `times` is the sum of all members' times.
  void watch(const Step& step, const Solver& solver, double times) {
    if (plan_.options.consistency) {
      consistency_(step);
    }
    stopwatch_.lap();
    progress_.watch_step(solver.scheme_name(), step.time, solver.next_dt(), solver.step_ratio());
    report_(is_instant() ? 1 : times / (static_cast<double>(plan_.member_count()) * setup_.problem.t_end));
  }

  void add_member(cesaro::ReynoldsDefect<double, Dim>& reynolds, const Solver& solver, const View& field) {
    reynolds.add(field);
    for (auto& window : windows_) {
      window.add(field.density());
    }
    steps_ += solver.steps();
    limited_steps_ += solver.limited_steps();
  }

  void write_member(StudyFile<Dim>& file, Index member, const Solver& solver, const View& field,
                    const cesaro::Plane<>& mean_density) const {
    const std::string group = plan_.label(member);
    file.writer().attributes({{"steps", solver.steps()}, {"limited_steps", solver.limited_steps()}}, group);
    file.field(group, field);
    cesaro::Plane<> coarse(field.rows(), field.columns());
    cesaro::coarsen(setup_.grid, mean_density, coarse);
    file.plane(group + "/density_time_average", coarse);
  }

  void finish(StudyFile<Dim>& file, const cesaro::SelectionHistory<>& history, const std::vector<double>& errors) {
    file.writer().attributes(
        {{"steps", steps_}, {"limited_steps", limited_steps_}, {"solve_seconds", stopwatch_.seconds()}});
    file.windows(windows_);
    if (plan_.options.consistency) {
      file.consistency(consistency_);
    }
    file.finish(history, errors);
  }

  const StudyPlan<Dim>& plan_;
  const Setup<Dim>& setup_;
  std::string flux_;
  const Process& process_;
  const OutputFolder& folder_;
  Progress& progress_;
  std::function<void(double)> report_;
  std::vector<cesaro::YoungMeasure<double, Dim>> windows_;
  cesaro::Consistency<cesaro::Bump<double, Dim>, double, Dim> consistency_;
  Stopwatch stopwatch_;
  Index steps_ = 0;
  Index limited_steps_ = 0;
};

}  // namespace driver
