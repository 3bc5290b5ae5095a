#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <utility>

#include <cesaro/problems/random.hpp>
#include <cesaro/study/detail/jobs/concurrent_draws.hpp>
#include <cesaro/study/detail/jobs/work.hpp>

namespace cesaro::detail {

/// One run of one family: the study's own, numbered 0, or a repeat with noise, which keeps only its time averages.
template <int Dim>
struct FamilyTask {
  std::string name;
  Family<Dim> family;
  Index repeat = 0;

  [[nodiscard]] std::filesystem::path result() const {
    return std::filesystem::path{name} / (repeat == 0 ? "study.h5" : numbered_name("repeat", repeat) + ".h5");
  }

  [[nodiscard]] std::filesystem::path checkpoint() const {
    return std::filesystem::path{name} /
           (repeat == 0 ? "checkpoint.h5" : numbered_name("repeat", repeat) + ".checkpoint.h5");
  }

  [[nodiscard]] std::string label() const { return repeat == 0 ? name : message(name, ", repeat ", repeat); }

  [[nodiscard]] io::Attributes settings(const StudyPlan<Dim>& plan) const {
    io::Attributes settings = plan.settings_of(name, family);
    if (repeat > 0) {
      settings["repeat_noise"] = plan.settings.repeat_noise;
    }
    return settings;
  }
};

/// The task of a repeat. All its families and members get the same noise, and each draw its own.
template <int Dim>
FamilyTask<Dim> repeated(FamilyTask<Dim> task, Index repeat, const StudyPlan<Dim>& plan) {
  const auto noisy = [repeat, amplitude = plan.settings.repeat_noise](Problem<double, Dim> problem, Index draw) {
    return problems::with_noise(std::move(problem), amplitude, ~static_cast<std::uint64_t>(repeat), draw);
  };
  task.repeat = repeat;
  if (task.family.draws > 0) {
    task.family.problem_of = [noisy, clean = task.family.problem_of](Index draw) { return noisy(clean(draw), draw); };
    return task;
  }
  for (Member<Dim>& member : task.family.members) {
    member.problem = noisy(member.problem.value_or(plan.problem), 0);
  }
  return task;
}

/// Takes a task from its checkpoint, if there is one, to its file: batch after batch, or wave after wave of small
/// draws.
template <int Dim>
class FamilyRun {
 public:
  /// `report` is told which fraction of the task is done.
  FamilyRun(const StudyPlan<Dim>& plan, const FamilyTask<Dim>& task, OutputFolder& folder,
            std::function<void(double)> report)
      : plan_{plan},
        task_{task},
        folder_{folder},
        report_{std::move(report)},
        draws_in_turn_{plan.problems_of(task.family), task.family.draws, plan.grid, solvers_of(task.family),
                       plan.settings.control},
        analysis_{plan, task.family},
        diagnostics_{analysis_.grids} {}

  void operator()() {
    if (folder_.has(task_.checkpoint())) {
      checkpoint_with({}).restore();
      folder_.listener().note("Resuming " + task_.label() + " from its checkpoint");
    }
    io::Checkpoint checkpoint = checkpoint_with(folder_.checkpoint_options(task_.settings(plan_)));
    analysis_.stopwatch.start();
    const bool has_waves = plan_.has_small_draws(task_.family);
    while (!draws_in_turn_.is_done()) {
      if (has_waves && !draws_in_turn_.has_begun()) {
        run_wave(checkpoint);
      } else {
        run_one_batch(checkpoint);
      }
    }
    if (task_.repeat > 0) {
      write_repeat();
    } else {
      analysis_.finish(file());
    }
  }

  /// What release 1.0 saved last, and all that came after it.
  void checkpoint(Archive auto archive) {
    analysis_.checkpoint(archive);
    if (!lacks(archive, "batch")) {
      diagnostics_.checkpoint(archive.part("batch"));
      if (analysis_.draws) {
        diagnostics_.mean_density().checkpoint(archive.part("batch").part("mean_density"));
      }
    }
  }

