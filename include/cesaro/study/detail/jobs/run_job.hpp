#pragma once

// One solver, with its snapshots, history and checkpoints.

#include <algorithm>
#include <filesystem>
#include <iomanip>
#include <string>
#include <vector>

#include <cesaro/io/solution.hpp>
#include <cesaro/solver/samples.hpp>
#include <cesaro/study/detail/folder/output_folder.hpp>
#include <cesaro/study/detail/jobs/solution_archive.hpp>
#include <cesaro/study/detail/jobs/stopwatch.hpp>
#include <cesaro/study/detail/measure/entropy_budget.hpp>
#include <cesaro/study/detail/measure/run_history.hpp>
#include <cesaro/study/settings.hpp>

namespace cesaro::detail {

/// With `resume`, it goes on from a checkpoint or a solution, also to a later end time than theirs.
template <int Dim>
class RunJob {
 public:
  RunJob(const RunRequest<Dim>& request, const Job& job)
      : request_{request},
        folder_{job, JobKind::run, {}, request.grid.communicator()},
        solver_{request.problem, request.grid, request.scheme, request.control},
        settings_{request.settings} {
    settings_.merge(io::describe(request.problem, request.grid));
    settings_.merge(step_settings(request.control, request.scheme.cfl()));
    settings_["guards"] = request.control.guards == Guards::on ? "on" : "off";
    settings_["snapshots"] = request.snapshots;
    if (request.samples > 0) {
      settings_["samples"] = request.samples;
    }
  }

  void operator()() {
    folder_.open();
    check_earlier_files();
    // The XDMF file is the last to be written.
    if (folder_.has("solution.xdmf") && stored("t_end", {"solution.h5"}) == std::vector{t_end()}) {
      folder_.remove("checkpoint.h5");
      listener().note("The run is already complete: " + (folder_ / "solution.h5").string());
      return;
    }
    io::Checkpoint checkpoint{folder_ / "checkpoint.h5", folder_.checkpoint_options(settings_), solver_, *this};
    restore(checkpoint);
    listener().started();
    try {
      solve(checkpoint);
    } catch (const SolverError& error) {
      history_.add(solver_);
      write_lists();
      write("last_good.h5");
      throw SolverError(error.what() + (". The last good step is in " + (folder_ / "last_good.h5").string()));
    } catch (const io::Interrupted&) {
      write_lists();
      throw;
    }
    write_lists();
    write("solution.h5");
    for (const char* outdated : {"checkpoint.h5", "last_good.h5", "last_good.xdmf"}) {
      folder_.remove(outdated);
    }
    listener().note(message(solver_.scheme_name(), " reached time ", solver_.time(), " in ", solver_.steps(),
                            " steps (", solver_.limited_steps(), " limited) and ", std::fixed, std::setprecision(2),
                            stopwatch_.seconds(), " s: ", (folder_ / "solution.h5").string()));
  }

  void checkpoint(Archive auto archive) {
    stopwatch_.checkpoint(archive);
    if (!lacks(archive, "history")) {
      archive.values("history", history_.numbers);
      checkpoint_lines(archive, "earlier_cautions", earlier_cautions_);
      budget_.checkpoint(archive.part("budget"));
    }
  }

 private:
  [[nodiscard]] Listener& listener() const { return folder_.listener(); }
  [[nodiscard]] double t_end() const { return request_.problem.t_end; }

  /// An attribute of each of those files that is there.
  [[nodiscard]] std::vector<double> stored(const std::string& name, const std::vector<std::string>& patterns) const {
    return folder_.from_root<double>([&] {
      std::vector<double> found;
      for (const std::filesystem::path& path : files_matching(folder_.path(), patterns)) {
        found.push_back(number_attribute<double>(io::Reader{path}, path, name));
      }
      return found;
    });
  }

  /// Files of an earlier end time may have other numbers of snapshots and samples too.
  void check_earlier_files() const {
    for (const std::string name : {"solution.h5", "checkpoint.h5", "last_good.h5", "snapshot_0000.h5"}) {
      io::Attributes settings = whole_settings(settings_);
      settings.try_emplace("samples", "unset");
      for (const double earlier_end : stored("t_end", {name})) {
        require(earlier_end <= t_end(), (folder_ / name).string(), " was made with other settings: t_end is '",
                exact_text(earlier_end), "' there, and a run can only go on to a later one");
        for (const char* free : {"t_end", "snapshots", "samples"}) {
          settings.erase(earlier_end < t_end() ? free : "");
        }
        folder_.require_settings(name, settings);
      }
    }
  }

  void restore(io::Checkpoint& checkpoint) {
    const std::vector<double> solved = stored("time", {"solution.h5"});
    const bool has_checkpoint = folder_.has("checkpoint.h5");
    if (has_checkpoint) {
      io::Checkpoint{folder_ / "checkpoint.h5", {}, solver_, *this}.restore();
    }
    // A kill may have left a checkpoint beside the solution that came after it.
    if (!solved.empty() && solved[0] < t_end()) {
      if (!has_checkpoint || solver_.time() < solved[0]) {
        restore_solution();
      }
      checkpoint.save();
      keep_solution();
    }
    if (has_checkpoint || solver_.steps() > 0) {
      listener().note(message("Resuming after step ", solver_.steps()));
    } else if (folder_.options().resume) {
      listener().note("There is no checkpoint, so the run starts from the beginning");
    }
    const std::vector<double> times = stored("time", numbered_patterns("snapshot", {".h5"}));
    for (const double time : times) {
      frames_.push_back({numbered_name("snapshot", std::ssize(frames_)) + ".h5", time});
    }
    require(frames_.empty() || folder_.has(frames_.back().file), "a snapshot is missing from ", folder_.path().string(),
            ", so their numbers cannot go on: put it back, or move the others away too");
  }

