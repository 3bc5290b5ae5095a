#pragma once

#include <concepts>
#include <exception>
#include <span>
#include <vector>

#include <cesaro/core/communicator.hpp>
#include <cesaro/core/detail/one_copy.hpp>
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
  explicit AllReduce(const Communicator& ranks) : ranks_{&ranks}, by_rank_(ranks.size()) {}

  [[gnu::noinline]] void begin() { by_thread_.assign(thread_count(), {}); }

  T& operator[](int thread) { return by_thread_[thread]; }

  [[gnu::noinline]] T end() {
    const T own = merged(by_thread_);
    ranks_->all_gather(std::as_bytes(std::span{&own, 1}), std::as_writable_bytes(std::span{by_rank_}));
    return merged(by_rank_);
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
  std::vector<T> by_thread_;
  std::vector<T> by_rank_;
};

/// Does `work`, which may add to the extrema and may call a user's code. What that throws is thrown on all ranks.
template <class Extrema>
CESARO_DETAIL_NO_CLONES Extrema reduce_after(const Communicator& ranks, AllReduce<Extrema>& parts,
                                             FunctionRef<void()> work) {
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
