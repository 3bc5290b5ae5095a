#include <string>
#include <vector>

#include <cesaro/analysis/norms.hpp>

#include "commands.hpp"
#include "flux_study.hpp"

namespace driver {
namespace {

namespace fs = std::filesystem;

/// The fluxes one after another. The tables are made from the files of those that are finished, so they are the same
/// whether or not the study was resumed.
template <int Dim>
class Study {
 public:
  Study(const Setup<Dim>& setup, const Options& options, const Process& process)
      : options_{options},
        process_{process},
        folder_{options, process},
        plan_{setup, options},
        progress_{process.log(), options.quiet} {}

  void operator()() {
    check_earlier_files();
    folder_.open();
    for (std::size_t k = 0; k < plan_.windows.size(); ++k) {
      if (plan_.window_grew[k]) {
        progress_.note(plan_.window_note(k));
      }
    }
    for (const std::string& flux : options_.fluxes) {
      total_cost_ += is_finished(flux) ? 0 : cost(flux);
    }

    std::string failures;
    for (const std::string& flux : options_.fluxes) {
      try {
        solve(flux);
      } catch (const cesaro::SolverError& error) {
        // The other fluxes may well succeed, and their user may be hours away.
        failures += (failures.empty() ? "" : "; ") + std::string{error.what()};
        if (flux != options_.fluxes.back()) {
          progress_.warn(flux + " failed; going on with the other fluxes");
        }
        continue;
      }
      folder_.remove(fs::path{flux} / "checkpoint.h5");
      write_all_tables();
    }
    if (!results_.empty()) {
      progress_.note("Results are in " + options_.out.string() + "; cesaro-plot draws them");
      print_criteria(process_.out(), results_, options_.samples);
    }
    if (!failures.empty()) {
      throw cesaro::SolverError(failures);
    }
  }

 private:
  [[nodiscard]] bool is_finished(const std::string& flux) const { return folder_.has(fs::path{flux} / "study.h5"); }

  [[nodiscard]] double cost(const std::string& flux) const { return options_.dt ? 1 : 1 / cfl_of(flux, options_); }

  /// Of all fluxes and at once, not hours later when their turn comes.
  void check_earlier_files() const {
    for (const std::string& flux : cesaro::paper_fluxes()) {
      for (const char* name : {"study.h5", "checkpoint.h5"}) {
        if (options_.resume && folder_.has(fs::path{flux} / name)) {
          process_.on_root([&] { cesaro::io::Reader{folder_ / flux / name}.require_settings(plan_.settings(flux)); });
        }
      }
    }
  }

  void solve(const std::string& flux) {
    if (is_finished(flux)) {
      progress_.note(flux + " is already finished");
      return;
    }
    const auto report = [this, flux, before = cost_begun_, own = cost(flux)](double fraction) {
      progress_.update(flux, (before + fraction * own) / total_cost_);
    };
    cost_begun_ += cost(flux);
    FluxStudy<Dim> study{plan_, flux, process_, folder_, progress_, report};
    if (options_.draws == 0) {
      study.run_ensemble();
    } else if constexpr (Dim == 2) {
      study.run_draws();
    }
  }

  [[nodiscard]] cesaro::Plane<> mean_density(const std::string& flux) const {
    const auto& grid = plan_.setup.grid;
    cesaro::Plane<> density(grid.rows(), grid.columns());
    process_.ranks()->together([&] {
      const cesaro::io::Reader file{folder_ / flux / "study.h5"};
      file.plane("cesaro_" + std::to_string(plan_.member_count()) + "/density", grid, density);
    });
    return density;
  }

  void add_result(const std::string& flux) {
    FluxResult result;
    process_.ranks()->together(
        [&] { result = read_result(options_.out, flux, plan_.windows.size(), options_.consistency); });
    for (const FluxResult& other : results_) {
      const double l1 = cesaro::l1_distance(plan_.setup.grid, mean_density(other.flux), mean_density(flux));
      distances_.push_back({other.flux, flux, "l1_density", l1});
      for (std::size_t k = 0; k < plan_.windows.size(); ++k) {
        distances_.push_back({other.flux, flux, "wasserstein_window_" + std::to_string(k + 1),
                              cesaro::wasserstein_distance(other.window_values[k], result.window_values[k])});
      }
    }
    results_.push_back(result);
  }

  /// Of every finished flux in the folder, with those that this command names last, and in its order.
  void write_all_tables() {
    results_.clear();
    distances_.clear();
    std::vector<std::string> fluxes = cesaro::paper_fluxes();
    for (const std::string& named : options_.fluxes) {
      std::erase(fluxes, named);
      fluxes.push_back(named);
    }
    for (const std::string& flux : fluxes) {
      if (is_finished(flux)) {
        add_result(flux);
      }
    }
    std::vector<std::string> members;
    for (cesaro::Index member = 0; member < plan_.member_count(); ++member) {
      members.push_back(plan_.label(member));
    }
    process_.on_root([&] { write_tables(options_.out, results_, distances_, members); });
  }

  const Options& options_;
  const Process& process_;
  OutputFolder folder_;
  StudyPlan<Dim> plan_;
  Progress progress_;
  double total_cost_ = 0;
  double cost_begun_ = 0;
  std::vector<FluxResult> results_;
  std::vector<Distance> distances_;
};

}  // namespace

void study(const Options& options, const Process& process) {
  const auto study_setup = [&]<int Dim>(const Setup<Dim>& setup) { Study<Dim>{setup, options, process}(); };
  std::visit(study_setup, make_setup(options, process));
}

}  // namespace driver
