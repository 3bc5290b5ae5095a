#include <iomanip>
#include <sstream>
#include <string>
#include <vector>

#include <cesaro/io/checkpoint.hpp>
#include <cesaro/io/solution.hpp>
#include <cesaro/solver/samples.hpp>

#include "commands.hpp"
#include "output_folder.hpp"
#include "progress.hpp"
#include "schemes.hpp"
#include "setup.hpp"
#include "stopwatch.hpp"

namespace driver {
namespace {

using cesaro::Index;
namespace io = cesaro::io;

std::string snapshot_name(Index number) {
  std::ostringstream name;
  name << "snapshot_" << std::setw(4) << std::setfill('0') << number << ".h5";
  return name.str();
}

template <int Dim>
class Run {
 public:
  Run(const Setup<Dim>& setup, const Options& options, const Process& process)
      : options_{options},
        process_{process},
        folder_{options, process},
        settings_{with_flux(setup.settings, options.fluxes[0], options)},
        solver_{setup.problem, setup.grid,
                cesaro::paper_scheme<double, Dim>(options.fluxes[0], static_cast<int>(options.orders[0])),
                setup.control},
        progress_{process.log(), options.quiet} {
    settings_["order"] = options.orders[0];
    settings_["snapshots"] = options.snapshots;
  }

  void operator()() {
    folder_.open();
    for (const std::string& name : {std::string{"solution.h5"}, std::string{"last_good.h5"}, snapshot_name(0)}) {
      if (folder_.has(name)) {
        process_.on_root([&] { io::Reader{folder_ / name}.require_settings(settings_); });
      }
    }
    // The XDMF file is the last to be written.
    if (folder_.has("solution.h5") && folder_.has("solution.xdmf")) {
      folder_.remove("checkpoint.h5");
      progress_.note("The run is already complete: " + (folder_ / "solution.h5").string());
      return;
    }

    io::Checkpoint checkpoint{folder_ / "checkpoint.h5", checkpoint_options(options_, settings_), solver_, stopwatch_};
    if (folder_.has("checkpoint.h5")) {
      checkpoint.restore();
      progress_.note("Resuming after step " + std::to_string(solver_.steps()));
    } else if (options_.resume) {
      progress_.note("There is no checkpoint, so the run starts from the beginning");
    }
    try {
      solve(checkpoint);
    } catch (const cesaro::SolverError& error) {
      write("last_good.h5");
      throw cesaro::SolverError(error.what() + (". The last good step is in " + (folder_ / "last_good.h5").string()));
    }
    write("solution.h5");
    for (const char* outdated : {"checkpoint.h5", "last_good.h5", "last_good.xdmf"}) {
      folder_.remove(outdated);
    }

    std::ostringstream summary;
    summary << solver_.scheme_name() << " reached time " << solver_.time() << " in " << solver_.steps() << " steps ("
            << solver_.limited_steps() << " limited) and " << std::fixed << std::setprecision(2) << stopwatch_.seconds()
            << " s: " << (folder_ / "solution.h5").string();
    progress_.note(summary.str());
  }

 private:
  void solve(io::Checkpoint& checkpoint) {
    const double t_end = solver_.problem().t_end;
    const auto after_step = [&](const cesaro::Step<double, Dim>& step) {
      stopwatch_.lap();
      progress_.watch_step(solver_.scheme_name(), step.time, solver_.next_dt(), solver_.step_ratio());
      progress_.update(solver_.scheme_name(), step.time / t_end);
      checkpoint(step);
      stopwatch_.start();
    };
    const auto advance_to = [&](double time) {
      stopwatch_.start();
      solver_.advance_to(time, after_step);
    };
    if (options_.snapshots == 0) {
      advance_to(t_end);
      return;
    }
    const cesaro::Samples samples{options_.snapshots};
    std::vector<io::XdmfFrame> frames;
    for (Index number = 0; number <= samples.last(t_end); ++number) {
      frames.push_back({snapshot_name(number), samples.time(number, t_end)});
      if (frames.back().time >= solver_.time()) {
        advance_to(frames.back().time);
        write(frames.back().file);
      }
    }
    io::write_xdmf(folder_ / "snapshots.xdmf", solver_.grid(), frames, cesaro::variable_names<Dim>());
  }

  void write(const std::string& name) const {
    io::Attributes attributes = settings_;
    attributes["solve_seconds"] = stopwatch_.seconds();
    io::write_solution(folder_ / name, solver_, attributes);
  }

  const Options& options_;
  const Process& process_;
  OutputFolder folder_;
  io::Attributes settings_;
  cesaro::Solver<cesaro::AnyScheme<double, Dim>, double, Dim> solver_;
  Stopwatch stopwatch_;
  Progress progress_;
};

}  // namespace

void run(const Options& options, const Process& process) {
  const auto run_setup = [&]<int Dim>(const Setup<Dim>& setup) { Run<Dim>{setup, options, process}(); };
  std::visit(run_setup, make_setup(options, process));
}

}  // namespace driver
