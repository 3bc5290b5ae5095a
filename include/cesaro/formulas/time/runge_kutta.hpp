#pragma once

// Strong-stability-preserving Runge-Kutta methods.

#include <cesaro/formulas/time/integrator.hpp>

namespace cesaro {

/// Uⁿ⁺¹ = U + Δt𝓛(U). It is unstable with reconstructions from order 3.
struct ForwardEuler {
  static constexpr int order = 1;      ///< of accuracy in time
  static constexpr int stages = 1;     ///< the evaluations of the operator in a step
  static constexpr int registers = 1;  ///< the states that it writes

  /// Takes one step, and returns the register of its result.
  Register operator()(StagedSystem auto& system) const {
    system(Stage{.out = 1, .from = 0});
    return 1;
  }
};

/// Heun's method.
struct SspRk2 {
  static constexpr int order = 2;      ///< of accuracy in time
  static constexpr int stages = 2;     ///< the evaluations of the operator in a step
  static constexpr int registers = 2;  ///< the states that it writes

  /// Takes one step, and returns the register of its result.
  Register operator()(StagedSystem auto& system) const {
    system(Stage{.out = 1, .from = 0});
    system(Stage{.out = 2, .from = 1, .time = 1, .weight = 0.5L});
    return 2;
  }
};

/// Shu and Osher (1988): U¹ = U + Δt𝓛(U), U² = ¾U + ¼(U¹ + Δt𝓛(U¹)), Uⁿ⁺¹ = ⅓U + ⅔(U² + Δt𝓛(U²)).
struct SspRk3 {
  static constexpr int order = 3;      ///< of accuracy in time
  static constexpr int stages = 3;     ///< the evaluations of the operator in a step
  static constexpr int registers = 2;  ///< the states that it writes

  /// Takes one step, and returns the register of its result.
  Register operator()(StagedSystem auto& system) const {
    system(Stage{.out = 1, .from = 0});
    system(Stage{.out = 2, .from = 1, .time = 1, .weight = 0.25L});
    system(Stage{.out = 1, .from = 2, .time = 0.5L, .weight = 2.0L / 3});
    return 1;
  }
};

/// The ten-stage method of order 4 of Ketcheson (2008). Each stage is a sixth of a step, so it keeps states admissible
/// at six times the step of forward Euler. Its stable step is that long at order 1 alone: at orders 3 to 13 it is 2.1
/// to 2.6 times that of SspRk3.
struct SspRk104 {
  static constexpr int order = 4;      ///< of accuracy in time
  static constexpr int stages = 10;    ///< the evaluations of the operator in a step
  static constexpr int registers = 3;  ///< the states that it writes

  /// Takes one step, and returns the register of its result.
  Register operator()(StagedSystem auto& system) const {
    constexpr long double sixth = 1.0L / 6;
    Register latest = 0;
    const auto next = [&] { return latest == 1 ? 2 : 1; };
    const auto take_sixths = [&](int first, int end) {
      for (int start = first; start < end; ++start) {
        system(Stage{.out = next(), .from = latest, .time = start * sixth, .fraction = sixth});
        latest = next();
      }
    };
    take_sixths(0, 5);
    system(Blend{.out = 3, .from = latest, .weight = 0.9L});
    system(Blend{.out = latest, .from = latest, .weight = 0.4L});
    take_sixths(2, 6);
    system(Stage{.out = next(), .from = latest, .time = 1, .fraction = sixth, .weight = 0.6L, .base = 3});
    return next();
  }
};

}  // namespace cesaro
