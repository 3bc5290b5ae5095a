#pragma once

#include <cesaro/core/plane.hpp>
#include <cesaro/core/threads.hpp>

namespace cesaro {

/// Brings a plane on `grid.refined(k)` to `grid`: each coarse cell takes the mean of those within it, so integrals are
/// kept, and by convexity so is the admissibility of conserved variables.
template <std::floating_point Real, int Dim, PlaneLike Fine, class Coarse>
requires PlaneLike<Coarse&>
void coarsen(const Grid<Real, Dim>& grid, const Fine& fine, Coarse&& coarse) {
  const auto from = detail::strided<Dim>(fine);
  const auto to = detail::plane_on(grid, coarse);
  const Index width = std::max(from.columns / grid.columns(), Index{1});
  const Index height = Dim == 1 ? 1 : width;
  detail::require_shape(from.rows, from.columns, grid.rows() * height, grid.columns() * width);
  detail::parallel_for(grid.rows(), [&](Index row, int /*thread*/) {
    for (Index column = 0; column < grid.columns(); ++column) {
      Real sum = 0;
      for (Index j = row * height; j < (row + 1) * height; ++j) {
        for (Index i = column * width; i < (column + 1) * width; ++i) {
          sum += *from.at(j, i);
        }
      }
      *to.at(row, column) = sum / static_cast<Real>(width * height);
    }
  });
}

}  // namespace cesaro
