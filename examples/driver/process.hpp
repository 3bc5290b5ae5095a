#pragma once

#include <atomic>
#include <concepts>
#include <memory>
#include <optional>
#include <ostream>
#include <string>

#include <cesaro/core/communicator.hpp>

namespace driver {

/// This process among its ranks: MPI, where a launcher started it, and threads, signals and messages.
class Process {
 public:
  Process(int& argc, char**& argv);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  [[nodiscard]] const std::shared_ptr<const cesaro::Communicator>& ranks() const { return ranks_; }
  [[nodiscard]] bool is_root() const { return ranks_->rank() == 0; }

  /// Standard output and error on rank 0; nowhere on the others.
  [[nodiscard]] std::ostream& out() const;
  [[nodiscard]] std::ostream& log() const;

  /// Runs `action` on rank 0, and throws its error on all ranks.
  template <std::invocable Action>
  void on_root(const Action& action) const {
    ranks_->together([&] {
      if (is_root()) {
        action();
      }
    });
  }

  /// By default, ranks on one machine share its cores.
  void set_threads(std::optional<int> threads) const;

  /// From this call on, SIGINT and SIGTERM set the flag that it returns, and do not end the process.
  static const std::atomic<bool>& catch_stop_signals();

  /// Prints an error once, and returns `status`. If the other ranks have not failed too, it ends them all.
  [[nodiscard]] int fail(const std::string& message, int status) const;

 private:
  std::shared_ptr<const cesaro::Communicator> ranks_ = std::make_shared<cesaro::Communicator>();
  bool uses_mpi_ = false;
};

}  // namespace driver
