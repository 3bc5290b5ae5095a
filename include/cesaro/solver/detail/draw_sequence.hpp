#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/solver/ensemble.hpp>

namespace cesaro::detail {

/// The members on the problem of a draw. Of a member's own problem, only the viscosity carries over.
template <std::floating_point Real, int Dim>
auto on_draw(const Problem<Real, Dim>& draw, std::vector<typename Ensemble<Real, Dim>::Member> members) {
  for (auto& member : members) {
    if (member.problem) {
      const Viscosity own = member.problem->viscosity;
      member.problem = draw;
      member.problem->viscosity = own;
    }
  }
  return members;
}

/// Runs the same members on one problem after another, of which only one batch is in memory. Without draws, there is
/// one.
template <std::floating_point Real, int Dim>
class DrawSequence {
 public:
  using Batch = Ensemble<Real, Dim>;
  using Members = std::vector<typename Batch::Member>;

  DrawSequence(std::function<Problem<Real, Dim>(Index)> problem_of, Index draws, const Grid<Real, Dim>& grid,
               Members members, const StepControl& control)
      : problem_of_{std::move(problem_of)},
        draws_{draws},
        grid_{grid},
        members_{std::move(members)},
        control_{control},
        common_{problem_of_(0)} {}

  /// Refuses members that cannot fit beside `more` numbers for each cell of the grid.
  static void require_memory(const Grid<Real, Dim>& grid, const Members& members, double more) {
    Batch::require_memory_for(grid, members, more);
  }

  [[nodiscard]] const Grid<Real, Dim>& grid() const { return grid_; }
  [[nodiscard]] Index number() const { return number_; }
  [[nodiscard]] bool is_last() const { return number_ + 1 >= draws_; }
  [[nodiscard]] bool is_done() const { return number_ >= std::max(draws_, Index{1}); }
  [[nodiscard]] bool has_begun() const { return batch_.has_value(); }

  /// Its solvers are made when it is first asked for.
  Batch& current() {
    if (!batch_) {
      start(number_);
    }
    return *batch_;
  }

  [[nodiscard]] const Batch& current() const { return *batch_; }

  /// Leaves the current batch, and those up to `number`, to the caller.
  void skip_to(Index number) {
    batch_.reset();
    number_ = number;
  }

  /// The number of the sample that the current batch showed last.
  [[nodiscard]] Index sample() const { return batch_->cursor_.next - 1; }

  void start(Index number) {
    const Problem<Real, Dim> problem = number == 0 ? common_ : problem_of_(number);
    require_comparable(problem, common_, message("draw ", number));
    const Index intervals = batch_ ? batch_->cursor_.intervals : 0;
    batch_ = Batch{problem, grid_, draws_ > 0 ? on_draw(problem, members_) : members_, control_};
    batch_->cursor_.intervals = intervals;
    number_ = number;
  }

  void checkpoint(Archive auto archive) {
    if (draws_ == 0) {
      current().checkpoint(archive);
      return;
    }
    archive.setting("draws", std::to_string(draws_));
    archive.setting("t_end", exact_text(common_.t_end));
    Index number = number_;
    archive.value("member", number);
    bool is_under_way = has_begun() || lacks(archive, "has_begun");
    if (!lacks(archive, "has_begun")) {
      archive.value("has_begun", is_under_way);
    }
    if (number != number_) {
      skip_to(number);
    }
    if (is_under_way) {
      current().checkpoint_members(archive, "solver");
    }
  }

 private:
  std::function<Problem<Real, Dim>(Index)> problem_of_;
  Index draws_;
  Grid<Real, Dim> grid_;
  Members members_;
  StepControl control_;
  Problem<Real, Dim> common_;
  std::optional<Batch> batch_;
  Index number_ = 0;
};

}  // namespace cesaro::detail
