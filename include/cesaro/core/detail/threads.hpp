#pragma once

#include <cstdlib>
#include <ctime>
#include <exception>
#include <limits>

#ifdef _OPENMP
#include <omp.h>
#endif

#include <cesaro/core/detail/function_ref.hpp>
#include <cesaro/core/detail/one_copy.hpp>
#include <cesaro/core/detail/thread_share.hpp>
#include <cesaro/formulas/lanes.hpp>

namespace cesaro::detail {

/// The most that a parallel region could get here: one, inside a region that may not nest.
inline int thread_count() {
#ifdef _OPENMP
  return omp_get_active_level() < omp_get_max_active_levels() ? omp_get_max_threads() : 1;
#else
  return 1;
#endif
}

#ifdef _OPENMP
inline ThreadShare& thread_share() {
  thread_local ThreadShare share;
  return share;
}

/// The user asks for all threads by OMP_DYNAMIC=false, or by binding them: a bound thread cannot move to the core that
/// a smaller team leaves free.
inline bool are_all_threads_wanted() {
  static const bool is_dynamic_stated = std::getenv("OMP_DYNAMIC") != nullptr;
  return (is_dynamic_stated && omp_get_dynamic() == 0) || omp_get_proc_bind() != omp_proc_bind_false;
}

inline double processor_seconds_of_thread() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// The least step of that clock. Some sandboxes state a nanosecond and tick at 10 ms, so it is measured, once.
inline double tick_of_thread_clock() {
  static const double tick = [] {
    const double deadline = omp_get_wtime() + 0.1;
    const double before = processor_seconds_of_thread();
    double after = before;
    while (after == before && omp_get_wtime() < deadline) {
      after = processor_seconds_of_thread();
    }
    return after > before ? after - before : std::numeric_limits<double>::infinity();
  }();
  return tick;
}

inline void run_on_team(int team, Index items, FunctionRef<void(Index, int)> work) {
  std::exception_ptr failure;
  double longest_work = 0;
  const double start = omp_get_wtime();
#pragma omp parallel num_threads(team) reduction(max : longest_work)
  {
    const double before = processor_seconds_of_thread();
#pragma omp for schedule(static) nowait
    for (Index item = 0; item < items; ++item) {
      try {
        work(item, omp_get_thread_num());
      } catch (...) {
#pragma omp critical(cesaro_failure)
        failure = std::current_exception();
      }
    }
    longest_work = processor_seconds_of_thread() - before;
  }
  const double end = omp_get_wtime();
  thread_share().record(team, start, end, longest_work, tick_of_thread_clock());
  if (failure) {
    std::rethrow_exception(failure);
  }
}
#endif

/// The threads that are worth using now, which are fewer while the machine is busy. No result depends on it.
inline int team_size() {
#ifdef _OPENMP
  if (thread_count() > 1 && !are_all_threads_wanted()) {
    return thread_share().team(thread_count(), omp_get_wtime());
  }
#endif
  return thread_count();
}

/// Calls `work(item, thread)` for each item, in contiguous shares. An exception reaches the caller.
CESARO_DETAIL_NO_CLONES inline void parallel_for(Index items, FunctionRef<void(Index, int)> work) {
#ifdef _OPENMP
  if (const int team = items > 1 ? team_size() : 1; team > 1) {
    run_on_team(team, items, work);
    return;
  }
#endif
  for (Index item = 0; item < items; ++item) {
    work(item, 0);
  }
}

}  // namespace cesaro::detail
