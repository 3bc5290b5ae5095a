#pragma once

#include <array>
#include <concepts>
#include <string>
#include <type_traits>
#include <vector>

#include <cesaro/core/detail/threads.hpp>
#include <cesaro/core/grid.hpp>
#include <cesaro/core/plane.hpp>
#include <cesaro/formulas/state.hpp>

namespace cesaro {

/// The names of the conserved variables in files: "density", "momentum_x", …, "energy".
template <int Dim>
std::vector<std::string> variable_names() {
  std::vector<std::string> names{"density"};
  for (int axis = 0; axis < Dim; ++axis) {
    names.push_back(std::string{"momentum_"} + "xyz"[axis]);
  }
  names.emplace_back("energy");
  return names;
}

namespace detail {

template <class T, int Dim>
class FieldSpan {
 public:
  static constexpr int variables = variable_count<Dim>;

  FieldSpan() = default;

  /// Views one Eigen array or map for each variable. The memory must outlive the view.
  template <PlaneLike... Arrays>
  FieldSpan(Arrays&&... arrays) requires(sizeof...(Arrays) == variables) : planes_{strided<Dim>(arrays)...} {
    for (const auto& plane : planes_) {
      require_shape(plane.rows, plane.columns, rows(), columns());
    }
  }

  explicit FieldSpan(const std::array<Strided<T>, variables>& planes) : planes_{planes} {}

  /// A view that can write is also one that reads.
  template <std::same_as<std::remove_const_t<T>> Mutable>
  FieldSpan(const FieldSpan<Mutable, Dim>& other) requires(std::is_const_v<T>) {
    for (int variable = 0; variable < variables; ++variable) {
      planes_[variable] = other.planes_[variable];
    }
  }

  /// Views an array of structures: ρ, m, n, E of one cell, then of the next along x.
  static FieldSpan interleaved(T* data, const Grid<std::remove_const_t<T>, Dim>& grid) {
    FieldSpan view;
    for (int variable = 0; variable < variables; ++variable) {
      view.planes_[variable] = {data + variable, grid.rows(), grid.columns(), grid.columns() * variables, variables};
    }
    return view;
  }

  [[nodiscard]] Index rows() const { return planes_[0].rows; }
  [[nodiscard]] Index columns() const { return planes_[0].columns; }

  PlaneMap<T> operator[](int variable) const {
    require(variable >= 0 && variable < variables, "a field in ", Dim, "-D has no variable ", variable);
    return planes_[variable].map();
  }

  [[nodiscard]] PlaneMap<T> momentum(int axis) const {
    require(axis >= 0 && axis < Dim, "a field in ", Dim, "-D has no momentum along axis ", axis);
    return (*this)[1 + axis];
  }

  [[nodiscard]] PlaneMap<T> density() const { return (*this)[0]; }
  [[nodiscard]] PlaneMap<T> energy() const { return (*this)[Dim + 1]; }

  friend const Strided<T>& plane_of(const FieldSpan& field, int variable) { return field.planes_[variable]; }

 private:
  template <class, int>
  friend class FieldSpan;

  std::array<Strided<T>, variables> planes_{};
};

template <class T, std::floating_point Real, int Dim>
void require_on_grid(const FieldSpan<T, Dim>& field, const Grid<Real, Dim>& grid) {
  require_shape(field.rows(), field.columns(), grid.rows(), grid.columns());
}

template <Number V, class T, int Dim>
[[gnu::always_inline]] inline State<V, Dim> load_state(const FieldSpan<T, Dim>& field, Index row, Index column) {
  return State<V, Dim>::generate([&](int i) { return plane_of(field, i).template load<V>(row, column); });
}

template <Number V, std::floating_point Real, int Dim>
void store_state(const FieldSpan<Real, Dim>& field, Index row, Index column, const State<V, Dim>& state) {
  for (int variable = 0; variable < variable_count<Dim>; ++variable) {
    plane_of(field, variable).store(row, column, state[variable]);
  }
}

/// Each row is first touched by the thread that will work on it.
template <std::floating_point Real, int Dim>
Plane<Real> zero_plane(const Grid<Real, Dim>& grid) {
  Plane<Real> plane(grid.rows(), grid.columns());
  parallel_for(grid.rows(), [&](Index row, int /*thread*/) { plane.row(row).setZero(); });
  return plane;
}

}  // namespace detail

/// The conserved variables on a grid, in memory that someone else owns, for reading. It is made from a Field, or:
///
///  - `FieldView{density, momentum_x, momentum_y, energy}`, from one Eigen array or map for each variable;
///  - `FieldView::interleaved(data, grid)`, from an array that holds all variables of one cell, then of the next.
///
/// `density()`, `momentum(axis)`, `energy()` and `[variable]` each give a PlaneMap. Its shape is `rows()` by
/// `columns()`, and the constant `variables` says how many there are.
template <std::floating_point Real = double, int Dim = 2>
using FieldView = detail::FieldSpan<const Real, Dim>;

/// A FieldView through which the field can be written.
template <std::floating_point Real = double, int Dim = 2>
using FieldRef = detail::FieldSpan<Real, Dim>;

/// The conserved variables on a grid, one plane each, zero at first. It must outlive its views and maps.
template <std::floating_point Real = double, int Dim = 2>
class Field {
 public:
  Field() = default;

  /// Makes room for this rank's cells of a grid.
  explicit Field(const Grid<Real, Dim>& grid) {
    for (auto& plane : planes_) {
      plane = detail::zero_plane(grid);
    }
  }

  /// Copies the numbers of a view.
  explicit Field(const FieldView<Real, Dim>& source) {
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      planes_[variable] = source[variable];
    }
  }

  /// A view for reading, which is valid as long as the field.
  [[nodiscard]] FieldView<Real, Dim> view() const { return span_of<const Real>(planes_); }

  /// A view for writing, which is valid as long as the field.
  [[nodiscard]] FieldRef<Real, Dim> ref() { return span_of<Real>(planes_); }

  /// The same as `view()`.
  operator FieldView<Real, Dim>() const { return view(); }

  /// The same as `ref()`.
  operator FieldRef<Real, Dim>() { return ref(); }

 private:
  template <class T, class Planes>
  static detail::FieldSpan<T, Dim> span_of(Planes& planes) {
    std::array<detail::Strided<T>, variable_count<Dim>> spans;
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      spans[variable] = detail::strided<Dim>(planes[variable]);
    }
    return detail::FieldSpan<T, Dim>{spans};
  }

  std::array<Plane<Real>, variable_count<Dim>> planes_;
};

}  // namespace cesaro
