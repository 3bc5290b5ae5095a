#pragma once

#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>

#include <cesaro/solver/samples.hpp>
#include <cesaro/solver/solver.hpp>

namespace cesaro {

/// One scheme on random data. The draws run one after another, so that only one is in memory.
template <std::floating_point Real = double, int Dim = 2>
class DrawEnsemble {
 public:
  using MemberSolver = Solver<AnyScheme<Real, Dim>, Real, Dim>;

  /// `problem_of(k)` is the problem of draw k, counted from 0. All must have the same domain, gas and end time.
  DrawEnsemble(std::type_identity_t<std::function<Problem<Real, Dim>(Index)>> problem_of, Index draws,
               const Grid<Real, Dim>& grid, std::type_identity_t<AnyScheme<Real, Dim>> scheme,
               const StepControl& control = {})
      : problem_of_{std::move(problem_of)}, draws_{draws}, grid_{grid}, scheme_{std::move(scheme)}, control_{control} {
    detail::require(draws >= 1, "the number of draws must be positive, but is ", draws);
    start(0);
  }

  /// Runs every draw to its end time. After an exception or a restored checkpoint, it goes on from where it was.
  void run(const Samples& samples, DrawObserver<Real, Dim> auto&&... observers) {
    cursor_.begin(samples);
    while (true) {
      const Real t_end = current().problem().t_end;
      while (cursor_.next <= samples.last(t_end)) {
        solver_->advance_to(samples.time(cursor_.next, t_end),
                            detail::forward_steps<Draw<Real, Dim>>(member_, observers...));
        const Index sample = cursor_.next++;
        const Draw<Real, Dim> draw{.grid = grid_,
                                   .gas = current().problem().gas,
                                   .field = current().state(),
                                   .time = current().time(),
                                   .sample = sample,
                                   .is_final = sample == samples.last(t_end),
                                   .member = member_};
        detail::notify<Draw<Real, Dim>>(draw, observers...);
      }
      if (member_ + 1 == draws_) {
        return;
      }
      start(member_ + 1);
      cursor_.next = 0;
    }
  }

  [[nodiscard]] Index size() const { return draws_; }
  [[nodiscard]] const Grid<Real, Dim>& grid() const { return grid_; }

  /// The solver of the draw under way, or of the last.
  [[nodiscard]] const MemberSolver& current() const { return *solver_; }

  void checkpoint(Archive auto archive) {
    archive.setting("draws", std::to_string(draws_));
    archive.setting("t_end", detail::exact_text(current().problem().t_end));
    Index member = member_;
    archive.value("member", member);
    if (member != member_) {
      start(member);
    }
    solver_->checkpoint(archive.part("solver"));
    cursor_.checkpoint(archive);
  }

 private:
  void start(Index member) {
    solver_ = MemberSolver{problem_of_(member), grid_, scheme_, control_};
    member_ = member;
  }

  std::function<Problem<Real, Dim>(Index)> problem_of_;
  Index draws_;
  Grid<Real, Dim> grid_;
  AnyScheme<Real, Dim> scheme_;
  StepControl control_;
  std::optional<MemberSolver> solver_;
  Index member_ = 0;
  detail::SampleCursor cursor_;
};

}  // namespace cesaro