 private:
  /// The order of the parts is the layout of the file.
  io::Checkpoint checkpoint_with(io::CheckpointOptions options) {
    const std::filesystem::path path = folder_ / task_.checkpoint();
    if (auto& draws = analysis_.draws) {
      return {path,           std::move(options),  draws_in_turn_,   draws->mean_density,
              draws->history, *analysis_.reynolds, draws->variances, *this};
    }
    return {path, std::move(options), draws_in_turn_, diagnostics_.mean_density(), analysis_.history, *this};
  }

  void run_one_batch(io::Checkpoint& checkpoint) {
    Ensemble<double, Dim>& batch = draws_in_turn_.current();
    const auto on_step = [&](const Step<double, Dim>& step) {
      diagnostics_.see(step, batch);
      measure_consistency(step);
      analysis_.stopwatch.lap();
      tell(batch[step.member].watch().raised(), batch, 1);
      checkpoint(step);
      analysis_.stopwatch.start();
    };
    diagnostics_.begin(batch);
    run_batch<Dim>(batch, plan_.settings.samples, on_step,
                   [&](const Sample<double, Dim>& sample) { analysis_.add_sample(sample, draws_in_turn_.sample()); });
    for (Index k = 0; k < batch.size() && plan_.problem.t_end == 0; ++k) {
      measure_consistency(MemberDiagnostics<Dim>::instant(batch[k], k));
    }
    const bool writes_members = task_.family.draws == 0 && task_.repeat == 0;
    analysis_.add_ends(diagnostics_.ends(batch), batch.sample(), diagnostics_.cautions(batch),
                       writes_members ? &file() : nullptr);
    draws_in_turn_.skip_to(draws_in_turn_.number() + 1);
    if (!draws_in_turn_.is_done()) {
      diagnostics_ = MemberDiagnostics<Dim>{analysis_.grids};
    }
  }

  void run_wave(io::Checkpoint& checkpoint) {
    ConcurrentDraws<Dim> wave{plan_, task_.family, draws_in_turn_.number()};
    const Index size = wave.end() - draws_in_turn_.number();
    const auto on_step = [&](const Ensemble<double, Dim>& batch) { tell({}, batch, size); };
    if (wave.run(plan_.problems_of(task_.family), folder_.options().stop, on_step)) {
      wave.show_to(analysis_);
      draws_in_turn_.skip_to(wave.end());
    }
    analysis_.stopwatch.lap();
    checkpoint(Step<double, Dim>{plan_.grid, plan_.problem.gas, {}, {}});
    analysis_.stopwatch.start();
  }

  void measure_consistency(Step<double, Dim> step) {
    if (plan_.settings.consistency && task_.repeat == 0) {
      step.member += draws_in_turn_.number() * std::ssize(task_.family.members);
      analysis_.consistency(step);
    }
  }

  /// `batches` are under way, and have come about as far as `batch`.
  void tell(const std::vector<std::string>& cautions, const Ensemble<double, Dim>& batch, Index batches) {
    folder_.keep();
    for (const std::string& caution : cautions) {
      folder_.listener().caution(caution);
    }
    const double of_each = fraction_done(batch, task_.family, plan_.settings.control);
    const double done = static_cast<double>(draws_in_turn_.number()) + static_cast<double>(batches) * of_each;
    report_(done / static_cast<double>(std::max(task_.family.draws, Index{1})));
  }

  FamilyFile<Dim>& file() { return file_ ? *file_ : file_.emplace(plan_, task_.name, task_.family, folder_); }

  void write_repeat() const {
    io::Writer writer{folder_ / task_.result(), plan_.grid.communicator()};
    writer.attributes(task_.settings(plan_));
    writer.attributes({{"cautions", joined(analysis_.cautions(), "\n")}});
    writer.array<double>("time_averages", as_list(analysis_.whole_history().time_average()));
    folder_.confirm();
    writer.commit();
  }

  const StudyPlan<Dim>& plan_;
  const FamilyTask<Dim>& task_;
  OutputFolder& folder_;
  std::function<void(double)> report_;
  DrawSequence<double, Dim> draws_in_turn_;
  FamilyAnalysis<Dim> analysis_;
  MemberDiagnostics<Dim> diagnostics_;
  std::optional<FamilyFile<Dim>> file_;
};

}  // namespace cesaro::detail
