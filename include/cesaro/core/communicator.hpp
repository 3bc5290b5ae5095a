#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstring>
#include <memory>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include <cesaro/core/detail/function_ref.hpp>
#include <cesaro/core/detail/one_copy.hpp>
#include <cesaro/core/error.hpp>

namespace cesaro {

/// All that the library asks of the ranks that share a grid. This class is a rank on its own;
/// `mpi::communicator` gives one over MPI.
class Communicator : public std::enable_shared_from_this<Communicator> {
 public:
  static constexpr int nobody = -1;  ///< in place of a rank, where there is no neighbour

  Communicator() = default;
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;
  virtual ~Communicator() = default;

  /// The number of this rank, from 0.
  [[nodiscard]] virtual int rank() const { return 0; }

  /// The number of ranks.
  [[nodiscard]] virtual int size() const { return 1; }

  /// How many of the ranks share this one's memory and cores.
  [[nodiscard]] virtual int size_on_machine() const { return 1; }

  /// Gives every rank the bytes of all ranks, in rank order. Each gives equally many.
  virtual void all_gather(std::span<const std::byte> own, std::span<std::byte> all) const {
    std::copy(own.begin(), own.end(), all.begin());
  }

  /// Sends to rank `to` while receiving from rank `from`. Either may be `nobody`.
  virtual void exchange(std::span<const std::byte> sent, int to, std::span<std::byte> received, int from) const {
    if (to != nobody && from != nobody) {
      std::copy(sent.begin(), sent.end(), received.begin());
    }
  }

  /// The values of all ranks, in rank order. Their numbers may differ.
  template <class T>
  requires std::is_trivially_copyable_v<T>
  [[nodiscard]] std::vector<T> concatenate(std::vector<T> own) const {
    if (size() == 1) {
      return own;
    }
    const std::vector<std::byte> bytes = concatenate_bytes(std::as_bytes(std::span{own}));
    std::vector<T> all(bytes.size() / sizeof(T));
    std::copy(bytes.begin(), bytes.end(), std::as_writable_bytes(std::span{all}).begin());
    return all;
  }

  /// Runs `action`, which must not communicate. If it throws on any rank, all throw what the first of those did.
  template <std::invocable Action>
  void together(const Action& action) const {
    share_failure([&] { action(); });
  }

 private:
  [[nodiscard, gnu::noinline]] std::vector<std::byte> concatenate_bytes(std::span<const std::byte> own) const {
    const std::size_t count = own.size();
    std::vector<std::size_t> counts(size());
    all_gather(std::as_bytes(std::span{&count, 1}), std::as_writable_bytes(std::span{counts}));
    std::vector<std::byte> padded(*std::max_element(counts.begin(), counts.end()));
    if (padded.empty()) {
      return padded;
    }
    std::copy(own.begin(), own.end(), padded.begin());
    std::vector<std::byte> all(padded.size() * counts.size());
    all_gather(padded, all);
    std::size_t kept = 0;
    for (std::size_t other = 0; other < counts.size(); kept += counts[other++]) {
      std::memmove(all.data() + kept, all.data() + other * padded.size(), counts[other]);
    }
    all.erase(all.begin() + static_cast<std::ptrdiff_t>(kept), all.end());
    return all;
  }

  CESARO_DETAIL_NO_CLONES void share_failure(detail::FunctionRef<void()> action) const {
    if (size() == 1) {
      action();
      return;
    }
    constexpr char bad_input = 'i';
    constexpr char failed_solver = 's';
    std::string report;
    try {
      action();
    } catch (const InputError& error) {
      report = bad_input + std::string{error.what()};
    } catch (const SolverError& error) {
      report = failed_solver + std::string{error.what()};
    } catch (const std::exception& error) {
      report = 'e' + std::string{error.what()};
    }
    if (!report.empty()) {
      report.push_back('\0');
    }
    const auto reports = concatenate(std::vector<char>{report.begin(), report.end()});
    if (reports.empty()) {
      return;
    }
    if (reports.front() == bad_input) {
      throw InputError(&reports[1]);
    }
    if (reports.front() == failed_solver) {
      throw SolverError(&reports[1]);
    }
    throw Error(&reports[1]);
  }
};

namespace detail {

/// `ranks`, for an object that outlives the expression that named them. A rank on its own needs nothing of the
/// original. Only several ranks that no shared_ptr owns are borrowed, and remain the caller's to keep alive.
inline std::shared_ptr<const Communicator> keep_alive(const Communicator& ranks) {
  if (auto owned = ranks.weak_from_this().lock()) {
    return owned;
  }
  if (ranks.size() == 1) {
    return std::make_shared<Communicator>();
  }
  return {std::shared_ptr<const Communicator>{}, &ranks};
}

}  // namespace detail
}  // namespace cesaro
