#pragma once

// A small draw is not worth splitting, so each thread of each rank runs a whole one. It records what the analysis would
// have been shown, and every rank is sent its band of that. The analysis then sees the draws in their order, and so has
// the bits of a run in which they came one after another.

#include <algorithm>
#include <atomic>
#include <bit>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include <cesaro/study/detail/measure/measurements.hpp>

namespace cesaro::detail {

/// What one rank needs of one draw, as a stream of numbers.
template <int Dim>
class DrawRecord {
 public:
  std::vector<double> numbers;

  /// `whole` is on all of `grid`, and `band` the receiver's part of that.
  void put(const Strided<const double>& whole, const Grid<double, Dim>& grid, const Block& band) {
    for (Index row = 0; row < band.rows(); ++row) {
      const double* start = whole.at(grid.whole().row_of(band.first) + grid.whole().row_of(band.cell_at(row, 0)), 0);
      numbers.insert(numbers.end(), start, start + grid.columns());
    }
  }

  void put(const MemberNumbers& member) {
    const auto words = std::bit_cast<Words>(member);
    numbers.insert(numbers.end(), words.begin(), words.end());
  }

  /// Text must come last.
  void put(const std::string& text) { numbers.insert(numbers.end(), text.begin(), text.end()); }

  Strided<const double> take_plane(const Grid<double, Dim>& grid) {
    return {take(grid.rows() * grid.columns()), grid.rows(), grid.columns(), grid.columns()};
  }

  FieldView<double, Dim> take_field(const Grid<double, Dim>& grid) {
    std::array<Strided<const double>, variable_count<Dim>> planes;
    std::generate(planes.begin(), planes.end(), [&] { return take_plane(grid); });
    return FieldView<double, Dim>{planes};
  }

  MemberNumbers take_numbers() {
    Words words;
    std::copy_n(take(std::ssize(words)), words.size(), words.begin());
    return std::bit_cast<MemberNumbers>(words);
  }

  [[nodiscard]] std::string take_text() const { return {numbers.begin() + taken_, numbers.end()}; }

 private:
  using Words = std::array<double, sizeof(MemberNumbers) / sizeof(double)>;

  const double* take(Index count) { return numbers.data() + std::exchange(taken_, taken_ + count); }

  Index taken_ = 0;
};

/// Runs as many draws as there are threads on all ranks, from draw `first`. Rank r has those from first + r·threads.
template <int Dim>
class ConcurrentDraws {
 public:
  ConcurrentDraws(const StudyPlan<Dim>& plan, const Family<Dim>& family, Index first)
      : plan_{plan}, family_{family}, ranks_{plan.grid.communicator()}, first_{first} {
    const std::vector<int> counts = ranks_.concatenate(std::vector{thread_count()});
    threads_ = *std::min_element(counts.begin(), counts.end());
  }

  [[nodiscard]] Index end() const { return std::min(first_ + threads_ * ranks_.size(), family_.draws); }

  /// `on_step` is called on this thread, for its own draw. Returns false, on all ranks, if `stop` cut the draws short.
  bool run(const std::function<Problem<double, Dim>(Index)>& problem_of, const std::atomic<bool>* stop,
           const std::function<void(const Ensemble<double, Dim>&)>& on_step) {
    const Grid<double, Dim> whole{plan_.grid.domain(), plan_.grid.cells()};
    std::atomic<bool> was_stopped{false};
    outgoing_.assign(count_of(ranks_.rank()), std::vector<DrawRecord<Dim>>(ranks_.size()));
    ranks_.together([&] {
      // Initial data may come from a file or from code that only one thread may use.
      std::vector<Ensemble<double, Dim>> batches;
      for (Index k = 0; k < count_of(ranks_.rank()); ++k) {
        const Problem<double, Dim> problem = problem_of(first_of(ranks_.rank()) + k);
        batches.emplace_back(problem, whole, on_draw(problem, solvers_of(family_)), plan_.settings.control);
      }
      parallel_for(std::ssize(batches), [&](Index k, int thread) {
        try {
          run_and_record(batches[k], outgoing_[k], [&] {
            if (stop != nullptr && stop->load()) {
              throw Stopped{};
            }
            if (thread == 0) {
              on_step(batches[k]);
            }
          });
        } catch (const Stopped&) {
          was_stopped = true;
        }
      });
    });
    return ranks_.concatenate(std::vector<char>(was_stopped ? 1 : 0)).empty();
  }

