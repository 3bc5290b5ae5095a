#pragma once

#include <algorithm>
#include <memory>
#include <variant>
#include <vector>

#include <cesaro/core/detail/integrate.hpp>
#include <cesaro/engine/cautions/jump_indicators.hpp>
#include <cesaro/engine/guards/stage_repair.hpp>
#include <cesaro/engine/hybrid/roughness.hpp>
#include <cesaro/engine/stepping/all_reduce.hpp>
#include <cesaro/engine/stepping/step_request.hpp>
#include <cesaro/engine/stepping/update_row.hpp>
#include <cesaro/operator/any_scheme.hpp>
#include <cesaro/operator/detail/stable_limits.hpp>
#include <cesaro/operator/semi_discrete.hpp>
#include <cesaro/problems/problem.hpp>

namespace cesaro::detail {

/// A scheme at work on a problem: the sweep under an integrator's plan.
template <std::floating_point Real, int Dim>
class SweepingStepper final : public Stepper<Real, Dim> {
 public:
  SweepingStepper(const SchemeParts<Real, Dim>& scheme, const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid,
                  Guards guards)
      : scheme_{scheme},
        grid_{grid},
        gas_{problem.gas},
        guards_{guards},
        sweep_{grid, physics_of(problem), scheme.kernels, guards == Guards::on},
        repair_{grid, problem.boundaries},
        extrema_{grid.communicator()},
        indicators_{grid.communicator()} {
    scheme_.info.integrator.plan(plan_);
  }

  void start(const FieldRef<Real, Dim>& field) override {
    reducing([&] { sweep_.start(field, 0); });
    if (sweep_.setting().isentrope && extrema(field).is_admissible()) {
      keep_isentropic(field);
    }
  }

  FieldExtrema<Real, Dim> extrema(const FieldView<Real, Dim>& field) override {
    extrema_.begin();
    parallel_for(grid_.rows(), [&](Index row, int thread) {
      add_speeds({grid_, gas_, field, row, 0, grid_.columns()}, extrema_[thread]);
    });
    return extrema_.end();
  }

  FieldExtrema<Real, Dim> extrema_outside(const FieldView<Real, Dim>& field, Real time) override {
    if (sweep_.halo().only_copies_cells()) {
      return {};
    }
    extrema_.begin();
    try {
      sweep_.halo().visit_outer_cells(field, time, [&](const FieldView<Real, Dim>& line) {
        add_speeds({grid_, gas_, line, 0, 0, line.columns()}, extrema_[0]);
      });
    } catch (...) {
      extrema_[0].threw = true;
    }
    const FieldExtrema<Real, Dim> extrema = extrema_.end();
    return extrema.is_admissible() && !extrema.threw ? extrema : FieldExtrema<Real, Dim>{};
  }

  JumpIndicators jump_indicators(const FieldView<Real, Dim>& field, Real time) override {
    indicators_.begin();
    reducing([&] {
      sweep_.halo().fill(field, time);
      sweep_.visit_layers(field, {.ghosts = 1}, [&](const CellLayers<V, Dim>& cells, const Block& layer, int thread) {
        indicators_[thread].merge(jump_indicators_of_layer(sweep_.setting(), cells, layer));
      });
    });
    return indicators_.end();
  }

  FlowVariation variation(const FieldView<Real, Dim>& field, Real time) override {
    AllReduce<FlowVariation> parts{grid_.communicator()};
    parts.begin();
    reducing([&] {
      sweep_.halo().fill(field, time);
      sweep_.visit_layers(field, {.ghosts = 2, .sound_speed = true},
                          [&](const CellLayers<V, Dim>& cells, const Block& layer, int thread) {
                            parts[thread].merge(variation_of_layer(cells, layer));
                          });
    });
    return parts.end();
  }

  Real speed_from_forces(const FieldView<Real, Dim>& field, Real time, Real dt) override {
    const Physics<Real, Dim>& physics = sweep_.setting().physics;
    Real acceleration = 0;
    for (const Real component : physics.gravity) {
      acceleration = std::max(acceleration, std::abs(component));
    }
    if (physics.source) {
      const auto of_source = [&] {
        for (const Real moment : {time, time + dt / 2, time + dt}) {
          Real& greatest = extrema_[0].speed[0];
          greatest = std::max(greatest, greatest_acceleration(physics.source, grid_, field, moment));
        }
      };
      acceleration += reducing(of_source).speed[0];
    }
    // The factor 2 leaves room for a density that falls while the force acts, and for a source that grows.
    return 2 * dt * acceleration;
  }

  ViscousIntegrals<Real> integrals(const FieldView<Real, Dim>& field, Real time) override {
    reducing([&] { sweep_.halo().fill(field, time); });
    return flow_integrals(sweep_, field);
  }

  Plane<Real> roughness(const FieldView<Real, Dim>& field, Real time) override {
    Plane<Real> shares;
    reducing([&] {
      sweep_.halo().fill(field, time);
      shares = detail::roughness(sweep_, field);
    });
    return shares;
  }

