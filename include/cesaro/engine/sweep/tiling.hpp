#pragma once

#include <algorithm>
#include <numeric>

#include <cesaro/engine/sweep/layers.hpp>

namespace cesaro::detail {

/// A band cut into tiles whose layers fit a LayerShape.
template <std::floating_point Real, int Dim>
class Tiling {
 public:
  /// Equally many for each thread, where the band is thick enough.
  static Tiling for_threads(const Block& band, const LayerShape<Real, Dim>& shape, Index threads) {
    constexpr Index least_thickness = 4;
    constexpr int axis = marching_axis<Dim>;
    Cell parts{1, Dim == 3 ? pieces(band.extent[1], shape.rows) : 1, 1};
    const Index wanted = threads / std::gcd(parts[1], threads);
    parts[axis] = std::clamp(band.extent[axis] / least_thickness, Index{1}, wanted);
    return {band, shape, parts};
  }

  /// Thin enough to follow a front.
  static Tiling for_repairs(const Block& band, const LayerShape<Real, Dim>& shape) {
    constexpr Index thickness = 8;
    const Index rows = Dim == 3 ? std::min(thickness, shape.rows) : thickness;
    return {band, shape, {1, pieces(band.extent[1], rows), pieces(band.extent[2], thickness)}};
  }

  [[nodiscard]] Index size() const { return parts_[0] * parts_[1] * parts_[2]; }

  /// Tiles are numbered along x first, and there are this many in a row.
  [[nodiscard]] Index across() const { return parts_[0]; }

  [[nodiscard]] Block operator[](Index number) const {
    Block tile;
    tile.first[0] = number % parts_[0] * columns_;
    tile.extent[0] = std::min(columns_, extent_[0] - tile.first[0]);
    for (int axis = 1; axis < 3; ++axis) {
      number /= parts_[axis - 1];
      const Index part = number % parts_[axis];
      tile.first[axis] = extent_[axis] * part / parts_[axis];
      tile.extent[axis] = extent_[axis] * (part + 1) / parts_[axis] - tile.first[axis];
    }
    return tile;
  }

 private:
  Tiling(const Block& band, const LayerShape<Real, Dim>& shape, const Cell& parts)
      : extent_{band.extent}, columns_{shape.columns}, parts_{pieces(extent_[0], columns_), parts[1], parts[2]} {}

  static Index pieces(Index length, Index longest) { return (length + longest - 1) / longest; }

  Cell extent_;
  Index columns_;
  Cell parts_;
};

}  // namespace cesaro::detail
