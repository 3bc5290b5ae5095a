#pragma once

#include <functional>
#include <type_traits>
#include <utility>

#include <cesaro/solver/detail/draw_sequence.hpp>

namespace cesaro {

/// One scheme on random data. The draws run one after another, so that only one is in memory.
template <std::floating_point Real = double, int Dim = 2>
class DrawEnsemble {
 public:
  using MemberSolver = Solver<AnyScheme<Real, Dim>, Real, Dim>;  ///< the solver of one draw

  /// `problem_of(k)` is the problem of draw k, counted from 0. All must have the same domain, gas and end time.
  DrawEnsemble(std::type_identity_t<std::function<Problem<Real, Dim>(Index)>> problem_of, Index draws,
               const Grid<Real, Dim>& grid, std::type_identity_t<AnyScheme<Real, Dim>> scheme,
               const StepControl& control = {})
      : draws_{checked(draws)}, draws_in_turn_{std::move(problem_of), draws, grid, {{std::move(scheme)}}, control} {
    draws_in_turn_.start(0);
  }

  /// Runs every draw to its end time. After an exception or a restored checkpoint, it goes on from where it was. So
  /// once it has reached the end, it shows nothing more.
  void run(const Samples& samples, DrawObserver<Real, Dim> auto&&... observers) {
    const auto on_step = [&](const Step<Real, Dim>& step) {
      detail::forward_steps<Draw<Real, Dim>>(draws_in_turn_.number(), observers...)(step);
    };
    const auto on_sample = [&](const Sample<Real, Dim>& sample) {
      const Draw<Real, Dim> draw{.grid = sample.grid,
                                 .gas = sample.gas,
                                 .field = sample.members[0],
                                 .time = sample.time,
                                 .sample = draws_in_turn_.sample(),
                                 .is_final = draws_in_turn_.sample() == samples.last(current().problem().t_end),
                                 .member = draws_in_turn_.number()};
      detail::notify<Draw<Real, Dim>>(draw, observers...);
    };
    draws_in_turn_.current().run(samples, on_step, on_sample);
    while (!draws_in_turn_.is_last()) {
      draws_in_turn_.start(draws_in_turn_.number() + 1);
      draws_in_turn_.current().run(samples, on_step, on_sample);
    }
  }

  /// The number of draws.
  [[nodiscard]] Index size() const { return draws_; }

  /// The grid of every draw.
  [[nodiscard]] const Grid<Real, Dim>& grid() const { return draws_in_turn_.grid(); }

  /// The solver of the draw under way, or of the last.
  [[nodiscard]] const MemberSolver& current() const { return draws_in_turn_.current()[0]; }

  /// Saves or restores all that it holds; see Archive.
  void checkpoint(Archive auto archive) { draws_in_turn_.checkpoint(archive); }

 private:
  static Index checked(Index draws) {
    detail::require(draws >= 1, "the number of draws must be positive, but is ", draws);
    return draws;
  }

  Index draws_;
  detail::DrawSequence<Real, Dim> draws_in_turn_;
};

}  // namespace cesaro
