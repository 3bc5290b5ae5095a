#pragma once

#include <functional>
#include <memory>
#include <string>

#include <cesaro/solver/stepper.hpp>

namespace cesaro {

template <std::floating_point Real, int Dim>
class AnyScheme;

namespace detail {

/// A Stepper of any scheme, behind one virtual call per step.
template <std::floating_point Real, int Dim>
class AnyStepper {
 public:
  AnyStepper(const AnyScheme<Real, Dim>& scheme, const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid,
             Guards guards)
      : stepper_{scheme.make_stepper_(problem, grid, guards)} {}

  Survey<Real, Dim> survey(const FieldView<Real, Dim>& field) { return stepper_->survey(field); }
  StepResult<Real, Dim> attempt(const StepRequest<Real, Dim>& request) { return stepper_->attempt(request); }

  struct Interface {
    virtual ~Interface() = default;
    virtual Survey<Real, Dim> survey(const FieldView<Real, Dim>& field) = 0;
    virtual StepResult<Real, Dim> attempt(const StepRequest<Real, Dim>& request) = 0;
  };

  template <StaticScheme S>
  struct Model final : Interface {
    Stepper<S, Real, Dim> stepper;

    Model(const S& scheme, const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid, Guards guards)
        : stepper{scheme, problem, grid, guards} {}

    Survey<Real, Dim> survey(const FieldView<Real, Dim>& field) override { return stepper.survey(field); }
    StepResult<Real, Dim> attempt(const StepRequest<Real, Dim>& request) override { return stepper.attempt(request); }
  };

 private:
  std::unique_ptr<Interface> stepper_;
};

template <class S, std::floating_point Real, int Dim>
struct StepperOf {
  using type = AnyStepper<Real, Dim>;
};

template <StaticScheme S, std::floating_point Real, int Dim>
struct StepperOf<S, Real, Dim> {
  using type = Stepper<S, Real, Dim>;
};

/// A Scheme whose policies run on the lanes of `Real` in `Dim` dimensions.
template <class S, class Real, int Dim>
concept SchemeFor = StaticScheme<S> && Flux<decltype(S::flux), Lanes<Real>, Dim> &&
    Reconstruction<decltype(S::reconstruction), Lanes<Real>> && Correction<decltype(S::correction), Lanes<Real>>;

}  // namespace detail

/// A scheme chosen at run time. Any Scheme converts to it, and a Solver takes either.
template <std::floating_point Real = double, int Dim = 2>
class AnyScheme {
 public:
  template <detail::SchemeFor<Real, Dim> S>
  AnyScheme(const S& scheme)
      : info_{detail::describe(scheme)},
        make_stepper_{[scheme](const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid, Guards guards) {
          return std::make_unique<typename Erased::template Model<S>>(scheme, problem, grid, guards);
        }} {}

  /// As "ldcu order 5".
  [[nodiscard]] const std::string& name() const { return info_.name; }

  /// The flux's default CFL number.
  [[nodiscard]] double cfl() const { return info_.cfl; }

  friend detail::SchemeInfo describe(const AnyScheme& scheme) { return scheme.info_; }

 private:
  using Erased = detail::AnyStepper<Real, Dim>;
  friend Erased;

  detail::SchemeInfo info_;
  std::function<std::unique_ptr<typename Erased::Interface>(const Problem<Real, Dim>&, const Grid<Real, Dim>&, Guards)>
      make_stepper_;
};

}  // namespace cesaro
