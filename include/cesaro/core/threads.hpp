#pragma once

#include <exception>

#ifdef _OPENMP
#include <omp.h>
#endif

#include <cesaro/core/lanes.hpp>

namespace cesaro::detail {

/// Those that a parallel region would get here: one, inside a region that may not nest.
inline int thread_count() {
#ifdef _OPENMP
  return omp_get_active_level() < omp_get_max_active_levels() ? omp_get_max_threads() : 1;
#else
  return 1;
#endif
}

/// Calls `work(item, thread)` for each item, in contiguous shares. An exception reaches the caller.
template <std::invocable<Index, int> Work>
void parallel_for(Index items, const Work& work) {
#ifdef _OPENMP
  if (items > 1 && thread_count() > 1) {
    std::exception_ptr failure;
#pragma omp parallel for schedule(static)
    for (Index item = 0; item < items; ++item) {
      try {
        work(item, omp_get_thread_num());
      } catch (...) {
#pragma omp critical(cesaro_failure)
        failure = std::current_exception();
      }
    }
    if (failure) {
      std::rethrow_exception(failure);
    }
    return;
  }
#endif
  for (Index item = 0; item < items; ++item) {
    work(item, 0);
  }
}

}  // namespace cesaro::detail
