#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <filesystem>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/io/detail/checkpoint_archive.hpp>
#include <cesaro/operator/observers.hpp>

namespace cesaro::io {

/// Thrown once the checkpoint is saved that a stop asked for.
class Interrupted : public Error {
 public:
  using Error::Error;
};

/// Has the member `checkpoint(archive)`; see Archive.
template <class T>
concept Checkpointable = requires(T object, detail::CheckpointArchive archive) {
  object.checkpoint(archive);
};

/// When a Checkpoint saves, and what it compares on restoring.
struct CheckpointOptions {
  double seconds = 300;                     ///< between saves; 0 saves after every step
  const std::atomic<bool>* stop = nullptr;  ///< for a signal handler to set: saves, then throws Interrupted
  Attributes settings{};                    ///< the caller's own, which must be the same on restoring
};

}  // namespace cesaro::io

namespace cesaro::detail {

/// Saves and restores whatever `visit` shows to an archive, and knows when it is time to.
class Checkpointer {
 public:
  Checkpointer(std::filesystem::path path, io::CheckpointOptions options, const Communicator& ranks,
               CheckpointArchive::Visit visit)
      : path_{std::move(path)},
        options_{std::move(options)},
        ranks_{&ranks},
        wishes_(ranks.size()),
        visit_{std::move(visit)} {
    require_non_negative(options_.seconds, "the time between checkpoints");
  }

  void save() {
    CheckpointArchive::save(path_, *ranks_, options_.settings, visit_);
    last_save_ = Clock::now();
  }

  void restore() { CheckpointArchive::restore(path_, *ranks_, options_.settings, visit_); }

  /// Saves if the interval has passed or a stop was asked for, and in that case throws io::Interrupted.
  void poll() {
    const Wish wish = strongest_wish();
    if (wish != Wish::go_on) {
      save();
    }
    if (wish == Wish::stop) {
      throw io::Interrupted("stopped on request; the checkpoint is " + path_.string());
    }
  }

 private:
  using Clock = std::chrono::steady_clock;

  enum class Wish : char { go_on, save, stop };

  /// Clocks and signals differ among ranks, which must all do the same.
  Wish strongest_wish() {
    const std::chrono::duration<double> waited = Clock::now() - last_save_;
    Wish own = waited.count() >= options_.seconds ? Wish::save : Wish::go_on;
    if (options_.stop != nullptr && options_.stop->load()) {
      own = Wish::stop;
    }
    ranks_->all_gather(std::as_bytes(std::span{&own, 1}), std::as_writable_bytes(std::span{wishes_}));
    return *std::max_element(wishes_.begin(), wishes_.end());
  }

  std::filesystem::path path_;
  io::CheckpointOptions options_;
  const Communicator* ranks_;
  std::vector<Wish> wishes_;
  CheckpointArchive::Visit visit_;
  Clock::time_point last_save_ = Clock::now();
};

inline io::CheckpointOptions with_observer_count(io::CheckpointOptions options, Index observers) {
  options.settings["observers"] = observers;
  return options;
}

/// The place in a checkpoint of the observer with this number, from 1.
inline CheckpointArchive observer_part(const CheckpointArchive& root, Index number) {
  return root.part("observer_" + std::to_string(number));
}

}  // namespace cesaro::detail

namespace cesaro::io {

/// Saves and restores a solver or an ensemble with its observers, which must outlive it. A restored run has the bits
/// of an unbroken one, on any number of threads and ranks. Pass it as an observer, and it saves as time goes by:
///
///     io::Checkpoint checkpoint{"run.h5", {}, solver, average};
///     if (std::filesystem::exists("run.h5")) checkpoint.restore();
///     solver.advance_to(2.0, average, checkpoint);
class Checkpoint {
 public:
  /// Keeps references to a solver or an ensemble and to its observers, which must outlive it.
  template <Checkpointable Run, Checkpointable... Observers>
  Checkpoint(std::filesystem::path path, CheckpointOptions options, Run& run, Observers&... observers)
      : checkpointer_{std::move(path), detail::with_observer_count(std::move(options), sizeof...(Observers)),
                      run.grid().communicator(), [&](const detail::CheckpointArchive& archive) {
                        run.checkpoint(archive.part("run"));
                        [[maybe_unused]] Index number = 0;
                        (observers.checkpoint(detail::observer_part(archive, ++number)), ...);
                      }} {}

  /// Saves atomically: if it fails, the last checkpoint is still there.
  void save() { checkpointer_.save(); }

  /// Other settings, a damaged file and a newer format are InputErrors that name the cause. A mismatch that shows only
  /// once some objects are overwritten is a plain Error: make all of them anew.
  void restore() { checkpointer_.restore(); }

  /// Saves if the interval has passed. If a stop was asked for, it saves and throws Interrupted.
  template <std::floating_point Real, int Dim>
  void operator()(const Step<Real, Dim>& /*step*/) {
    checkpointer_.poll();
  }

 private:
  detail::Checkpointer checkpointer_;
};

}  // namespace cesaro::io

template <>
inline constexpr bool cesaro::detail::observes_last<cesaro::io::Checkpoint> = true;
