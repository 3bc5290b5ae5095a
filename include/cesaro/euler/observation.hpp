#pragma once

// What observers are shown. These are plain views, valid during the call: any solver can fill them in.

#include <span>

#include <cesaro/core/field.hpp>
#include <cesaro/core/grid.hpp>
#include <cesaro/formulas/ideal_gas.hpp>

namespace cesaro {

/// One finished time step, from `time − dt` to `time`.
template <std::floating_point Real = double, int Dim = 2>
struct Step {
  Grid<Real, Dim> grid;         ///< the member's own
  IdealGas<Real> gas;           ///< that of the problem
  FieldView<Real, Dim> before;  ///< the state at `time − dt`
  FieldView<Real, Dim> after;   ///< the state at `time`
  Real time = 0;                ///< at the step's end
  Real dt = 0;                  ///< the step's length
  Index member = 0;             ///< whose step it is, in an ensemble
};

/// All members of an ensemble at one time, on one grid.
template <std::floating_point Real = double, int Dim = 2>
struct Sample {
  Grid<Real, Dim> grid;                           ///< to which finer members have been averaged
  IdealGas<Real> gas;                             ///< that of the problem
  std::span<const FieldView<Real, Dim>> members;  ///< the state of each
  Real time = 0;                                  ///< which all members have reached
};

/// One member at one sample time, where members come one after another.
template <std::floating_point Real = double, int Dim = 2>
struct Draw {
  Grid<Real, Dim> grid;        ///< the field's
  IdealGas<Real> gas;          ///< that of the problem
  FieldView<Real, Dim> field;  ///< the member's state
  Real time = 0;               ///< which the member has reached
  Index sample = 0;            ///< counts the sample times from 0
  bool is_final = false;       ///< whether this is the last sample time
  Index member = 0;            ///< counts the draws from 0
};

}  // namespace cesaro
