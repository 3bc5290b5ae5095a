#pragma once

#include <vector>

#include <cesaro/engine/cautions/flow_variation.hpp>
#include <cesaro/engine/cautions/jump_indicators.hpp>
#include <cesaro/formulas/time/integrator.hpp>
#include <cesaro/operator/detail/stable_limits.hpp>
#include <cesaro/operator/flow_integrals.hpp>
#include <cesaro/operator/kernels/field_extrema.hpp>

namespace cesaro::detail {

/// One try at a step. It reads `state` and writes only to `stages`, which are the registers from 1 up.
template <std::floating_point Real, int Dim>
struct StepRequest {
  const Field<Real, Dim>& state;
  std::vector<Field<Real, Dim>>& stages;
  Real time;
  Real dt;
  bool limited;

  /// If positive, a stage fails where a cell drains, such as one that would be empty within this time. draining.hpp
  /// says why.
  Real density_horizon = 0;

  /// No cell of the isentropic gas may be faster along any axis. draining.hpp says why.
  Real speed_limit = 0;

  [[nodiscard]] FieldView<Real, Dim> read(Register index) const { return index == 0 ? state : stages[index - 1]; }
  [[nodiscard]] FieldRef<Real, Dim> write(Register index) const { return stages[index - 1]; }
};

template <std::floating_point Real, int Dim>
struct StepResult {
  FieldExtrema<Real, Dim> extrema{};  ///< of the result, or of the first stage that failed
  Register result = 0;
  bool was_repaired = false;
  bool has_met_rough_face = false;
  double repaired_share = 0;  ///< of the cells, in the stage in which the guards changed the most

  /// Whether the step must be redone with limited fluxes.
  [[nodiscard]] bool has_failed() const { return extrema.needs_repair(); }
};

/// All the work on cells that a Solver asks for. Behind this interface it can be compiled once for a whole program.
/// It keeps no state from one step to the next, and all ranks make the same calls.
template <std::floating_point Real, int Dim>
class Stepper {
 public:
  virtual ~Stepper() = default;

  /// Shows it the initial data. Those of an isentropic problem are put on their isentrope exactly.
  virtual void start(const FieldRef<Real, Dim>& field) = 0;

  virtual FieldExtrema<Real, Dim> extrema(const FieldView<Real, Dim>& field) = 0;

  /// The extrema of the ghost cells that touch the domain. They are empty if a boundary condition fails, which a stage
  /// then reports.
  virtual FieldExtrema<Real, Dim> extrema_outside(const FieldView<Real, Dim>& field, Real time) = 0;

  virtual JumpIndicators jump_indicators(const FieldView<Real, Dim>& field, Real time) = 0;
  virtual FlowVariation variation(const FieldView<Real, Dim>& field, Real time) = 0;

  virtual ViscousIntegrals<Real> integrals(const FieldView<Real, Dim>& field, Real time) = 0;
  virtual Plane<Real> roughness(const FieldView<Real, Dim>& field, Real time) = 0;
  /// The greatest speed along any axis that gravity and the source can give to a cell within a step.
  virtual Real speed_from_forces(const FieldView<Real, Dim>& field, Real time, Real dt) = 0;

  [[nodiscard]] virtual double sutherland_temperature() const = 0;
  [[nodiscard]] virtual StableLimits stable_limits() const = 0;
  virtual StepResult<Real, Dim> attempt(const StepRequest<Real, Dim>& request) = 0;
};

}  // namespace cesaro::detail