  [[nodiscard]] double sutherland_temperature() const override {
    return static_cast<double>(sweep_.setting().transport.sutherland_temperature());
  }

  [[nodiscard]] StableLimits stable_limits() const override {
    return {scheme_.info, sweep_.kernels().viscous.radius, Dim};
  }

  StepResult<Real, Dim> attempt(const StepRequest<Real, Dim>& request) override {
    scheme_.info.integrator.plan(plan_);
    StepResult<Real, Dim> outcome{.result = plan_.result()};
    bool has_speeds = false;
    for (const StepPlan::Operation& operation : plan_.operations()) {
      const bool is_last = &operation == &plan_.operations().back();
      const auto carry_out = [&](const auto& task) { return run(request, task, is_last, outcome); };
      has_speeds = std::visit(carry_out, operation) == plan_.result() && is_last;
      if (outcome.has_failed()) {
        return outcome;
      }
    }
    if (!has_speeds) {
      outcome.extrema = extrema(request.read(plan_.result()));
    }
    return outcome;
  }

 private:
  using V = Lanes<Real>;
  using Request = StepRequest<Real, Dim>;
  using Outcome = StepResult<Real, Dim>;

  // Each `run` returns the register whose extrema it has found, or 0.

  Register run(const Request& request, const Stage& stage, bool is_last, Outcome& outcome) {
    const Real dt = static_cast<Real>(stage.fraction) * request.dt;
    const auto weight = static_cast<Real>(stage.weight);
    // Hollow cells are found too, so a shorter horizon will do. It lets the passing dip at a jump of 100 be.
    const Real horizon = request.density_horizon / 4;
    const FieldView<Real, Dim> from = request.read(stage.from);
    const FieldView<Real, Dim> base = request.read(stage.base);
    const FieldRef<Real, Dim> out = request.write(stage.out);
    const FieldView<Real, Dim> written = out;
    const auto update = [&](const SweptRow<Real>& swept) {
      update_row<V, Dim>(swept, dt, weight, base, out, false);
      keep_isentropic(request, out, swept);
      look_for_emptying_cells(request, horizon, swept);
      look_for_hollow_cells(request, swept);
      add_row_of(written, swept, is_last);
    };
    const Pass<Real, Dim> pass{.kernels = sweep_.kernels(),
                               .field = from,
                               .time = request.time + static_cast<Real>(stage.time) * request.dt,
                               .sink = std::cref(update),
                               .sink_fields = {written, weight == 1 ? written : base},
                               .limited_dt = request.limited ? dt : 0,
                               .density_horizon = request.density_horizon};
    sweep(pass, outcome);
    if (outcome.has_failed() && guards_ == Guards::on && !request.limited) {
      const FailedStage<Real, Dim> failed{grid_,
                                          gas_,
                                          pass.field,
                                          base,
                                          written,
                                          dt,
                                          weight,
                                          horizon,
                                          sweep_.setting().isentrope.has_value(),
                                          request.speed_limit};
      const auto extrema_now = [&] { return extrema(written); };
      repair_(sweep_, pass, failed, extrema_, extrema_now, outcome);
    }
    return stage.out;
  }

  Register run(const Request& request, const Slope& slope, bool is_last, Outcome& outcome) {
    const Slope::Share& completed = slope.shares.front();
    const FieldView<Real, Dim> written = request.read(completed.out);
    const auto update = [&](const SweptRow<Real>& swept) {
      for (const Slope::Share& share : slope.shares) {
        const Real dt = static_cast<Real>(share.fraction) * request.dt;
        update_row<V, Dim>(swept, dt, 1, request.read(share.base), request.write(share.out), true);
      }
      keep_isentropic(request, request.write(completed.out), swept);
      look_for_emptying_cells(request, request.density_horizon, swept);
      add_row_of(written, swept, is_last);
    };
    const Pass<Real, Dim> pass{.kernels = sweep_.kernels(),
                               .field = request.read(slope.from),
                               .time = request.time + static_cast<Real>(slope.time) * request.dt,
                               .sink = std::cref(update),
                               .sink_fields = {written, request.read(completed.base)},
                               .limited_dt = request.limited ? request.dt : 0,
                               .density_horizon = request.density_horizon};
    sweep(pass, outcome);
    return completed.out;
  }

  Register run(const Request& request, const Blend& blend, bool /*is_last*/, Outcome& /*outcome*/) {
    const FieldView<Real, Dim> base = request.read(blend.base);
    const FieldView<Real, Dim> from = request.read(blend.from);
    const FieldRef<Real, Dim> out = request.write(blend.out);
    const V weight(static_cast<Real>(blend.weight));
    for_each_lanes(grid_, [&](Index row, Index column) {
      const State<V, Dim> start = load_state<V>(base, row, column);
      store_state(out, row, column, multiply_add(weight, load_state<V>(from, row, column) - start, start));
    });
    keep_isentropic(out);
    return 0;
  }

