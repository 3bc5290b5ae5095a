#pragma once

// The walk through a tile knows no flux. It is given stages, each of which works on the fluxes through the faces of one
// layer: the convective flux, the viscous flux, the hybrid and the guards. engine/stages.hpp chooses them.

#include <memory>
#include <vector>

#include <cesaro/engine/sweep/cell_layers.hpp>

namespace cesaro::detail {

/// The tile that a thread is working on.
template <std::floating_point Real, int Dim>
struct TileWork {
  const Pass<Real, Dim>& pass;
  Block tile;
  const CellRing<Real, Dim>& cells;
  PassTally& tally;
};

/// The faces of one layer along one axis. Along the marching axis, the layers come in their order.
template <std::floating_point Real, int Dim>
struct FaceWork {
  Block faces;
  int axis;
  Real* fluxes;  ///< that of the first face
  bool adds;     ///< whether an earlier stage has written fluxes there, which are to be added to
  FunctionRef<Lookahead<Real, Dim>()> lookahead;  ///< the rows that a stage with much arithmetic should prefetch
};

/// Each thread has its own stages, with their scratch memory.
template <std::floating_point Real, int Dim>
class FaceStage {
 public:
  virtual ~FaceStage() = default;

  /// `work` stays valid until the tile is done.
  virtual void begin(const TileWork<Real, Dim>& work) = 0;

  virtual void operator()(const FaceWork<Real, Dim>& work) = 0;
};

template <std::floating_point Real, int Dim>
struct FaceStages {
  std::vector<std::unique_ptr<FaceStage<Real, Dim>>> before_correction;  ///< their sum is the two-point flux
  std::vector<std::unique_ptr<FaceStage<Real, Dim>>> after_correction;
};

/// A method in space, as the sweep is given it.
template <std::floating_point Real, int Dim>
struct SweepMethod {
  RowKernels<Real, Dim> kernels;
  CellNeeds needs;
  Index layers_behind;  ///< of cells that the stages still read, before the layer whose rates are being finished
  FaceStages<Real, Dim> (*make_stages)(const SweepSetting<Real, Dim>&, const RowKernels<Real, Dim>&);
};

}  // namespace cesaro::detail
