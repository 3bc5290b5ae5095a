#include "output_folder.hpp"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <string>
#include <system_error>

#include <fcntl.h>
#include <fnmatch.h>
#include <sys/file.h>
#include <unistd.h>

#include "require.hpp"
#include "schemes.hpp"

namespace driver {
namespace {

namespace fs = std::filesystem;

void find_files(const fs::path& folder, const std::vector<std::string>& patterns, const char* suffix,
                std::vector<fs::path>& found) {
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator{folder, absent}) {
    const auto matches = [&](const std::string& pattern) {
      return fnmatch((pattern + suffix).c_str(), entry.path().filename().c_str(), 0) == 0;
    };
    if (std::any_of(patterns.begin(), patterns.end(), matches)) {
      found.push_back(entry.path());
    }
  }
}

/// What `command` writes. The results of `none` are those of cesaro-plot.
std::vector<fs::path> results_in(const fs::path& folder, Command command, const char* suffix = "") {
  std::vector<fs::path> found;
  if (command == Command::run) {
    find_files(folder,
               {"solution.h5", "solution.xdmf", "last_good.h5", "last_good.xdmf", "checkpoint.h5", "snapshots.xdmf"},
               suffix, found);
    std::string snapshot = "snapshot_[0-9][0-9][0-9]";
    for (int digits = 4; digits <= 7; ++digits) {
      snapshot += "[0-9]";
      find_files(folder, {snapshot + ".h5", snapshot + ".xdmf"}, suffix, found);
    }
  } else if (command == Command::study) {
    find_files(folder,
               {"criteria.csv", "selection.csv", "convergence.csv", "fits.csv", "distances.csv", "consistency.csv"},
               suffix, found);
    for (const std::string& flux : cesaro::paper_fluxes()) {
      find_files(folder / flux, {"study.h5", "study.xdmf", "history.csv", "checkpoint.h5"}, suffix, found);
    }
  } else {
    find_files(folder, {"report.html", "report_snapshots.gif"}, suffix, found);
    for (const std::string figure : {"solution", "histories", "density", "cesaro", "variance", "time_average",
                                     "cesaro_time_average", "energy_defect", "pdfs", "convergence", "consistency"}) {
      find_files(folder, {"report_" + figure + ".png"}, suffix, found);
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

void remove_files(const std::vector<fs::path>& paths) {
  for (const fs::path& path : paths) {
    if (!fs::is_directory(path)) {
      fs::remove(path);
    }
  }
}

void make_writable(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  require(!error, "cannot make the output folder ", folder.string(), ": ", error.message());
  const fs::path probe = folder / ".cesaro-probe";
  std::ofstream stream{probe};
  stream << "probe";
  stream.close();
  const std::string cause = std::generic_category().message(errno);
  fs::remove(probe, error);
  require(static_cast<bool>(stream), "cannot write in the output folder ", folder.string(), ": ", cause);
}

void refuse_earlier_results(const Options& options) {
  for (const Command command : {Command::run, Command::study}) {
    const std::vector<fs::path> earlier = results_in(options.out, command);
    const bool is_resumable = command == options.command;
    for (const fs::path& path : earlier) {
      require(options.overwrite || (options.resume && is_resumable), options.out.string(),
              " holds earlier results, such as ", path.lexically_relative(options.out).string(), ": give ",
              is_resumable ? "--resume, " : "", "--overwrite or another --out");
      std::error_code absent;
      require(!options.initial || !fs::equivalent(*options.initial, path, absent),
              "the --initial file is among the results that would be replaced: give another --out");
    }
  }
}

}  // namespace

OutputFolder::OutputFolder(const Options& options, const Process& process) : options_{&options}, process_{&process} {
  process.on_root([&] { refuse_earlier_results(options); });
}

OutputFolder::~OutputFolder() {
  if (lock_ >= 0) {
    close(lock_);
  }
}

void OutputFolder::open() {
  process_->on_root([&] {
    make_writable(options_->out);
    lock();
    refuse_earlier_results(*options_);
    if (options_->command == Command::study) {
      for (const std::string& flux : options_->fluxes) {
        make_writable(options_->out / flux);
      }
    }
    for (const Command command : {Command::run, Command::study, Command::none}) {
      // A kill can leave a draft behind, which is of no use.
      remove_files(results_in(options_->out, command, ".partial"));
      if (options_->overwrite) {
        remove_files(results_in(options_->out, command));
      }
    }
  });
}

/// The lock ends with the process, however that ends. A file system that cannot lock goes without.
void OutputFolder::lock() {
  lock_ = ::open(options_->out.c_str(), O_RDONLY | O_CLOEXEC);
  const bool is_taken = lock_ >= 0 && flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  require(!is_taken, "another cesaro is writing to ", options_->out.string());
}

bool OutputFolder::has(const fs::path& name) const {
  std::error_code absent;
  const char exists = fs::exists(*this / name, absent) ? 1 : 0;
  return process_->ranks()->concatenate(std::vector{exists}).front() == 1;
}

void OutputFolder::remove(const fs::path& name) const {
  process_->on_root([&] { fs::remove(*this / name); });
}

}  // namespace driver
