// On a made-up machine, so that no test depends on real time.

#include <algorithm>
#include <cmath>
#include <utility>

#include <cesaro/core/detail/thread_share.hpp>

#include "catch.hpp"

using cesaro::detail::ThreadShare;

namespace {

/// A job of equal parallel regions, each with `work` seconds for one thread.
struct Job {
  int threads;
  double work;
  double overhead = 1e-5;
  ThreadShare share{};
  double now = 100;

  /// Returns the speed-up over one thread. A team that outnumbers the free cores waits for a time slice, and takes at
  /// least twice as long.
  double run(double seconds, int free_cores) {
    const double start = now;
    double done = 0;
    for (; now < start + seconds; done += work) {
      const int team = share.team(threads, now);
      const double own = work / team;
      const double end = now + overhead + own + (team > free_cores ? std::max(own, 4e-3) : 0);
      if (team > 1) {
        share.record(team, now, end, own);
      }
      now = end;
    }
    return done / (now - start);
  }

  [[nodiscard]] int team() { return share.team(threads, now); }
};

}  // namespace

TEST_CASE("A quiet machine keeps all threads, even where barriers take most of the time") {
  for (const int threads : {2, 7, 64}) {
    Job job{.threads = threads, .work = 1e-4, .overhead = 2e-4};
    job.run(3, threads);
    CHECK(job.team() == threads);
  }
}

TEST_CASE("On a busy machine the team shrinks to the free cores, and grows back afterwards") {
  for (const auto& [threads, free_cores] : {std::pair{2, 1}, {8, 7}, {8, 3}, {64, 5}}) {
    for (const double work : {2e-3, 0.1}) {
      CAPTURE(threads, free_cores, work);
      Job job{.threads = threads, .work = work};
      CHECK(job.run(60, free_cores) > (threads == 2 ? 0.95 : 0.7 * free_cores));
      job.run(10, threads);
      CHECK(job.team() == threads);
    }
  }
}

TEST_CASE("A clock that ticks every 10 ms does not make a quiet machine look busy") {
  constexpr double tick = 0.01;
  ThreadShare share;
  for (int region = 0; region < 1000; ++region) {
    const double start = 100 + 0.003 * region;
    const double measured = tick * (std::floor((start + 0.003) / tick) - std::floor(start / tick));
    share.record(8, start, start + 0.003, measured, tick);
    CHECK(share.team(8, start + 0.003) == 8);
  }
}

TEST_CASE("One short stall costs no thread, and a long one only for a moment") {
  Job job{.threads = 4, .work = 1e-3};
  job.share.record(4, job.now - 5e-3, job.now, 2.5e-4);
  CHECK(job.team() == 4);
  job.share.record(4, job.now - 30, job.now, 2.5e-4);
  CHECK(job.team() == 3);
  job.run(0.3, 4);
  CHECK(job.team() == 4);
}
