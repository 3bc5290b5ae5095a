#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <cesaro/io/xdmf.hpp>
#include <cesaro/solver/samples.hpp>
#include <cesaro/study/detail/folder/output_folder.hpp>

namespace cesaro::detail {

/// Times that differ by less than this share of the end time are the same, but for rounding.
inline constexpr double time_tolerance = 1e-12;

/// The files of a series such as `snapshot_0000.h5`, with their times.
inline std::vector<io::XdmfFrame> frames_in(const OutputFolder& folder, const std::string& stem) {
  std::vector<io::XdmfFrame> frames;
  for (const Index number : folder.from_root<Index>([&] { return numbers_in(folder.path(), stem); })) {
    frames.push_back({numbered_name(stem, number) + ".h5", 0});
  }
  const std::vector<double> times = folder.from_root<double>([&] {
    std::vector<double> found;
    found.reserve(frames.size());
    for (const io::XdmfFrame& frame : frames) {
      found.push_back(number_attribute<double>(io::Reader{folder / frame.file}, folder / frame.file, "time"));
    }
    return found;
  });
  for (std::size_t k = 0; k < frames.size(); ++k) {
    frames[k].time = times[k];
  }
  return frames;
}

/// Adds to the snapshots that are there, which keep their numbers and times, those that a run at time `now` has yet to
/// write. They get the next numbers.
inline void plan_snapshots(std::vector<io::XdmfFrame>& frames, Index intervals, double now, double t_end) {
  Index next = frames.empty() ? 0 : number_in(frames.back().file, "snapshot", ".h5").value_or(0) + 1;
  const Samples samples{std::max(intervals, Index{1})};
  for (Index number = 0; intervals > 0 && number <= samples.last(t_end); ++number) {
    const double time = samples.time(number, t_end);
    if (time >= now && (frames.empty() || time > frames.back().time + time_tolerance * t_end)) {
      frames.push_back({numbered_name("snapshot", next++) + ".h5", time});
    }
  }
}

}  // namespace cesaro::detail
