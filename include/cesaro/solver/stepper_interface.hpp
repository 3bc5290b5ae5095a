#pragma once

#include <vector>

#include <cesaro/solver/contrasts.hpp>
#include <cesaro/solver/flow_integrals.hpp>
#include <cesaro/solver/survey.hpp>
#include <cesaro/time/integrator.hpp>

namespace cesaro::detail {

/// One try at a step. It reads `state` and writes only to `stages`, which are the registers from 1 up.
template <std::floating_point Real, int Dim>
struct StepRequest {
  const Field<Real, Dim>& state;
  std::vector<Field<Real, Dim>>& stages;
  Real time;
  Real dt;
  bool limited;

  [[nodiscard]] FieldView<Real, Dim> read(Register index) const { return index == 0 ? state : stages[index - 1]; }
  [[nodiscard]] FieldRef<Real, Dim> write(Register index) const { return stages[index - 1]; }
};

template <std::floating_point Real, int Dim>
struct StepResult {
  Survey<Real, Dim> survey{};  ///< of the result, or of the first stage that failed
  Register result = 0;
  bool was_repaired = false;
};

/// All the work on cells that a Solver asks for. Behind this interface it can be compiled once for a whole program.
/// It keeps no state from one step to the next, and all ranks make the same calls.
template <std::floating_point Real, int Dim>
class Stepper {
 public:
  virtual ~Stepper() = default;

  /// Shows it the initial data.
  virtual void start(const FieldView<Real, Dim>& field) = 0;

  virtual Survey<Real, Dim> survey(const FieldView<Real, Dim>& field) = 0;

  /// Of the ghost cells that touch the domain. It is empty if a boundary condition fails, which a stage then reports.
  virtual Survey<Real, Dim> survey_outside(const FieldView<Real, Dim>& field, Real time) = 0;

  virtual Contrasts contrasts(const FieldView<Real, Dim>& field, Real time) = 0;
  virtual FlowIntegrals<Real> integrals(const FieldView<Real, Dim>& field, Real time) = 0;
  [[nodiscard]] virtual double stable_courant_number() const = 0;
  virtual StepResult<Real, Dim> attempt(const StepRequest<Real, Dim>& request) = 0;
};

}  // namespace cesaro::detail