  void restore_solution() {
    std::optional<io::Reader> file;
    const Communicator& ranks = request_.grid.communicator();
    ranks.together([&] { file.emplace(folder_ / "solution.h5"); });
    const SolutionArchive archive{*file, ranks};
    solver_.checkpoint(archive);
    stopwatch_.checkpoint(archive);
    budget_.checkpoint(archive);
    earlier_cautions_ = parts_of_text(text_attribute(*file, "cautions"), '\n');
    const io::Attribute history = file->attribute("history_rows").value_or("");
    if (const auto* rows = std::get_if<std::vector<double>>(&history)) {
      history_.numbers = *rows;
    }
  }

  /// Under the next free number, as `solution_0001.h5`.
  void keep_solution() const {
    Index number = 1;
    while (folder_.has(numbered_name("solution", number) + ".h5")) {
      ++number;
    }
    const std::string name = numbered_name("solution", number);
    io::write_xdmf(folder_ / (name + ".xdmf"), request_.grid, {{name + ".h5", stored("time", {"solution.h5"})[0]}},
                   variable_names<Dim>());
    folder_.on_root([&] { std::filesystem::rename(folder_ / "solution.h5", folder_ / (name + ".h5")); });
    folder_.remove("solution.xdmf");
  }

  void solve(io::Checkpoint& checkpoint) {
    budget_.begin(solver_);
    if (history_.numbers.empty()) {
      history_.add(solver_);
    }
    // Snapshots that are there keep their times. Those after a checkpoint are passed again, and new ones follow them.
    const Samples snapshots{std::max(request_.snapshots, Index{1})};
    for (Index number = 0; request_.snapshots > 0 && number <= snapshots.last(t_end()); ++number) {
      const double time = snapshots.time(number, t_end());
      if (time >= solver_.time() && (frames_.empty() || time > frames_.back().time + 1e-12 * t_end())) {
        frames_.push_back({numbered_name("snapshot", std::ssize(frames_)) + ".h5", time});
      }
    }
    for (const io::XdmfFrame& frame : frames_) {
      if (frame.time >= solver_.time()) {
        advance_to(frame.time, checkpoint);
        write_snapshot(frame);
      }
    }
    advance_to(t_end(), checkpoint);
    history_.add(solver_);
  }

  void write_snapshot(const io::XdmfFrame& frame) {
    if (!folder_.has(std::filesystem::path{frame.file}.replace_extension(".xdmf"))) {
      write(frame.file);
    }
    // The lists grow with the snapshots, so a long series brings them up to date less often.
    const Index number = &frame - frames_.data();
    if (number % (1 + number / 100) == 0) {
      write_lists();
    }
  }

  /// Without `samples`, the history takes the end of the first step past each hundredth of the time.
  void advance_to(double target, io::Checkpoint& checkpoint) {
    const Samples samples{request_.samples > 0 ? request_.samples : 100};
    const auto next_sample = [&] {
      auto number =
          static_cast<Index>(std::max(history_.last_time(), 0.0) / t_end() * static_cast<double>(samples.intervals()));
      while (samples.time(number, t_end()) <= history_.last_time()) {
        ++number;
      }
      return samples.time(number, t_end());
    };
    const auto after_step = [&](const Step<double, Dim>& step) {
      stopwatch_.lap();
      budget_.see(solver_);
      if (step.time >= next_sample()) {
        history_.add(solver_);
      }
      folder_.keep();
      for (const std::string& caution : solver_.watch().raised()) {
        listener().caution(caution);
      }
      listener().progress(solver_.scheme_name(), step.time / t_end());
      checkpoint(step);
    };
    while (solver_.time() < target) {
      stopwatch_.start();
      solver_.step_towards(request_.samples > 0 ? std::min(target, next_sample()) : target, after_step);
    }
  }

  void write_lists() const {
    folder_.on_root([&] { history_.write(folder_ / "history.csv"); });
    std::vector<io::XdmfFrame> written = frames_;
    std::erase_if(written, [&](const io::XdmfFrame& frame) { return frame.time > solver_.time(); });
    while (!written.empty() && !folder_.has(written.back().file)) {
      written.pop_back();
    }
    if (!written.empty()) {
      io::write_xdmf(folder_ / "snapshots.xdmf", request_.grid, written, variable_names<Dim>());
    }
  }

  void write(const std::string& name) const {
    std::vector<std::string> cautions = earlier_cautions_;
    add_cautions(cautions, solver_.cautions());
    if (name == "solution.h5") {
      add_cautions(cautions, budget_.cautions(solver_));
    }
    for (const std::string& caution : name.starts_with("snapshot") ? solver_.watch().raised() : cautions) {
      listener().caution(caution);
    }
    io::Attributes attributes = settings_;
    attributes["solve_seconds"] = stopwatch_.seconds();
    attributes["cautions"] = joined(cautions, "\n");
    if (name == "solution.h5") {
      attributes["history_rows"] = history_.numbers;
      attributes.merge(budget_.attributes());
    }
    folder_.confirm();
    io::write_solution(folder_ / name, solver_, attributes);
  }

  const RunRequest<Dim>& request_;
  OutputFolder folder_;
  Solver<AnyScheme<double, Dim>, double, Dim> solver_;
  io::Attributes settings_;
  Stopwatch stopwatch_;
  RunHistory history_;
  EntropyBudget budget_;
  std::vector<io::XdmfFrame> frames_;
  std::vector<std::string> earlier_cautions_;  // of the solution that the run went on from
};

template <int Dim>
void run_alone(const RunRequest<Dim>& request, const Job& job) {
  RunJob<Dim>{request, job}();
}

}  // namespace cesaro::detail
