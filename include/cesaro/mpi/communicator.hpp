#pragma once

#include <climits>
#include <cstddef>
#include <memory>
#include <span>

#include <mpi.h>

#include <cesaro/core/communicator.hpp>
#include <cesaro/core/error.hpp>

namespace cesaro {
namespace detail {

class MpiCommunicator final : public Communicator {
 public:
  explicit MpiCommunicator(MPI_Comm host) {
    int initialised = 0;
    MPI_Initialized(&initialised);
    require(initialised != 0, "MPI is not initialised: call MPI_Init_thread first");
    require(host != MPI_COMM_NULL, "the MPI communicator is null");
    check(MPI_Comm_dup(host, &handle_));
    check(MPI_Comm_rank(handle_, &rank_));
    check(MPI_Comm_size(handle_, &size_));
    MPI_Comm machine = MPI_COMM_NULL;
    check(MPI_Comm_split_type(handle_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine));
    check(MPI_Comm_size(machine, &size_on_machine_));
    check(MPI_Comm_free(&machine));
  }

  ~MpiCommunicator() override {
    int finalised = 0;
    MPI_Finalized(&finalised);
    if (finalised == 0) {
      MPI_Comm_free(&handle_);
    }
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] int size_on_machine() const override { return size_on_machine_; }

  void all_gather(std::span<const std::byte> own, std::span<std::byte> all) const override {
    check(MPI_Allgather(own.data(), count(own), MPI_BYTE, all.data(), count(own), MPI_BYTE, handle_));
  }

  void exchange(std::span<const std::byte> sent, int to, std::span<std::byte> received, int from) const override {
    const auto peer = [](int rank) { return rank == nobody ? MPI_PROC_NULL : rank; };
    check(MPI_Sendrecv(sent.data(), count(sent), MPI_BYTE, peer(to), 0, received.data(), count(received), MPI_BYTE,
                       peer(from), 0, handle_, MPI_STATUS_IGNORE));
  }

 private:
  static void check(int status) {
    if (status != MPI_SUCCESS) {
      throw Error(message("an MPI call failed with code ", status));
    }
  }

  static int count(std::span<const std::byte> bytes) {
    require(bytes.size() <= INT_MAX, "a message of ", bytes.size(), " bytes is too long for MPI");
    return static_cast<int>(bytes.size());
  }

  MPI_Comm handle_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  int size_on_machine_ = 1;
};

}  // namespace detail

namespace mpi {

/// The ranks of `host`, for a Grid to be split among: `Grid{domain, cells, mpi::communicator(MPI_COMM_WORLD)}`.
///
/// The host initialises MPI, with MPI_THREAD_FUNNELED or more, and finalises it. Messages go over a duplicate of
/// `host`, so they never meet the host's own. Whatever is then done on that grid, all its ranks must do together.
inline std::shared_ptr<const Communicator> communicator(MPI_Comm host) {
  return std::make_shared<detail::MpiCommunicator>(host);
}

}  // namespace mpi
}  // namespace cesaro
