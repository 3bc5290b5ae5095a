#pragma once

#include <cesaro/core/detail/threads.hpp>
#include <cesaro/core/plane.hpp>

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
  const Index depth = Dim == 3 ? width : 1;
  detail::require_shape(from.rows, from.columns, grid.rows() * height * depth, grid.columns() * width);
  const Index fine_ny = grid.extent(1) * height;
  detail::parallel_for(grid.rows(), [&](Index row, int /*thread*/) {
    const detail::Cell cell = grid.block().cell_at(row, 0);
    for (Index column = 0; column < grid.columns(); ++column) {
      Real sum = 0;
      for (Index line = 0; line < height * depth; ++line) {
        const Index fine_row = (cell[2] * depth + line / height) * fine_ny + cell[1] * height + line % height;
        for (Index i = column * width; i < (column + 1) * width; ++i) {
          sum += *from.at(fine_row, i);
        }
      }
      *to.at(row, column) = sum / static_cast<Real>(width * height * depth);
    }
  });
}

}  // namespace cesaro
