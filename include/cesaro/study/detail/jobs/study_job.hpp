#pragma once

#include <algorithm>
#include <bit>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/study/detail/jobs/family_run.hpp>
#include <cesaro/study/detail/jobs/family_settings.hpp>
#include <cesaro/study/detail/jobs/plan_checks.hpp>
#include <cesaro/study/detail/jobs/study_tables.hpp>

namespace cesaro::detail {

/// The families one after another, and then their repeats.
template <int Dim>
class StudyJob {
 public:
  StudyJob(const StudyRequest<Dim>& request, const Job& job)
      : plan_{checked_plan(request)}, shell_{job, StudyTables<Dim>::use_of(plan_), plan_.grid.communicator()} {
    for (const auto& [name, family] : plan_.families) {
      tasks_.push_back({name, family, family_settings(plan_, name, family)});
    }
    for (Index repeat = 1; repeat <= plan_.settings.repeats; ++repeat) {
      for (std::size_t k = 0; k < plan_.families.size(); ++k) {
        tasks_.push_back(repeated(tasks_[k], repeat, plan_));
      }
    }
  }

  StudyResult operator()() {
    check_earlier_files();
    shell_.open();
    shell_.listener().started();
    tell_of_windows();
    for (const FamilyTask<Dim>& task : tasks_) {
      total_work_ += shell_.folder.has(task.result()) ? 0 : work_of(task.family, plan_.settings.control);
    }
    shell_.folder.write(unfinished_marker, [] { return unfinished_marker_text; });
    std::vector<std::string> failures;
    try {
      failures = solve_all();
    } catch (const io::Interrupted&) {
      bring_tables_up_to_date();
      throw;
    }
    bring_tables_up_to_date();
    if (failures.empty()) {
      shell_.folder.remove(unfinished_marker);
    }
    shell_.folder.close();
    tables_.announce();
    if (!failures.empty()) {
      throw SolverError(joined(failures, "; "));
    }
    return tables_.result();
  }

 private:
  void tell_of_windows() const {
    for (std::size_t k = 0; k < plan_.windows.size(); ++k) {
      const Box<double, Dim>& box = plan_.windows[k].window();
      std::string bounds;
      for (int axis = 0; axis < Dim; ++axis) {
        bounds += message(axis == 0 ? "[" : " x [", box.lower[axis], ", ", box.upper[axis], ']');
      }
      if (plan_.window_grew[k]) {
        shell_.listener().note(message("Window ", k + 1, " held under 10 cells along an axis, so it grew to ", bounds));
      }
    }
  }

  /// Checks the files of all families at once, and not hours later when their turn comes.
  void check_earlier_files() const {
    for (const std::string& name : staying_families(shell_)) {
      check_end_time(name);
      if (std::none_of(tasks_.begin(), tasks_.end(), [&](const FamilyTask<Dim>& task) { return task.name == name; })) {
        check_other_family(name);
      }
    }
    for (const FamilyTask<Dim>& task : tasks_) {
      if (shell_.resumes()) {
        shell_.require_settings(task.result(), task.settings);
        shell_.require_settings(task.checkpoint(), task.settings);
      }
    }
  }

  /// The attribute of a family in the folder, as text.
  [[nodiscard]] std::string stored(const std::string& family, const std::string& attribute) const {
    const std::string name = family + (shell_.folder.has(family + "/study.h5") ? "/study.h5" : "/checkpoint.h5");
    std::string text;
    plan_.grid.communicator().together([&] { text = text_attribute(io::Reader{shell_.folder / name}, attribute); });
    return text;
  }

  void check_end_time(const std::string& family) const {
    const std::string earlier = stored(family, "t_end");
    require(earlier == exact_text(plan_.problem.t_end) || stored(family, "problem") != plan_.problem.name,
            (shell_.folder / family).string(), " was made with other settings: t_end is '", earlier,
            "' there. A study cannot go on to another end time, since its sample times would move: start it anew");
  }

  /// A family that is in the folder but not in this request stays in the tables, so it must be of the same flow.
  void check_other_family(const std::string& name) const {
    for (const std::string& own : plan_.names()) {
      require_other_letters(own, name);
    }
    if (!stored(name, "imported").empty()) {
      shell_.require_settings(name + "/study.h5", study_settings(plan_), applies_to_imports);
      return;
    }
    const std::optional<Family<Dim>> family = plan_.family_named ? plan_.family_named(name) : std::nullopt;
    const bool has_draws =
        !stored(name, "draws").empty() ||
        std::any_of(tasks_.begin(), tasks_.end(), [](const FamilyTask<Dim>& task) { return task.family.draws > 0; });
    const auto counts = [&](const Setting& setting) {
      return family || (setting.scope != Scope::own && (setting.scope != Scope::random || !has_draws));
    };
    const SettingsRecord settings = family ? family_settings(plan_, name, *family) : study_settings(plan_);
    shell_.require_settings(name + "/study.h5", settings, counts);
    shell_.require_settings(name + "/checkpoint.h5", settings, counts);
    for (const std::string& repeat : {name + "/repeat_0001.h5", name + "/repeat_0001.checkpoint.h5"}) {
      if (plan_.settings.repeats > 0 && shell_.folder.has(repeat)) {
        shell_.folder.on_root([&] {
          io::Reader{shell_.folder / repeat}.require_settings({{"repeat_noise", plan_.settings.repeat_noise}});
        });
      }
    }
  }

  /// Returns why families failed. The others may well succeed, and their user may be hours away.
  std::vector<std::string> solve_all() {
    std::vector<std::string> failed;
    std::vector<std::string> causes;
    for (const FamilyTask<Dim>& task : tasks_) {
      try {
        if (std::count(failed.begin(), failed.end(), task.name) == 0) {
          solve(task);
        }
      } catch (const SolverError& error) {
        failed.push_back(task.name);
        causes.emplace_back(error.what());
        if (&task != &tasks_.back()) {
          shell_.listener().warn(task.label() + " failed; going on with the other fluxes");
        }
      }
    }
    return causes;
  }

  void solve(const FamilyTask<Dim>& task) {
    if (shell_.folder.has(task.result())) {
      shell_.listener().note(task.label() + " is already finished");
      shell_.folder.remove(task.checkpoint());
      return;
    }
    const double own = work_of(task.family, plan_.settings.control);
    const auto job_fraction = [this, before = work_begun_, own](double fraction) {
      return (before + fraction * own) / total_work_;
    };
    work_begun_ += own;
    FamilyRun<Dim>{plan_, task, shell_, job_fraction}();
    shell_.folder.remove(task.checkpoint());
    are_tables_current_ = false;
    // The tables read all repeats, so to make them after each would take a time that grows as the square of their
    // number.
    if (task.repeat == 0 || std::has_single_bit(static_cast<std::size_t>(task.repeat))) {
      bring_tables_up_to_date();
    }
    if (&task != &tasks_.back() && shell_.is_asked_to_stop()) {
      throw io::Interrupted("stopped on request, after " + task.label());
    }
  }

  void bring_tables_up_to_date() {
    if (!std::exchange(are_tables_current_, true)) {
      tables_.write();
    }
  }

  StudyPlan<Dim> plan_;
  JobShell shell_;
  std::vector<FamilyTask<Dim>> tasks_;
  double total_work_ = 0;
  double work_begun_ = 0;
  StudyTables<Dim> tables_{plan_, shell_};
  bool are_tables_current_ = false;
};

template <int Dim>
StudyResult run_study(const StudyRequest<Dim>& request, const Job& job) {
  return StudyJob<Dim>{request, job}();
}

}  // namespace cesaro::detail
