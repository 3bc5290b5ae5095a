#pragma once

// What observers are shown. These are plain views, valid during the call: any solver can fill them in.

#include <span>

#include <cesaro/core/field.hpp>
#include <cesaro/core/grid.hpp>
#include <cesaro/euler/ideal_gas.hpp>

namespace cesaro {

/// One finished time step, from `time − dt` to `time`.
template <std::floating_point Real = double, int Dim = 2>
struct Step {
  Grid<Real, Dim> grid;
  IdealGas<Real> gas;
  FieldView<Real, Dim> before;
  FieldView<Real, Dim> after;
  Real time = 0;
  Real dt = 0;
  Index member = 0;  ///< whose step it is, in an ensemble
};

/// All members of an ensemble at one time, on one grid.
template <std::floating_point Real = double, int Dim = 2>
struct Sample {
  Grid<Real, Dim> grid;
  IdealGas<Real> gas;
  std::span<const FieldView<Real, Dim>> members;
  Real time = 0;
};

/// One member at one sample time, where members come one after another.
template <std::floating_point Real = double, int Dim = 2>
struct Draw {
  Grid<Real, Dim> grid;
  IdealGas<Real> gas;
  FieldView<Real, Dim> field;
  Real time = 0;
  Index sample = 0;  ///< counts the sample times from 0
  bool is_final = false;
  Index member = 0;
};

}  // namespace cesaro
