#include "process.hpp"

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <thread>

#ifdef _OPENMP
#include <omp.h>
#endif

#ifdef CESARO_WITH_MPI
#include <cesaro/mpi/communicator.hpp>
#endif

namespace driver {
namespace {

std::atomic<bool> stop_requested{false};

std::ostream& nowhere() {
  static std::ostream stream{nullptr};
  return stream;
}

#ifdef CESARO_WITH_MPI

/// MPI takes half a second to start, so a process without a launcher leaves it alone.
bool has_launcher() {
  return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMIX_RANK") != nullptr ||
         std::getenv("PMI_RANK") != nullptr;
}

/// The library's own messages go over a duplicate, so this barrier meets only those of other failed ranks.
/// Higher ranks wait longer: where only some have failed, the first of them speaks and ends the rest.
bool all_ranks_failed(const cesaro::Communicator& ranks) {
  const double seconds = 3 + 4.0 * ranks.rank() / ranks.size();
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

}  // namespace

Process::Process([[maybe_unused]] int& argc, [[maybe_unused]] char**& argv) {
  // A file that outgrows its limit is then an error like a full disk, and a closed pipe does not cost the results.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
#ifdef CESARO_WITH_MPI
  uses_mpi_ = has_launcher();
  if (uses_mpi_) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    ranks_ = cesaro::mpi::communicator(MPI_COMM_WORLD);
  }
#endif
}

Process::~Process() {
  ranks_.reset();
#ifdef CESARO_WITH_MPI
  if (uses_mpi_) {
    MPI_Finalize();
  }
#endif
}

std::ostream& Process::out() const {
  return is_root() ? std::cout : nowhere();
}

std::ostream& Process::log() const {
  return is_root() ? std::cerr : nowhere();
}

void Process::set_threads([[maybe_unused]] std::optional<int> threads) const {
#ifdef _OPENMP
  if (threads) {
    omp_set_num_threads(*threads);
  } else if (uses_mpi_ && std::getenv("OMP_NUM_THREADS") == nullptr) {
    const int share = static_cast<int>(std::thread::hardware_concurrency()) / ranks_->size_on_machine();
    omp_set_num_threads(std::clamp(share, 1, omp_get_num_procs()));
  }
#endif
}

const std::atomic<bool>& Process::catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { stop_requested = true; };
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  return stop_requested;
}

int Process::fail(const std::string& message, int status) const {
#ifdef CESARO_WITH_MPI
  if (uses_mpi_ && !all_ranks_failed(*ranks_)) {
    std::cerr << "cesaro: on rank " << ranks_->rank() << ": " << message << std::endl;
    MPI_Abort(MPI_COMM_WORLD, status);
  }
#endif
  log() << "cesaro: " << message << std::endl;
  return status;
}

}  // namespace driver