  void show_to(Measurements<Dim>& measurements, const std::vector<Grid<double, Dim>>& grids) {
    const Samples samples{plan_.settings.samples};
    for (DrawRecord<Dim>& record : delivered()) {
      std::vector<FieldView<double, Dim>> members(family_.members.size());
      Sample<double, Dim> sample{plan_.grid, plan_.problem.gas, members};
      for (Index number = 0; number <= samples.last(plan_.problem.t_end); ++number) {
        std::generate(members.begin(), members.end(), [&] { return record.take_field(plan_.grid); });
        sample.time = samples.time(number, plan_.problem.t_end);
        measurements.add_sample(sample, number);
      }
      std::vector<MemberEnd<Dim>> ends;
      ends.reserve(grids.size());
      for (const Grid<double, Dim>& grid : grids) {
        ends.push_back({record.take_field(grid), record.take_plane(grid), record.take_numbers()});
      }
      measurements.add_end({ends, sample, parts_of_text(record.take_text(), '\n'), nullptr});
    }
  }

 private:
  struct Stopped {};

  [[nodiscard]] Index first_of(int rank) const { return std::min(first_ + rank * threads_, end()); }
  [[nodiscard]] Index count_of(int rank) const { return first_of(rank + 1) - first_of(rank); }

  void run_and_record(Ensemble<double, Dim>& batch, std::vector<DrawRecord<Dim>>& records,
                      const std::function<void()>& on_step) const {
    const auto put_plane = [&](const Strided<const double>& plane, const Grid<double, Dim>& split) {
      for (int rank = 0; rank < ranks_.size(); ++rank) {
        records[rank].put(plane, split, split.partition().block(rank));
      }
    };
    const auto put_field = [&](const FieldView<double, Dim>& field, const Grid<double, Dim>& split) {
      for (int variable = 0; variable < variable_count<Dim>; ++variable) {
        put_plane(plane_of(field, variable), split);
      }
    };
    MemberDiagnostics<Dim> diagnostics{batch.member_grids(), batch[0].problem().isentropic};
    diagnostics.begin(batch);
    run_batch<Dim>(
        batch, plan_.settings.samples,
        [&](const Step<double, Dim>& step) {
          diagnostics.see(step, batch);
          on_step();
        },
        [&](const Sample<double, Dim>& sample) {
          for (const FieldView<double, Dim>& member : sample.members) {
            put_field(member, plan_.grid);
          }
        });
    const std::vector<MemberEnd<Dim>> ends = diagnostics.ends(batch);
    for (std::size_t k = 0; k < ends.size(); ++k) {
      const Grid<double, Dim> split = plan_.grid.refined(family_.members[k].refinement);
      put_field(ends[k].state, split);
      put_plane(ends[k].mean_density, split);
      for (DrawRecord<Dim>& record : records) {
        record.put(ends[k].numbers);
      }
    }
    for (DrawRecord<Dim>& record : records) {
      record.put(joined(diagnostics.cautions(batch), "\n"));
    }
  }

  /// This rank's record of each of the draws.
  std::vector<DrawRecord<Dim>> delivered() {
    std::vector<DrawRecord<Dim>> incoming(end() - first_);
    for (Index k = 0; k < count_of(ranks_.rank()); ++k) {
      incoming[first_of(ranks_.rank()) - first_ + k] = std::move(outgoing_[k][ranks_.rank()]);
    }
    for (Index turn = threads_; turn < threads_ * ranks_.size(); ++turn) {
      const Index k = turn % threads_;
      const auto shift = static_cast<int>(turn / threads_);
      const int to = (ranks_.rank() + shift) % ranks_.size();
      const int from = (ranks_.rank() + ranks_.size() - shift) % ranks_.size();
      const std::vector<double> sent =
          k < count_of(ranks_.rank()) ? std::move(outgoing_[k][to].numbers) : std::vector<double>{};
      const std::size_t size = sent.size();
      std::size_t expected = 0;
      ranks_.exchange(std::as_bytes(std::span{&size, 1}), to, std::as_writable_bytes(std::span{&expected, 1}), from);
      std::vector<double> received(expected);
      ranks_.exchange(std::as_bytes(std::span{sent}), to, std::as_writable_bytes(std::span{received}), from);
      if (k < count_of(from)) {
        incoming[first_of(from) - first_ + k].numbers = std::move(received);
      }
    }
    return incoming;
  }

  const StudyPlan<Dim>& plan_;
  const Family<Dim>& family_;
  const Communicator& ranks_;
  Index first_;
  Index threads_ = 1;
  std::vector<std::vector<DrawRecord<Dim>>> outgoing_;  // [own draw][rank]
};

}  // namespace cesaro::detail
