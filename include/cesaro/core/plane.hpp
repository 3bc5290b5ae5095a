#pragma once

#include <concepts>
#include <type_traits>

#include <cesaro/core/error.hpp>
#include <cesaro/core/grid.hpp>
#include <cesaro/formulas/lanes.hpp>

#include <Eigen/Core>  // after lanes.hpp, which says why

namespace cesaro {

/// One number for each cell, as (row, column) = (y, x). A plane in 1-D has one row; in 3-D, the row is
/// z·ny + y, in the cells' indices.
template <std::floating_point Real = double>
using Plane = Eigen::Array<Real, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// A plane in memory that someone else owns, with any strides. `T` is `Real` or `const Real`.
template <class T>
using PlaneMap = Eigen::Map<
    std::conditional_t<std::is_const_v<T>, const Plane<std::remove_const_t<T>>, Plane<std::remove_const_t<T>>>,
    Eigen::Unaligned, Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>>;

/// An Eigen array, matrix, map or block that lies in memory, in either storage order, indexed as (y, x).
/// In 1-D, a vector will do.
template <class A>
concept PlaneLike = requires(A array) {
  { *array.data() } -> std::convertible_to<long double>;
  { array.rowStride() } -> std::convertible_to<Index>;
  { array.colStride() } -> std::convertible_to<Index>;
};

namespace detail {

/// What a PlaneMap holds, in a form whose assignment rebinds it and which loads lanes.
template <class T>
struct Strided {
  using Real = std::remove_const_t<T>;

  T* data = nullptr;
  Index rows = 0;
  Index columns = 0;
  Index row_stride = 0;
  Index column_stride = 1;

  [[nodiscard]] T* at(Index row, Index column) const { return data + row * row_stride + column * column_stride; }

  [[nodiscard]] PlaneMap<T> map() const { return {data, rows, columns, {row_stride, column_stride}}; }

  template <Number V>
  [[nodiscard]] V load(Index row, Index column) const {
    return detail::load<V>(at(row, column), column_stride, columns - column);
  }

  template <Number V>
  void store(Index row, Index column, const V& value) const {
    detail::store_lanes(at(row, column), column_stride, columns - column, value);
  }

  operator Strided<const Real>() const requires(!std::is_const_v<T>) {
    return {data, rows, columns, row_stride, column_stride};
  }
};

template <int Dim, class A>
requires PlaneLike<A&>
[[gnu::always_inline]] inline auto strided(A& array) {
  using T = std::remove_pointer_t<decltype(array.data())>;
  if (Dim == 1 && array.cols() == 1) {
    return Strided<T>{array.data(), 1, array.rows(), 0, array.rowStride()};
  }
  return Strided<T>{array.data(), array.rows(), array.cols(), array.rowStride(), array.colStride()};
}

inline void require_shape(Index rows, Index columns, Index expected_rows, Index expected_columns) {
  require(rows == expected_rows && columns == expected_columns, "an array has ", rows, " rows (y) and ", columns,
          " columns (x), where ", expected_rows, " and ", expected_columns, " are needed");
}

/// `array`, checked against the shape of the grid.
template <std::floating_point Real, int Dim, class A>
requires PlaneLike<A&>
auto plane_on(const Grid<Real, Dim>& grid, A& array) {
  const auto plane = strided<Dim>(array);
  require_shape(plane.rows, plane.columns, grid.rows(), grid.columns());
  return plane;
}

}  // namespace detail
}  // namespace cesaro
