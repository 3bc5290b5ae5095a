#pragma once

#include <concepts>
#include <vector>

#include <cesaro/core/grid.hpp>

namespace cesaro {

/// φ and ∇φ at one place and time.
template <std::floating_point Real = double, int Dim = 2>
struct TestValue {
  Real value = 0;               ///< φ
  Point<Real, Dim> gradient{};  ///< ∇φ
};

/// A callable `(position, time)` that returns a TestValue. It should be smooth, not negative, and periodic or zero on
/// the boundary. It need not vanish at the final time.
template <class T, class Real = double, int Dim = 2>
concept TestFunction = requires(const T function, const Point<Real, Dim> position, Real time) {
  { function(position, time) } -> std::same_as<TestValue<Real, Dim>>;
};

/// Π (1 − s²)⁴ over the axes, where s runs from −1 to 1 across `support`, times (1 − (t/t_end)²)⁴.
template <std::floating_point Real = double, int Dim = 2>
struct Bump {
  Box<Real, Dim> support;  ///< outside which it is 0
  Real t_end;              ///< from which on it is 0

  /// φ and ∇φ at a place and a time.
  TestValue<Real, Dim> operator()(const Point<Real, Dim>& position, Real time) const {
    const auto cube = [](Real x) { return x * x * x; };
    Point<Real, Dim> s;
    for (int axis = 0; axis < Dim; ++axis) {
      if (position[axis] <= support.lower[axis] || position[axis] >= support.upper[axis] || time >= t_end) {
        return {};
      }
      s[axis] = 2 * (position[axis] - support.lower[axis]) / support.length(axis) - 1;
    }
    const Real fading = 1 - time * time / (t_end * t_end);
    TestValue<Real, Dim> phi{fading * cube(fading)};
    phi.gradient.fill(phi.value);
    for (int axis = 0; axis < Dim; ++axis) {
      const Real base = 1 - s[axis] * s[axis];
      const Real slope = -16 * s[axis] * cube(base) / support.length(axis);
      phi.value *= base * cube(base);
      for (int other = 0; other < Dim; ++other) {
        phi.gradient[other] *= other == axis ? slope : base * cube(base);
      }
    }
    return phi;
  }
};

/// The default set: a bump on the whole domain, and one in each corner over 0.6 of each length.
template <std::floating_point Real, int Dim>
std::vector<Bump<Real, Dim>> default_bumps(const Box<Real, Dim>& domain, std::type_identity_t<Real> t_end) {
  std::vector<Bump<Real, Dim>> bumps{{domain, t_end}};
  for (int corner = 0; corner < 1 << Dim; ++corner) {
    Box<Real, Dim> support = domain;
    for (int axis = 0; axis < Dim; ++axis) {
      if ((corner >> axis) % 2 == 0) {
        support.upper[axis] -= Real(0.4) * domain.length(axis);
      } else {
        support.lower[axis] += Real(0.4) * domain.length(axis);
      }
    }
    bumps.push_back({support, t_end});
  }
  return bumps;
}

}  // namespace cesaro
