#pragma once

#include <complex>
#include <string>
#include <variant>
#include <vector>

#include <cesaro/core/error.hpp>
#include <cesaro/formulas/time/integrator.hpp>

namespace cesaro::detail {

/// What an integrator asks for in one step, as data. Whoever carries it out need not know the integrator's type.
class StepPlan {
 public:
  using Operation = std::variant<Stage, Blend, Slope>;

  template <Integrator I>
  void record(const I& integrator) {
    operations_.clear();
    registers_ = I::registers;
    result_ = integrator(*this);
    require(result_ >= 1 && result_ <= registers_, "the integrator returned register ", result_);
  }

  [[gnu::noinline]] void operator()(const Stage& stage) {
    check(stage.out, stage.from, stage.base);
    require(stage.out != stage.from && stage.out != stage.base, "the integrator writes a register that it reads");
    operations_.emplace_back(stage);
  }

  void operator()(const Blend& blend) {
    check(blend.out, blend.from, blend.base);
    operations_.emplace_back(blend);
  }

  void operator()(const Slope& slope) { operations_.emplace_back(slope); }

  [[nodiscard]] const std::vector<Operation>& operations() const { return operations_; }
  [[nodiscard]] int registers() const { return registers_; }
  [[nodiscard]] Register result() const { return result_; }

  /// What one step does to the solution of du/dt = (z/Δt) u.
  [[nodiscard, gnu::noinline]] std::complex<double> amplification(std::complex<double> z) const {
    std::vector<std::complex<double>> u(registers_ + 1, 1);
    for (const Operation& operation : operations_) {
      if (const auto* stage = std::get_if<Stage>(&operation)) {
        const std::complex<double> euler = (1.0 + static_cast<double>(stage->fraction) * z) * u[stage->from];
        u[stage->out] = u[stage->base] + static_cast<double>(stage->weight) * (euler - u[stage->base]);
      } else if (const auto* blend = std::get_if<Blend>(&operation)) {
        u[blend->out] = u[blend->base] + static_cast<double>(blend->weight) * (u[blend->from] - u[blend->base]);
      } else {
        const auto& slope = std::get<Slope>(operation);
        for (const Slope::Share& share : slope.shares) {
          u[share.out] = u[share.base] + static_cast<double>(share.fraction) * z * u[slope.from];
        }
      }
    }
    return u[result_];
  }

  /// All coefficients, to tell integrators apart.
  [[nodiscard, gnu::cold]] std::string text() const {
    std::string text;
    for (const Operation& operation : operations_) {
      if (const auto* stage = std::get_if<Stage>(&operation)) {
        text += message("stage ", stage->time, ' ', stage->fraction, ' ', stage->weight, "; ");
      } else if (const auto* blend = std::get_if<Blend>(&operation)) {
        text += message("blend ", blend->weight, "; ");
      } else {
        for (const Slope::Share& share : std::get<Slope>(operation).shares) {
          text += message("share ", share.out, ' ', share.fraction, "; ");
        }
      }
    }
    return text;
  }

 private:
  [[gnu::noinline]] void check(Register out, Register from, Register base) const {
    require(out != 0, "the integrator writes register 0, which holds the step's start");
    for (const Register used : {out, from, base}) {
      require(used >= 0 && used <= registers_, "the integrator uses register ", used,
              ", but states `registers` = ", registers_);
    }
  }

  std::vector<Operation> operations_;
  int registers_ = 0;
  Register result_ = 0;
};

}  // namespace cesaro::detail
