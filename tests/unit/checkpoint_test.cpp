#include <filesystem>

#include <cesaro/analysis/time_average.hpp>
#include <cesaro/io/checkpoint.hpp>
#include <cesaro/io/csv.hpp>
#include <cesaro/io/initial_file.hpp>
#include <cesaro/io/solution.hpp>
#include <cesaro/problems/shock_tubes.hpp>

#include "each_scheme.hpp"
#include "scratch.hpp"

using namespace cesaro;
namespace fs = std::filesystem;

namespace {

/// A run with limited steps, and its observer.
struct Blast {
  Solver<AnyScheme<double, 1>, double, 1> solver;
  TimeAverage<std::decay_t<decltype(pressure)>, double, 1> average{pressure, solver.grid()};
  io::Checkpoint checkpoint;

  explicit Blast(const fs::path& path, const io::CheckpointOptions& options = {}, int order = 5)
      : solver{problems::blast_waves(), Cells{24}, paper_scheme<double, 1>("ldcu", order)},
        checkpoint{path, options, solver, average} {}

  /// The checkpoint stands first, and must still save an average that has seen the step.
  void finish() { solver.advance_to(0.02, checkpoint, average); }

  [[nodiscard]] bool equals(const Blast& other) const {
    return same_bits(solver.state(), other.solver.state()) && (average.value() == other.average.value()).all() &&
           solver.time() == other.solver.time() && solver.limited_steps() == other.solver.limited_steps();
  }
};

struct Counters {
  int small = 0;
  std::size_t large = 0;
  bool flag = false;

  bool operator==(const Counters&) const = default;

  void checkpoint(Archive auto archive) {
    archive.value("small", small);
    archive.value("large", large);
    archive.value("flag", flag);
  }
};

}  // namespace

TEST_CASE_METHOD(Scratch, "A run stopped after every step has the bits of an unbroken one") {
  Blast whole{folder / "unused.h5"};
  whole.finish();
  REQUIRE(whole.solver.limited_steps() > 0);

  const std::atomic<bool> stop{true};
  for (Index step = 0; step < whole.solver.steps(); ++step) {
    Blast part{folder / "run.h5", {.stop = &stop}};
    if (step > 0) {
      part.checkpoint.restore();
    }
    REQUIRE_THROWS_AS(part.finish(), io::Interrupted);
  }
  Blast last{folder / "run.h5"};
  last.checkpoint.restore();
  CHECK(last.equals(whole));
  CHECK_THROWS_WITH((Blast{folder / "run.h5", {}, 7}.checkpoint.restore()), mentions("other settings: scheme"));
  CHECK_THROWS_WITH((io::Checkpoint{folder / "run.h5", {}, last.solver}.restore()), mentions("observers"));
  CHECK_THROWS_AS((Blast{folder / "run.h5", {}, 7}.checkpoint.restore()), InputError);
  TimeAverage<std::decay_t<decltype(pressure)>, double, 1> without_grid{pressure};
  CHECK_THROWS_WITH((io::Checkpoint{folder / "run.h5", {}, last.solver, without_grid}.restore()),
                    mentions("partly restored"));
}

TEST_CASE_METHOD(Scratch, "A user's observer saves numbers of any type") {
  Blast blast{folder / "unused.h5"};
  Counters saved{-3, std::numeric_limits<std::size_t>::max(), true};
  io::Checkpoint{folder / "run.h5", {}, blast.solver, saved}.save();
  Counters restored;
  io::Checkpoint{folder / "run.h5", {}, blast.solver, restored}.restore();
  CHECK(restored == saved);
}

TEST_CASE_METHOD(Scratch, "A damaged checkpoint is refused, or the damage is to bytes that are not read") {
  Blast saved{folder / "run.h5"};
  saved.finish();
  saved.checkpoint.save();
  const std::string bytes = contents(folder / "run.h5");
  int refusals = 0;
  for (std::size_t position = 0; position < bytes.size(); position += 53) {
    std::string damaged = bytes;
    damaged[position] = static_cast<char>(~damaged[position]);
    const fs::path path = folder / (std::to_string(position) + ".h5");
    std::ofstream{path, std::ios::binary} << damaged;
    Blast restored{path};
    CAPTURE(position);
    try {
      restored.checkpoint.restore();
      CHECK(restored.equals(saved));
    } catch (const InputError&) {
      ++refusals;
    }
  }
  CHECK(refusals > 50);
}
