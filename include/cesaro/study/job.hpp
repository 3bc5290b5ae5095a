#pragma once

#include <atomic>
#include <filesystem>
#include <string>
#include <vector>

#include <cesaro/study/result.hpp>

namespace cesaro {
namespace detail {

struct StoredStudy;

/// Is told how a job goes, on every rank. This one does nothing with it.
class Listener {
 public:
  virtual ~Listener() = default;

  /// The input has passed its checks.
  virtual void started() {}

  virtual void note(const std::string& /*text*/) {}
  virtual void warn(const std::string& /*text*/) {}

  /// It may be told the same one many times.
  virtual void caution(const std::string& /*text*/) {}

  /// `fraction` is of the whole job.
  virtual void progress(const std::string& /*label*/, double /*fraction*/) {}

  /// Is called at the end of a study, even if some families failed.
  virtual void finished(const StoredStudy& /*study*/) {}
};

}  // namespace detail

/// How a study treats its folder. Without `resume` or `overwrite`, one with earlier results is refused.
struct JobOptions {
  bool resume = false;              ///< go on from what the folder holds. A change in your own code cannot be noticed.
  bool overwrite = false;           ///< replace the folder's earlier results
  double checkpoint_seconds = 300;  ///< 0 saves after every step
  const std::atomic<bool>* stop = nullptr;  ///< for a signal handler to set: saves, then throws io::Interrupted
};

namespace detail {

/// Where and how a job is to run.
struct Job {
  std::filesystem::path folder;
  JobOptions options{};
  Listener* listener = nullptr;
  std::vector<std::filesystem::path> inputs{};  ///< files that the job reads, and so must not replace
  std::string command{};                        ///< for the results to name
  std::string kind_of_inputs{};                 ///< as a refusal calls one
};

}  // namespace detail
}  // namespace cesaro
