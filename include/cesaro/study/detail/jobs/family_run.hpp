#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>

#include <cesaro/problems/random.hpp>
#include <cesaro/study/detail/jobs/concurrent_draws.hpp>
#include <cesaro/study/detail/jobs/job_shell.hpp>
#include <cesaro/study/detail/jobs/work.hpp>

namespace cesaro::detail {

/// One run of one family: the study's own, numbered 0, or a repeat with noise, which keeps only its time averages.
template <int Dim>
struct FamilyTask {
  std::string name;
  Family<Dim> family;
  SettingsRecord settings;
  Index repeat = 0;

  [[nodiscard]] std::string result() const {
    return name + '/' + (repeat == 0 ? "study.h5" : numbered_name("repeat", repeat) + ".h5");
  }

  [[nodiscard]] std::string checkpoint() const {
    return name + '/' + (repeat == 0 ? "checkpoint.h5" : numbered_name("repeat", repeat) + ".checkpoint.h5");
  }

  [[nodiscard]] std::string label() const { return repeat == 0 ? name : message(name, ", repeat ", repeat); }
};

/// The task of a repeat. All its families and members get the same noise, and each draw its own.
template <int Dim>
FamilyTask<Dim> repeated(FamilyTask<Dim> task, Index repeat, const StudyPlan<Dim>& plan) {
  const auto noisy = [repeat, amplitude = plan.settings.repeat_noise](Problem<double, Dim> problem, Index draw) {
    return problems::with_noise(std::move(problem), amplitude, ~static_cast<std::uint64_t>(repeat), draw);
  };
  task.repeat = repeat;
  task.settings.add({"repeat_noise", plan.settings.repeat_noise});
  if (task.family.draws > 0) {
    task.family.problem_of = [noisy, clean = task.family.problem_of](Index draw) { return noisy(clean(draw), draw); };
    return task;
  }
  for (Member<Dim>& member : task.family.members) {
    member.problem = noisy(member.problem.value_or(plan.problem), 0);
  }
  return task;
}

/// Takes a task from its checkpoint, if there is one, to its file. Small draws run several at a time.
template <int Dim>
class FamilyRun {
 public:
  /// `job_fraction` turns the fraction of this task that is done into that of the whole job.
  FamilyRun(const StudyPlan<Dim>& plan, const FamilyTask<Dim>& task, JobShell& shell,
            std::function<double(double)> job_fraction)
      : plan_{plan},
        task_{task},
        shell_{shell},
        job_fraction_{std::move(job_fraction)},
        batches_{plan.problems_of(task.family), task.family.draws, plan.grid, solvers_of(task.family),
                 plan.settings.control},
        subject_{plan, task.family, member_grids()},
        measurements_{subject_},
        diagnostics_{subject_.grids, plan.problem.isentropic} {}

  void operator()() {
    const Index parts = subject_.has_draws() ? 5 : 3;
    const auto visit = [&](const CheckpointArchive& root) { checkpoint({root, parts}); };
    if (shell_.folder.has(task_.checkpoint())) {
      shell_.restore(task_.checkpoint(), parts, visit);
      shell_.listener().note("Resuming " + task_.label() + " from its checkpoint");
    }
    Checkpointer checkpointer = shell_.checkpointer(task_.checkpoint(), task_.settings, parts, visit);
    stopwatch_.start();
    const bool has_small_draws = plan_.has_small_draws(task_.family);
    while (!batches_.is_done()) {
      if (has_small_draws && !batches_.has_begun()) {
        run_concurrent_draws();
      } else {
        run_one_batch(checkpointer);
      }
      if (!batches_.is_done()) {
        JobShell::pause(stopwatch_, checkpointer);
      }
    }
    stopwatch_.lap();
    if (task_.repeat > 0) {
      write_repeat();
    } else {
      measurements_.write(file());
      file().writer().attributes({{"solve_seconds", stopwatch_.seconds()}});
      file().commit();
    }
  }

 private:
  [[nodiscard]] std::vector<Grid<double, Dim>> member_grids() const {
    std::vector<Grid<double, Dim>> grids;
    for (const Member<Dim>& member : task_.family.members) {
      grids.push_back(plan_.grid.refined(member.refinement));
    }
    return grids;
  }

