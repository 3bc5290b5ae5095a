#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/analysis/norms.hpp>
#include <cesaro/study/detail/jobs/family_run.hpp>
#include <cesaro/study/detail/jobs/work.hpp>
#include <cesaro/study/detail/tables/cauchy_table.hpp>
#include <cesaro/study/detail/tables/comparability.hpp>
#include <cesaro/study/detail/tables/margins.hpp>
#include <cesaro/study/detail/tables/statistics_tables.hpp>

namespace cesaro::detail {

/// The families one after another, and then their repeats. The tables are made from the files of those that are
/// finished, so they are the same whether or not the study was resumed.
template <int Dim>
class StudyJob {
 public:
  StudyJob(const StudyRequest<Dim>& request, const Job& job)
      : plan_{request}, folder_{job, JobKind::study, plan_.names(), plan_.grid.communicator()} {
    for (Index repeat = 0; repeat <= plan_.settings.repeats; ++repeat) {
      for (const auto& [name, family] : plan_.families) {
        const FamilyTask<Dim> task{name, family};
        tasks_.push_back(repeat == 0 ? task : repeated(task, repeat, plan_));
      }
    }
  }

  StudyResult operator()() {
    if (folder_.options().resume) {
      check_earlier_files();
    }
    folder_.open();
    folder_.listener().started();
    tell_of_windows();
    for (const FamilyTask<Dim>& task : tasks_) {
      total_work_ += folder_.has(task.result()) ? 0 : work_of(task.family, plan_.settings.control);
    }

    std::vector<std::string> failed;
    std::vector<std::string> causes;
    for (const FamilyTask<Dim>& task : tasks_) {
      try {
        if (std::count(failed.begin(), failed.end(), task.name) == 0) {
          solve(task);
        }
      } catch (const SolverError& error) {
        // The other families may well succeed, and their user may be hours away.
        failed.push_back(task.name);
        causes.emplace_back(error.what());
        if (&task != &tasks_.back()) {
          folder_.listener().warn(task.label() + " failed; going on with the other fluxes");
        }
      }
    }
    if (!result_.families.empty()) {
      for (const std::string& note : notes_) {
        folder_.listener().note(note);
      }
      folder_.listener().finished(result_);
    }
    if (!failed.empty()) {
      throw SolverError(joined(causes, "; "));
    }
    return result_;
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
        folder_.listener().note(
            message("Window ", k + 1, " held under 10 cells along an axis, so it grew to ", bounds));
      }
    }
  }

  /// What any other family in the folder must have, and must lack. Draws have a noise and a seed of their own.
  [[nodiscard]] io::Attributes settings_of_others() const {
    io::Attributes settings = plan_.shared_settings();
    settings.merge(io::Attributes{{"parameters", "unset"}, {"gravity", "unset"}});
    if (std::ranges::none_of(plan_.families, [](const auto& entry) { return entry.second.draws > 0; })) {
      settings.merge(io::Attributes{{"noise", "unset"}, {"seed", "unset"}});
    }
    return settings;
  }

  /// Of all families and at once, not hours later when their turn comes.
  void check_earlier_files() const {
    const auto check = [&](const FamilyTask<Dim>& task, const io::Attributes& settings) {
      folder_.require_settings(task.result(), settings);
      folder_.require_settings(task.checkpoint(), settings);
    };
    for (const FamilyTask<Dim>& task : tasks_) {
      check(task, whole_settings(task.settings(plan_)));
    }
    const std::vector<std::string> named = plan_.names();
    for (const std::string& name : folder_.families()) {
      if (std::count(named.begin(), named.end(), name) == 0) {
        for (const std::string& own : named) {
          require(lower_case(own) != lower_case(name), "the family '", own, "' differs only in letter case from '",
                  name, "' in the folder, which some file systems cannot tell apart");
        }
        const auto family = plan_.family_named ? plan_.family_named(name) : std::nullopt;
        check({name, std::vector<Member<Dim>>{}},
              family ? whole_settings(plan_.settings_of(name, *family)) : settings_of_others());
        if (plan_.settings.repeats > 0) {
          check({name, std::vector<Member<Dim>>{}, 1}, {{"repeat_noise", plan_.settings.repeat_noise}});
        }
      }
    }
  }

  void solve(const FamilyTask<Dim>& task) {
    if (folder_.has(task.result())) {
      folder_.listener().note(task.label() + " is already finished");
    } else {
      const double own = work_of(task.family, plan_.settings.control);
      const auto report = [this, label = task.label(), before = work_begun_, own](double fraction) {
        folder_.listener().progress(label, (before + fraction * own) / total_work_);
      };
      work_begun_ += own;
      FamilyRun<Dim>{plan_, task, folder_, report}();
    }
    folder_.remove(task.checkpoint());
    write_tables(finished_families());
  }

  /// Every one in the folder, with those of this study last, and in its order.
  [[nodiscard]] std::vector<StoredFamily> finished_families() const {
    std::vector<std::string> names = folder_.families();
    for (const std::string& named : plan_.names()) {
      std::erase(names, named);
      names.push_back(named);
    }
    std::vector<StoredFamily> families;
    for (const std::string& name : names) {
      if (folder_.has(std::filesystem::path{name} / "study.h5")) {
        plan_.grid.communicator().together([&] { families.emplace_back(folder_.path(), name, plan_.windows.size()); });
      }
    }
    return families;
  }

  [[nodiscard]] Plane<> mean_density(const StoredFamily& family) const {
    Plane<> values(plan_.grid.rows(), plan_.grid.columns());
    plan_.grid.communicator().together([&] {
      io::Reader{family.path}.plane(message("cesaro_", family.labels.size(), "/density"), plan_.grid, values);
    });
    return values;
  }

  [[nodiscard]] std::vector<io::CsvRow> distances(const std::vector<StoredFamily>& families) const {
    std::vector<io::CsvRow> rows;
    for (const StoredFamily& second : families) {
      for (const StoredFamily& first : std::span{families.data(), &second}) {
        rows.push_back({first.name, second.name, "l1_density",
                        l1_distance(plan_.grid, mean_density(first), mean_density(second))});
        for (std::size_t k = 0; k < plan_.windows.size(); ++k) {
          rows.push_back({first.name, second.name, message("wasserstein_window_", k + 1),
                          wasserstein_distance(first.window_values[k], second.window_values[k])});
        }
      }
    }
    return rows;
  }

  void write_tables(std::vector<StoredFamily> families) {
    const std::vector<io::CsvRow> cautions = add_comparison_cautions(families);
    std::vector<SelectionIntegrals<>> candidates;
    for (const StoredFamily& family : families) {
      candidates.push_back(family.time_averages);
      for (const std::string& caution : family.cautions) {
        folder_.listener().caution(caution);
      }
    }
    result_ = {{families.begin(), families.end()}, select_limit(candidates)};
    result_.margins = margins_of(families, result_.selection);
    notes_ = notes_on_selection(families, result_.selection);
    const std::vector<io::CsvRow> rows = distances(families);
    folder_.on_root([&] {
      io::write_csv(folder_ / "distances.csv", {"flux_a", "flux_b", "distance", "value"}, rows);
      for (const auto write :
           {write_consistency, write_convergence, write_dissipation, write_structure_functions, write_cauchy}) {
        write(folder_.path(), families);
      }
      write_if_any(folder_ / "cautions.csv", {"flux", "caution"}, cautions);
      write_repeats(folder_.path(), families, result_);
      write_criteria(folder_.path(), result_);
    });
  }

  StudyPlan<Dim> plan_;
  OutputFolder folder_;
  std::vector<FamilyTask<Dim>> tasks_;
  double total_work_ = 0;
  double work_begun_ = 0;
  StudyResult result_;
  std::vector<std::string> notes_;
};

template <int Dim>
StudyResult run_study(const StudyRequest<Dim>& request, const Job& job) {
  return StudyJob<Dim>{request, job}();
}

}  // namespace cesaro::detail
