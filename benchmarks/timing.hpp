#pragma once

// On a shared machine the speed drifts by tens of percent within seconds. So a time is the least of many, and a ratio
// is the median over pairs that were timed back to back.

#include <algorithm>
#include <chrono>
#include <concepts>
#include <vector>

#ifdef _OPENMP
#include <omp.h>
#endif

#include <benchmark/benchmark.h>

inline void set_threads([[maybe_unused]] int count) {
#ifdef _OPENMP
  omp_set_num_threads(count);
#endif
}

template <std::invocable Work>
double nanoseconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::nano>{std::chrono::steady_clock::now() - start}.count();
}

inline double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

/// Reports `ratio`: the time of `first` over that of `second`. They take turns at going first.
template <std::invocable First, std::invocable Second>
void compare(benchmark::State& state, const First& first, const Second& second) {
  first();
  second();
  std::vector<double> ratios;
  while (state.KeepRunning()) {
    const bool in_order = ratios.size() % 2 == 0;
    const double earlier = in_order ? nanoseconds_of(first) : nanoseconds_of(second);
    const double later = in_order ? nanoseconds_of(second) : nanoseconds_of(first);
    ratios.push_back(in_order ? earlier / later : later / earlier);
  }
  state.counters["ratio"] = median(ratios);
}
