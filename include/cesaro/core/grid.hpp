#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/core/communicator.hpp>
#include <cesaro/core/error.hpp>
#include <cesaro/core/lanes.hpp>

namespace cesaro {

/// A position, as (x) or (x, y).
template <Number V = double, int Dim = 2>
using Point = std::array<V, static_cast<std::size_t>(Dim)>;

/// The numbers of cells along the axes: `Cells{400}` or `Cells{256, 128}`.
template <int Dim = 2>
class Cells {
 public:
  template <std::integral... Counts>
  explicit(Dim == 1) Cells(Counts... counts) requires(sizeof...(Counts) == Dim)
      : counts_{static_cast<Index>(counts)...} {}

  explicit Cells(const std::array<Index, Dim>& counts) : counts_{counts} {}

  Index operator[](int axis) const { return counts_[axis]; }
  bool operator==(const Cells&) const = default;

  /// As in "256x128".
  [[nodiscard]] std::string text() const {
    std::string text = std::to_string(counts_[0]);
    for (int axis = 1; axis < Dim; ++axis) {
      text += 'x' + std::to_string(counts_[axis]);
    }
    return text;
  }

 private:
  std::array<Index, Dim> counts_;
};

template <std::integral... Counts>
Cells(Counts...) -> Cells<sizeof...(Counts)>;

/// An interval or a rectangle, by its lower and upper corners. `Box<>{}` is the unit square.
template <std::floating_point Real = double, int Dim = 2>
struct Box {
  Point<Real, Dim> lower{};
  Point<Real, Dim> upper = [] {
    Point<Real, Dim> ones;
    ones.fill(1);
    return ones;
  }();

  [[nodiscard]] Real length(int axis) const { return upper[axis] - lower[axis]; }
  bool operator==(const Box&) const = default;

  /// x₀, x₁, y₀, y₁.
  [[nodiscard]] std::vector<double> bounds() const {
    std::vector<double> bounds;
    for (int axis = 0; axis < Dim; ++axis) {
      bounds.push_back(static_cast<double>(lower[axis]));
      bounds.push_back(static_cast<double>(upper[axis]));
    }
    return bounds;
  }
};

/// Uniform cells on a box. Among several ranks, each holds a band of whole rows; a grid in 1-D is one row.
template <std::floating_point Real = double, int Dim = 2>
class Grid {
  static_assert(Dim == 1 || Dim == 2, "cesaro solves in one or two dimensions");

 public:
  static constexpr Index max_cells_per_axis = Index{1} << 28;

  Grid(const Box<Real, Dim>& domain, const Cells<Dim>& cells,
       std::shared_ptr<const Communicator> communicator = std::make_shared<Communicator>())
      : domain_{domain}, cells_{cells}, communicator_{std::move(communicator)} {
    detail::require(communicator_ != nullptr, "the grid's communicator is null");
    for (int axis = 0; axis < Dim; ++axis) {
      detail::require(cells[axis] >= 1 && cells[axis] <= max_cells_per_axis, "a grid needs 1 to ", max_cells_per_axis,
                      " cells along each axis, not ", cells.text());
      detail::require(spacing(axis) > 0 && std::isnormal(spacing(axis)),
                      "the domain must be finite and of positive length, but runs from ", domain.lower[axis], " to ",
                      domain.upper[axis]);
    }
    detail::require(std::isnormal(cell_volume()), "the cells' volume is out of range: rescale the domain");
    detail::require(communicator_->size() <= total_rows(), "too many ranks: ", communicator_->size(),
                    " cannot share the ", total_rows(), " row(s) of a grid of ", cells.text(), " cells");
    first_row_ = first_row_of(communicator_->rank());
    rows_ = first_row_of(communicator_->rank() + 1) - first_row_;
  }

  [[nodiscard]] const Box<Real, Dim>& domain() const { return domain_; }
  [[nodiscard]] const Cells<Dim>& cells() const { return cells_; }
  [[nodiscard]] const Communicator& communicator() const { return *communicator_; }
  [[nodiscard]] Real spacing(int axis) const { return domain_.length(axis) / static_cast<Real>(cells_[axis]); }

  [[nodiscard]] Real cell_volume() const {
    Real volume = 1;
    for (int axis = 0; axis < Dim; ++axis) {
      volume *= spacing(axis);
    }
    return volume;
  }

  /// The coordinate of a cell's centre, counted over the whole grid. Ghost cells have one too.
  [[nodiscard]] Real coordinate(int axis, Index cell) const {
    const Real fraction = static_cast<Real>(2 * cell + 1) / static_cast<Real>(2 * cells_[axis]);
    return domain_.lower[axis] + detail::finished_product(domain_.length(axis), fraction);
  }

  /// The centre of a cell of this rank's band.
  [[nodiscard]] Point<Real, Dim> centre(Index row, Index column) const {
    if constexpr (Dim == 1) {
      return {coordinate(0, column)};
    } else {
      return {coordinate(0, column), coordinate(1, first_row_ + row)};
    }
  }

  /// The shape of this rank's band, and so of its fields.
  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] Index columns() const { return cells_[0]; }

  [[nodiscard]] Index first_row() const { return first_row_; }
  [[nodiscard]] Index total_rows() const { return Dim == 1 ? 1 : cells_[Dim - 1]; }

  /// Where the band of `rank` starts; with `rank` = the number of ranks, where the last one ends.
  [[nodiscard]] Index first_row_of(int rank) const {
    return total_rows() / row_block_ * rank / communicator_->size() * row_block_;
  }

  /// Each cell cut into `factor` parts along each axis. Every rank keeps its part of the domain.
  [[nodiscard]] Grid refined(Index factor) const {
    detail::require(factor >= 1 && factor <= max_cells_per_axis, "a grid cannot be refined ", factor, " times");
    std::array<Index, Dim> counts{};
    for (int axis = 0; axis < Dim; ++axis) {
      counts[axis] = cells_[axis] * factor;
    }
    Grid fine{domain_, Cells<Dim>{counts}, communicator_};
    if constexpr (Dim > 1) {
      fine.row_block_ = row_block_ * factor;
      fine.first_row_ = first_row_ * factor;
      fine.rows_ = rows_ * factor;
    }
    return fine;
  }

 private:
  Box<Real, Dim> domain_;
  Cells<Dim> cells_;
  std::shared_ptr<const Communicator> communicator_;
  Index row_block_ = 1;  // bands start on multiples of this
  Index first_row_ = 0;
  Index rows_ = 0;
};

}  // namespace cesaro
