#pragma once

#include <vector>

#include <cesaro/core/archive.hpp>
#include <cesaro/core/detail/integrate.hpp>
#include <cesaro/euler/observation.hpp>

namespace cesaro::detail {

/// The time integral of the members' mean ∫(½ρ|u|² − p/(γ − 1)), by the trapezoidal rule over the samples. It is linear
/// in the members, so batches may come one after another.
class Action {
 public:
  template <int Dim>
  void add(const Sample<double, Dim>& sample, Index number) {
    using V = Lanes<double>;
    double lagrangian = 0;
    for (const FieldView<double, Dim>& member : sample.members) {
      lagrangian += integrate<1, V>(sample.grid, [&](Index row, Index column) {
        const State<V, Dim> state = load_state<V>(member, row, column);
        return std::array{dot(state.momentum, state.momentum) / state.density - state.energy};
      })[0];
    }
    if (number == 0) {
      members_ += std::ssize(sample.members);
    } else {
      sum_ += (sample.time - last_time_) * (last_lagrangian_ + lagrangian) / 2;
    }
    last_time_ = sample.time;
    last_lagrangian_ = lagrangian;
  }

  [[nodiscard]] double value() const { return sum_ / static_cast<double>(members_); }

  void checkpoint(Archive auto archive) {
    archive.value("sum", sum_);
    archive.value("members", members_);
    archive.value("last_time", last_time_);
    archive.value("last_lagrangian", last_lagrangian_);
  }

 private:
  double sum_ = 0;
  Index members_ = 0;
  double last_time_ = 0;
  double last_lagrangian_ = 0;
};

}  // namespace cesaro::detail
