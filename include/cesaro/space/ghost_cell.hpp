#pragma once

#include <algorithm>
#include <concepts>

#include <cesaro/core/field.hpp>
#include <cesaro/core/grid.hpp>
#include <cesaro/euler/ideal_gas.hpp>

namespace cesaro {
namespace detail {

/// One side of a field at one time, or one of `shares` equal parts of it.
template <std::floating_point Real, int Dim>
struct FieldSide {
  const Grid<Real, Dim>& grid;
  IdealGas<Real> gas;
  const FieldView<Real, Dim>& field;
  Real time;
  int axis;
  bool is_upper;
  Index share = 0;
  Index shares = 1;

  /// The number of cells along the side.
  [[nodiscard]] Index length() const { return axis == 0 ? grid.rows() : grid.columns(); }

  [[nodiscard]] Index share_begin() const { return length() * share / shares; }
  [[nodiscard]] Index share_end() const { return length() * (share + 1) / shares; }
};

}  // namespace detail

/// A cell outside the domain, whose state a boundary condition gives. Momenta are in the grid's frame: x, then y.
template <std::floating_point Real = double, int Dim = 2>
class GhostCell {
 public:
  GhostCell(const detail::FieldSide<Real, Dim>& side, Index along, Index depth)
      : side_{&side}, along_{along}, depth_{depth} {}

  /// The axis that is normal to the side, and whether the side is at its upper end.
  [[nodiscard]] int axis() const { return side_->axis; }
  [[nodiscard]] bool is_upper() const { return side_->is_upper; }

  /// 0 for the ghost cell that touches the domain, 1 for the next.
  [[nodiscard]] Index depth() const { return depth_; }

  /// The time of the Runge-Kutta stage.
  [[nodiscard]] Real time() const { return side_->time; }
  [[nodiscard]] const IdealGas<Real>& gas() const { return side_->gas; }

  [[nodiscard]] Point<Real, Dim> position() const {
    const auto [row, column] = place(-1 - depth_);
    return side_->grid.centre(row, column);
  }

  /// The number of cells on this cell's line, within this rank's band.
  [[nodiscard]] Index extent() const { return axis() == 0 ? side_->grid.columns() : side_->grid.rows(); }

  /// The state `distance` cells inwards along this cell's line: 0 is the cell that touches the side.
  /// Past the far end, the last cell repeats.
  [[nodiscard]] State<Real, Dim> inside(Index distance) const {
    const auto [row, column] = place(std::clamp(distance, Index{0}, extent() - 1));
    return detail::load_state<Real>(side_->field, row, column);
  }

 private:
  [[nodiscard]] std::array<Index, 2> place(Index distance) const {
    const Index normal = is_upper() ? extent() - 1 - distance : distance;
    return axis() == 0 ? std::array{along_, normal} : std::array{normal, along_};
  }

  const detail::FieldSide<Real, Dim>* side_;
  Index along_;
  Index depth_;
};

/// A boundary condition is any callable from a GhostCell to its State. Several threads call it at once.
template <class B, class Real = double, int Dim = 2>
concept BoundaryCondition = requires(const B condition, const GhostCell<Real, Dim> ghost) {
  { condition(ghost) } -> std::same_as<State<Real, Dim>>;
};

}  // namespace cesaro