  void checkpoint(const FamilyArchive& archive) {
    batches_.checkpoint(archive.root.part("run"));
    measurements_.checkpoint(archive);
    CheckpointArchive common = archive.common();
    stopwatch_.checkpoint(common.part("stopwatch"));
    // Release 1.0 saved no more of the batch under way than the time averages of a family without draws.
    const bool has_batch = !lacks(common, "batch");
    if (has_batch) {
      diagnostics_.checkpoint(common.part("batch"));
    }
    if (!subject_.has_draws()) {
      diagnostics_.mean_density().checkpoint(archive.numbered(1));
    } else if (has_batch) {
      diagnostics_.mean_density().checkpoint(common.part("batch").part("mean_density"));
    }
  }

  void run_one_batch(Checkpointer& checkpointer) {
    Ensemble<double, Dim>& batch = batches_.current();
    const auto on_step = [&](const Step<double, Dim>& step) {
      diagnostics_.see(step, batch);
      measure_step(step);
      tell(batch[step.member].watch().raised(), batch, 1);
      JobShell::pause(stopwatch_, checkpointer);
    };
    diagnostics_.begin(batch);
    run_batch<Dim>(batch, plan_.settings.samples, on_step,
                   [&](const Sample<double, Dim>& sample) { measurements_.add_sample(sample, batches_.sample()); });
    for (Index k = 0; k < batch.size() && plan_.problem.t_end == 0; ++k) {
      measure_step(MemberDiagnostics<Dim>::instant(batch[k], k));
    }
    stopwatch_.lap();
    const bool writes_members = !subject_.has_draws() && task_.repeat == 0;
    measurements_.add_end(
        {diagnostics_.ends(batch), batch.sample(), diagnostics_.cautions(batch), writes_members ? &file() : nullptr});
    stopwatch_.start();
    batches_.skip_to(batches_.number() + 1);
    if (!batches_.is_done()) {
      diagnostics_ = MemberDiagnostics<Dim>{subject_.grids, plan_.problem.isentropic};
    }
  }

  void run_concurrent_draws() {
    ConcurrentDraws<Dim> draws{plan_, task_.family, batches_.number()};
    const Index count = draws.end() - batches_.number();
    if (draws.run(plan_.problems_of(task_.family), shell_.stop(), [&](const auto& batch) { tell({}, batch, count); })) {
      draws.show_to(measurements_, subject_.grids);
      batches_.skip_to(draws.end());
    }
  }

  /// A repeat keeps nothing that is measured step by step.
  void measure_step(Step<double, Dim> step) {
    if (task_.repeat == 0) {
      step.member += batches_.number() * std::ssize(task_.family.members);
      measurements_.add_step(step);
    }
  }

  /// `count` batches are under way, and have come about as far as `batch`.
  void tell(const std::vector<std::string>& cautions, const Ensemble<double, Dim>& batch, Index count) {
    const double batch_fraction = fraction_done(batch, task_.family, plan_.settings.control);
    const double done = static_cast<double>(batches_.number()) + static_cast<double>(count) * batch_fraction;
    shell_.tell(cautions, label_, job_fraction_(done / static_cast<double>(std::max(task_.family.draws, Index{1}))));
  }

  FamilyFile<Dim>& file() {
    return file_ ? *file_
                 : file_.emplace(plan_, task_.name, task_.family, shell_.folder, shell_.attributes(task_.settings));
  }

  void write_repeat() {
    io::Writer writer{shell_.folder / task_.result(), plan_.grid.communicator()};
    writer.attributes(shell_.attributes(task_.settings));
    writer.attributes({{"cautions", measurements_.template get<Effort>().cautions()}});
    writer.attributes(measurements_.template get<RoughShare>().attributes());
    writer.array<double>("time_averages", measurements_.template get<SelectionCriteria>().time_averages());
    shell_.folder.claim(task_.result());
    writer.commit();
  }

  const StudyPlan<Dim>& plan_;
  const FamilyTask<Dim>& task_;
  std::string label_ = task_.label();
  JobShell& shell_;
  std::function<double(double)> job_fraction_;
  DrawSequence<double, Dim> batches_;
  Subject<Dim> subject_;
  Measurements<Dim> measurements_;
  MemberDiagnostics<Dim> diagnostics_;
  Stopwatch stopwatch_;
  std::optional<FamilyFile<Dim>> file_;
};

}  // namespace cesaro::detail