  void sweep(const Pass<Real, Dim>& pass, Outcome& outcome) {
    outcome.extrema = reducing([&] {
      sweep_(pass);
      extrema_[0].has_rough_face = sweep_.has_met_rough_face();
      extrema_[0].limited_faces = sweep_.limited_faces();
    });
    // A cell has one face of its own along each axis.
    const auto faces = static_cast<double>(Dim * grid_.total_rows() * grid_.columns());
    outcome.repaired_share =
        std::max(outcome.repaired_share, static_cast<double>(outcome.extrema.limited_faces) / faces);
    outcome.has_met_rough_face |= outcome.extrema.has_rough_face;
  }

  void keep_isentropic(const Request& request, const FieldRef<Real, Dim>& field, const SweptRow<Real>& swept) {
    if (const std::optional<Isentrope<Real>>& isentrope = sweep_.setting().isentrope) {
      const bool outruns = set_isentropic_energy<V, Dim>(*isentrope, field, swept.row, swept.first_column, swept.width,
                                                         request.speed_limit);
      extrema_[swept.thread].has_draining_cell |= outruns && guards_ == Guards::on && !request.limited;
    }
  }

  void keep_isentropic(const FieldRef<Real, Dim>& field) const {
    if (const std::optional<Isentrope<Real>>& isentrope = sweep_.setting().isentrope) {
      parallel_for(grid_.rows(), [&](Index row, int /*thread*/) {
        set_isentropic_energy<V, Dim>(*isentrope, field, row, 0, grid_.columns(), 0);
      });
    }
  }

  /// The limiter has seen to it in a step that is redone.
  void look_for_emptying_cells(const Request& request, Real horizon, const SweptRow<Real>& swept) {
    if (request.density_horizon > 0 && !request.limited) {
      extrema_[swept.thread].has_draining_cell |= has_emptying_cell<V>(swept, horizon);
    }
  }

  /// Only a repair fills them, so a tableau's stages are not searched.
  void look_for_hollow_cells(const Request& request, const SweptRow<Real>& swept) {
    if (request.density_horizon > 0 && !request.limited) {
      extrema_[swept.thread].has_draining_cell |= has_hollow_cell<V, Dim>(swept);
    }
  }

  void add_speeds(const RowPart<Real, Dim>& part, FieldExtrema<Real, Dim>& extrema) const {
    scheme_.extrema(part, extrema);
    if (sweep_.setting().physics.viscosity) {
      extrema.viscous_rate = std::max(extrema.viscous_rate, viscous_rate<V>(sweep_.setting().transport, part));
    }
    if (const std::optional<HybridInfo>& hybrid = scheme_.info.interpolation.hybrid) {
      add_central_rates<V>(hybrid->sigma, part, extrema);
    }
  }

  void add_row_of(const FieldView<Real, Dim>& field, const SweptRow<Real>& swept, bool with_speeds) {
    const RowPart<Real, Dim> part{grid_, gas_, field, swept.row, swept.first_column, swept.first_column + swept.width};
    if (with_speeds) {
      add_speeds(part, extrema_[swept.thread]);
    } else {
      add_row_extrema<false, V, Dim>(WithoutDiffusion{}, part, extrema_[swept.thread]);
    }
  }

  template <std::invocable Work>
  FieldExtrema<Real, Dim> reducing(const Work& work) {
    return reduce_after(grid_.communicator(), extrema_, work);
  }

  SchemeParts<Real, Dim> scheme_;
  Grid<Real, Dim> grid_;
  IdealGas<Real> gas_;
  Guards guards_;
  Sweep<V, Dim> sweep_;
  StageRepair<Real, Dim> repair_;
  StepPlan plan_;
  AllReduce<FieldExtrema<Real, Dim>> extrema_;
  AllReduce<JumpIndicators> indicators_;
};

template <std::floating_point Real, int Dim>
std::unique_ptr<Stepper<Real, Dim>> make_stepper(const SchemeParts<Real, Dim>& scheme,
                                                 const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid,
                                                 Guards guards) {
  return std::make_unique<SweepingStepper<Real, Dim>>(scheme, problem, grid, guards);
}

#ifdef CESARO_DETAIL_COMPILED_STUDY
extern template std::unique_ptr<Stepper<double, 1>> make_stepper(const SchemeParts<double, 1>&,
                                                                 const Problem<double, 1>&, const Grid<double, 1>&,
                                                                 Guards);
extern template std::unique_ptr<Stepper<double, 2>> make_stepper(const SchemeParts<double, 2>&,
                                                                 const Problem<double, 2>&, const Grid<double, 2>&,
                                                                 Guards);
extern template std::unique_ptr<Stepper<double, 3>> make_stepper(const SchemeParts<double, 3>&,
                                                                 const Problem<double, 3>&, const Grid<double, 3>&,
                                                                 Guards);
#endif

}  // namespace cesaro::detail
