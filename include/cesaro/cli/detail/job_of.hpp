#pragma once

#include <filesystem>
#include <vector>

#include <cesaro/cli/detail/console.hpp>
#include <cesaro/cli/detail/process.hpp>

namespace cesaro::detail {

using Paths = std::vector<std::filesystem::path>;

/// From this call on, the signals that ask a job to end stop it in good order.
inline Job job_of(const Options& options, Console& console, const Paths& inputs) {
  Job job{options.out, {.resume = options.resume, .overwrite = options.overwrite}, &console, inputs, options.text};
  job.options.checkpoint_seconds = options.checkpoint_seconds.value_or(job.options.checkpoint_seconds);
  job.kind_of_inputs = options.initial ? "the --initial file" : "a member's file";
  job.options.stop = &Process::catch_stop_signals();
  return job;
}

}  // namespace cesaro::detail
