#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <thread>

#include <cesaro/cli/detail/launcher.hpp>
#include <cesaro/core/communicator.hpp>
#include <cesaro/core/detail/control_groups.hpp>
#include <cesaro/core/detail/threads.hpp>

// The CMake target cesaro::mpi defines it.
#ifdef CESARO_DETAIL_MPI
#include <cesaro/mpi/communicator.hpp>
#endif

namespace cesaro::detail {

/// This process among its ranks: MPI, where a launcher started it, and threads, signals and messages.
class Process {
 public:
  Process(std::string name, int& argc, char**& argv) : name_{std::move(name)}, mpi_flag_{mpi_flag(argc, argv)} {
    // A file that outgrows its limit is then an error like a full disk, and a closed pipe does not cost the results.
    std::signal(SIGXFSZ, SIG_IGN);
    std::signal(SIGPIPE, SIG_IGN);
#ifdef CESARO_DETAIL_MPI
    uses_mpi_ = mpi_flag_.value_or(has_launcher());
    if (uses_mpi_) {
      int provided = 0;
      MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
      allows_threads_ = provided >= MPI_THREAD_FUNNELED;
      ranks_ = mpi::communicator(MPI_COMM_WORLD);
    }
#endif
  }

  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  ~Process() {
    ranks_.reset();
#ifdef CESARO_DETAIL_MPI
    if (uses_mpi_) {
      MPI_Finalize();
    }
#endif
  }

  [[nodiscard]] const std::shared_ptr<const Communicator>& ranks() const {
    return ranks_;
  }

  /// Standard output and error on rank 0; nowhere on the others.
  [[nodiscard]] std::ostream& out() const {
    return ranks_->rank() == 0 ? std::cout : nowhere();
  }
  [[nodiscard]] std::ostream& log() const {
    return ranks_->rank() == 0 ? std::cerr : nowhere();
  }

  /// Refuses to be one of several processes that would each run the whole job.
  void require_joined() const {
    require(uses_mpi_ || !mpi_flag_.value_or(false), "--mpi on needs a build with MPI, and this is none");
    const char* sign = sign_of_other_processes();
    if (sign != nullptr && ranks_->size() == 1 && mpi_flag_.value_or(true)) {
      refuse("a launcher started several processes, as ", sign, " tells, but ",
             uses_mpi_ ? "MPI has not joined them: use the launcher of this build's MPI, or srun --mpi=pmix"
                       : "this build has no MPI: make one with CESARO_MPI=ON",
             ". If each is to run a job of its own, give each --mpi off and its own --out");
    }
  }

  /// By default, the ranks on one machine share its cores, or as many as the control group's quota pays for.
  void set_threads(std::optional<int> threads) const {
    require(allows_threads_ || threads.value_or(1) == 1, "this MPI does not allow threads beside it: give --threads 1");
#ifdef _OPENMP
    if (threads || !allows_threads_) {
      omp_set_num_threads(threads.value_or(1));
    } else if (std::getenv("OMP_NUM_THREADS") == nullptr) {
      const double cores = std::min<double>(std::thread::hardware_concurrency(), std::ceil(processor_quota()));
      omp_set_num_threads(std::clamp(static_cast<int>(cores) / ranks_->size_on_machine(), 1, omp_get_num_procs()));
    }
#endif
  }

  /// From this call on, the signals with which people and schedulers ask a job to end set the flag that it returns.
  /// Under nohup, SIGHUP stays ignored.
  static const std::atomic<bool>& catch_stop_signals() {
    static std::atomic<bool> is_requested{false};
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { is_requested = true; };
    action.sa_flags = SA_RESTART;
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU}) {
      struct sigaction before {};
      sigaction(number, nullptr, &before);
      if (before.sa_handler != SIG_IGN || number == SIGINT || number == SIGTERM) {
        sigaction(number, &action, nullptr);
        // A launcher may have left it blocked.
        sigset_t only;
        sigemptyset(&only);
        sigaddset(&only, number);
        pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
      }
    }
    return is_requested;
  }

  /// Prints an error once, and returns `status`. If the other ranks have not failed too, it ends them all.
  [[nodiscard]] int fail(const std::string& text, int status) const {
#ifdef CESARO_DETAIL_MPI
    if (uses_mpi_ && !have_all_failed()) {
      std::cerr << name_ << ": on rank " << ranks_->rank() << ": " << text << std::endl;
      MPI_Abort(MPI_COMM_WORLD, status);
    }
#endif
    log() << name_ + ": " + text + '\n' << std::flush;
    return status;
  }

 private:
  static std::ostream& nowhere() {
    static std::ostream stream{nullptr};
    return stream;
  }

#ifdef CESARO_DETAIL_MPI
  /// The library's own messages go over a duplicate, so this barrier meets only those of other failed ranks.
  /// Higher ranks wait longer: where only some have failed, the first of them speaks and ends the rest.
  [[nodiscard]] bool have_all_failed() const {
    const double seconds = 3 + 4.0 * ranks_->rank() / ranks_->size();
    const double deadline = MPI_Wtime() + seconds;
    MPI_Request barrier = MPI_REQUEST_NULL;
    MPI_Ibarrier(MPI_COMM_WORLD, &barrier);
    int done = 0;
    while (done == 0 && MPI_Wtime() < deadline) {
      std::this_thread::sleep_for(std::chrono::milliseconds{1});
      MPI_Test(&barrier, &done, MPI_STATUS_IGNORE);
    }
    return done != 0;
  }
#endif

  std::string name_;
  std::optional<bool> mpi_flag_;
  std::shared_ptr<const Communicator> ranks_ = std::make_shared<Communicator>();
  bool uses_mpi_ = false;
  bool allows_threads_ = true;
};

}  // namespace cesaro::detail
