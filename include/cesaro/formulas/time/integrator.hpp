#pragma once

#include <concepts>
#include <span>

namespace cesaro {

/// The index of a stored state. Register 0 holds the step's start and is never written.
using Register = int;

/// out = base + weight·(from + fraction·Δt·𝓛(from, t + time·Δt) − base): one stage in the form of Shu and Osher.
/// `out` differs from `from` and `base`. Written so, the stage keeps a constant state and a total to the last bit,
/// which weights such as ⅓ and ⅔, whose rounded sum is not 1, would not.
struct Stage {
  Register out;              ///< takes the result
  Register from;             ///< is given to the operator
  long double time = 0;      ///< of the evaluation, as a share of the step
  long double fraction = 1;  ///< of the step that is taken
  long double weight = 1;    ///< of that forward Euler step in the result
  Register base = 0;         ///< has the rest of the weight
};

/// out = base + weight·(from − base), with no evaluation. `out` may be either of the others.
struct Blend {
  Register out;        ///< takes the result
  Register from;       ///< has the weight
  long double weight;  ///< of `from` in the result
  Register base = 0;   ///< has the rest of the weight
};

/// What an integrator steps: anything that carries out Stages and Blends.
template <class S>
concept StagedSystem = std::invocable<S&, Stage> && std::invocable<S&, Blend>;

namespace detail {

/// One evaluation in the form of Butcher: out = base + fraction·Δt·𝓛(from, t + time·Δt), for each share. The first
/// share completes its register, which is then a state of the gas; the others may be partial sums.
struct Slope {
  struct Share {
    Register out;
    Register base;
    long double fraction;
  };

  Register from;
  long double time;
  std::span<const Share> shares;
};

struct AnyStagedSystem {
  void operator()(const Stage& /*stage*/) {}
  void operator()(const Blend& /*blend*/) {}
  void operator()(const Slope& /*slope*/) {}
};

}  // namespace detail

/// Takes one step by calling a system, and returns the register of the result. It states its `order`, how many
/// `stages` it calls, and how many `registers` it writes, which are numbered from 1.
template <class I>
concept Integrator = requires(const I integrator, detail::AnyStagedSystem system) {
  { I::order } -> std::convertible_to<int>;
  { I::stages } -> std::convertible_to<int>;
  { I::registers } -> std::convertible_to<int>;
  { integrator(system) } -> std::convertible_to<Register>;
};

}  // namespace cesaro
