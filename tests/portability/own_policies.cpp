// One of each policy that runs on lanes, as a user would write it. They call the functions whose code differs most
// between processors, and the run is held to the exact solution.

#include <cmath>
#include <type_traits>

#include <cesaro/analysis/norms.hpp>
#include <cesaro/analysis/time_average.hpp>
#include <cesaro/operator/solver.hpp>
#include <cesaro/problems/shock_tubes.hpp>

using namespace cesaro;

struct OwnHll {
  template <Number V, int Dim>
  State<V, Dim> operator()(const Face<V, Dim>& face) const {
    const auto sound = [&](const auto& side) { return pow(V(face.gas.gamma()) * side.pressure / side.density, 0.5); };
    const V slowest = min(face.left.velocity[0] - sound(face.left), face.right.velocity[0] - sound(face.right));
    const V fastest = max(face.left.velocity[0] + sound(face.left), face.right.velocity[0] + sound(face.right));
    const State<V, Dim> jump = face.right.state - face.left.state;
    const State<V, Dim> between =
        (fastest * face.left.flux() - slowest * face.right.flux() + slowest * fastest * jump) / (fastest - slowest);
    const Lanes<double> zero(0);  // a policy may name the lanes that it is run on
    return select(slowest >= zero, face.left.flux(), select(fastest <= V(0), face.right.flux(), between));
  }
};

struct VanLeer {
  static constexpr int order = 2;
  static constexpr int radius = 2;
  static constexpr bool characteristic = true;

  template <Number V>
  Sides<V> operator()(const Jumps<V, radius>& d) const {
    const auto half_slope = [](const V& a, const V& b) { return select(a * b > V(0), a * b / (a + b), 0.0); };
    return {half_slope(d[0], d[1]), -half_slope(d[1], d[2])};
  }
};

template <std::floating_point Real>
bool solves_leblanc() {
  Problem<Real, 1> tube = problems::leblanc<Real>();
  tube.source = []<Number V>(const State<V, 1>& state, const Point<V, 1>& x, Real /*time*/) {
    using std::sin;
    using std::tanh;
    return V(1e-9) * exp(-x[0]) * sin(x[0]) * tanh(x[0]) * state;
  };
  Solver solver{tube, Cells{203}, Scheme<VanLeer, OwnHll>{}};
  TimeAverage mean_entropy{entropy, solver.grid()};
  solver.advance_to(tube.t_end, mean_entropy);
  const Field exact = exact_field(tube, solver.grid(), solver.time());
  return l1_distance(solver.grid(), solver.state().density(), exact.view().density()) < Real(0.05) &&
         mean_entropy.value().allFinite();
}

/// Where a branch on lanes compiles, as it does with AVX-512, the solver must refuse it.
struct BranchingUpwind {
  template <Number V, int Dim>
  State<V, Dim> operator()(const Face<V, Dim>& face) const {
    return face.left.velocity[0] > V(10) * face.left.sound_speed ? face.left.flux() : face.right.flux();
  }
};

template <std::floating_point Real>
bool refuses_a_branch() {
  using Comparison = decltype(Lanes<Real>{} > Lanes<Real>{});
  if constexpr (std::is_class_v<Comparison> && std::is_constructible_v<bool, Comparison>) {
    try {
      const Solver solver{problems::sod<Real>(), Cells{8}, Scheme<PiecewiseConstant, BranchingUpwind>{}};
      return false;
    } catch (const InputError&) {
      return true;
    }
  }
  return true;
}

int main() {
  return solves_leblanc<double>() && refuses_a_branch<double>() ? 0 : 1;
}
