#pragma once

#include <concepts>
#include <exception>
#include <span>
#include <vector>

#include <cesaro/core/communicator.hpp>
#include <cesaro/core/detail/threads.hpp>

namespace cesaro::detail {

template <class T>
concept Mergeable = std::is_trivially_copyable_v<T> && requires(T whole, const T part) {
  whole.merge(part);
};

/// A result to which every thread of every rank adds its part.
template <Mergeable T>
class AllReduce {
 public:
  explicit AllReduce(const Communicator& ranks) : ranks_{&ranks}, of_ranks_(ranks.size()) {}

  void begin() { of_threads_.assign(thread_count(), {}); }

  T& operator[](int thread) { return of_threads_[thread]; }

  T end() {
    const T own = merged(of_threads_);
    ranks_->all_gather(std::as_bytes(std::span{&own, 1}), std::as_writable_bytes(std::span{of_ranks_}));
    return merged(of_ranks_);
  }

 private:
  static T merged(const std::vector<T>& parts) {
    T whole;
    for (const T& part : parts) {
      whole.merge(part);
    }
    return whole;
  }

  const Communicator* ranks_;
  std::vector<T> of_threads_;
  std::vector<T> of_ranks_;
};

/// Does `work`, which may add to the extrema and may call a user's code. What that throws is thrown on all ranks.
template <class Extrema, std::invocable Work>
Extrema reduce_after(const Communicator& ranks, AllReduce<Extrema>& parts, const Work& work) {
  parts.begin();
  std::exception_ptr failure;
  try {
    work();
  } catch (...) {
    failure = std::current_exception();
    parts[0].threw = true;
  }
  const Extrema extrema = parts.end();
  if (extrema.threw) {
    ranks.together([&] {
      if (failure) {
        std::rethrow_exception(failure);
      }
    });
  }
  return extrema;
}

}  // namespace cesaro::detail
