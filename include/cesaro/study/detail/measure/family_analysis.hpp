#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/analysis/cesaro_errors.hpp>
#include <cesaro/analysis/structure_functions.hpp>
#include <cesaro/study/detail/jobs/stopwatch.hpp>
#include <cesaro/study/detail/measure/draw_statistics.hpp>

namespace cesaro::detail {

/// Of the density and of the velocity.
template <int Dim>
struct FlowStructure {
  std::array<StructureFunctions<double, Dim>, 2> of;

  FlowStructure(const Grid<double, Dim>& grid, const Boundaries<double, Dim>& boundaries)
      : of{empty(grid, boundaries), empty(grid, boundaries)} {}

  void add(const FieldView<double, Dim>& field) {
    of[0].add(field.density());
    std::array<Plane<>, Dim> velocity;
    for (int axis = 0; axis < Dim; ++axis) {
      velocity[axis] = field.momentum(axis) / field.density();
    }
    std::apply([&](const auto&... components) { of[1].add(components...); }, velocity);
  }

  /// A row for each quantity and power.
  void write(io::Writer& writer, const std::string& name) const {
    std::vector<double> table;
    for (const auto& functions : of) {
      for (int p = 1; p <= functions.powers; ++p) {
        const std::vector<double> values = functions.values(p);
        table.insert(table.end(), values.begin(), values.end());
      }
    }
    writer.array<double>(name, table, std::ssize(of) * of[0].powers);
  }

 private:
  static StructureFunctions<double, Dim> empty(const Grid<double, Dim>& grid,
                                               const Boundaries<double, Dim>& boundaries) {
    std::array<bool, Dim> is_periodic{};
    for (int axis = 0; axis < Dim; ++axis) {
      is_periodic[axis] = boundaries.is_periodic(axis);
    }
    return {grid, is_periodic};
  }
};

/// All that is measured of one family. It is shown each batch's samples and then its members' ends, in order.
template <int Dim>
class FamilyAnalysis {
 public:
  std::vector<Grid<double, Dim>> grids;  ///< of the members
  SelectionHistory<> history;            ///< without draws
  std::optional<DrawStatistics<Dim>> draws;
  std::optional<ReynoldsDefect<double, Dim>> reynolds;
  Consistency<Bump<double, Dim>, double, Dim> consistency;
  Stopwatch stopwatch;

  FamilyAnalysis(const StudyPlan<Dim>& plan, const Family<Dim>& family)
      : consistency{default_bumps(plan.problem.domain, plan.problem.t_end)},
        plan_{plan},
        family_{family},
        windows_{plan.windows},
        budgets_(family.members.size() * budget_columns),
        unresolved_(family.members.size()) {
    for (const Member<Dim>& member : family.members) {
      grids.push_back(plan.grid.refined(member.refinement));
      if (plan.settings.structure_functions) {
        structures_.emplace_back(grids.back(), (member.problem ? *member.problem : plan.problem).boundaries);
      }
    }
    if (family.draws > 0) {
      draws.emplace(plan.grid, plan.problem.gas, grids);
      reynolds.emplace(plan.grid, plan.problem.gas);
    }
  }

  void add_sample(const Sample<double, Dim>& sample, Index number) {
    if (!draws) {
      history(sample);
      return;
    }
    for (const FieldView<double, Dim>& member : sample.members) {
      draws->history({.grid = sample.grid, .gas = sample.gas, .field = member, .time = sample.time, .sample = number});
    }
  }

  /// Of a draw, or of the only batch, whose members and partial averages then go to `file`.
  void add_ends(const std::vector<MemberEnd<Dim>>& ends, const Sample<double, Dim>& last,
                const std::vector<std::string>& cautions, FamilyFile<Dim>* file) {
    add_cautions(cautions_, cautions);
    if (draws) {
      draws->add(ends, last);
    } else {
      errors_ = cesaro_errors(last);
      reynolds.emplace(plan_.grid, plan_.problem.gas);
    }
    Plane<> time_averages;
    for (std::size_t k = 0; k < ends.size(); ++k) {
      add_member(k, ends[k], last.members[k]);
      if (file != nullptr) {
        write_member(*file, family_.members[k], ends[k], last.members[k], time_averages);
      }
    }
  }

  [[nodiscard]] const std::vector<std::string>& cautions() const { return cautions_; }
  [[nodiscard]] SelectionHistory<> whole_history() const { return draws ? draws->history.history() : history; }

  void finish(FamilyFile<Dim>& file) const {
    if (draws) {
      file.plane(file.average(*reynolds) + "/density_time_average", draws->mean_density.value());
      draws->write(file, family_, plan_.grid);
    }
    io::Writer& writer = file.writer();
    writer.attributes({{"steps", steps_},
                       {"limited_steps", limited_steps_},
                       {"solve_seconds", stopwatch.seconds()},
                       {"cautions", joined(cautions_, "\n")}});
    file.windows(windows_);
    if (plan_.settings.consistency) {
      file.consistency(consistency, member_count(family_));
    }
    for (std::size_t k = 0; k < structures_.size(); ++k) {
      structures_[k].write(writer, message("structure_functions/", k + 1));
    }
    if (is_viscous()) {
      writer.array<double>("dissipation", budgets_, std::ssize(family_.members));
      writer.attributes({{"unresolved", joined(unresolved_labels(), ",")}});
    }
    file.finish(whole_history(), errors_);
  }

  /// All but the public members that have places of their own in a checkpoint.
  void checkpoint(Archive auto archive) {
    archive.value("steps", steps_);
    archive.value("limited_steps", limited_steps_);
    stopwatch.checkpoint(archive.part("stopwatch"));
    consistency.checkpoint(archive.part("consistency"));
    for (std::size_t k = 0; k < windows_.size(); ++k) {
      windows_[k].checkpoint(archive.part(message("window_", k + 1)));
    }
    if (!lacks(archive, "cautions")) {
      checkpoint_lines(archive, "cautions", cautions_);
      archive.values("budgets", budgets_);
    }
    if (!lacks(archive, "unresolved")) {
      archive.values("unresolved", unresolved_);
    }
    for (std::size_t k = 0; k < 2 * structures_.size(); ++k) {
      structures_[k / 2].of[k % 2].checkpoint(archive.part(message("structure_functions_", k)));
    }
    if (draws && draws->of_members) {
      draws->of_members->checkpoint(archive.part("statistics"));
    }
  }

 private:
  static constexpr std::size_t budget_columns = 4;

  [[nodiscard]] bool is_viscous() const {
    for (std::size_t k = 0; k < budgets_.size(); k += budget_columns) {
      if (budgets_[k] > 0) {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] std::vector<std::string> unresolved_labels() const {
    const std::vector<std::string> labels = batch_labels_of(family_);
    std::vector<std::string> unresolved;
    for (std::size_t k = 0; k < labels.size(); ++k) {
      if (unresolved_[k] > 0) {
        unresolved.push_back(labels[k]);
      }
    }
    return unresolved;
  }

  void add_member(std::size_t k, const MemberEnd<Dim>& end, const FieldView<double, Dim>& on_common_grid) {
    reynolds->add(on_common_grid);
    for (auto& window : windows_) {
      window.add(on_common_grid.density());
    }
    if (!structures_.empty()) {
      structures_[k].add(end.state);
    }
    steps_ += end.numbers.steps;
    limited_steps_ += end.numbers.limited_steps;
    unresolved_[k] += end.numbers.is_unresolved;
    const BudgetTotals& budget = end.numbers.budget;
    const auto batches = static_cast<double>(std::max(family_.draws, Index{1}));
    budgets_[k * budget_columns] = budget.viscosity;
    budgets_[k * budget_columns + 1] += budget.dissipated_energy / batches;
    budgets_[k * budget_columns + 2] += budget.physical_entropy / batches;
    budgets_[k * budget_columns + 3] += budget.numerical_entropy / batches;
  }

  /// `time_averages` is the sum of those of the members so far.
  void write_member(FamilyFile<Dim>& file, const Member<Dim>& member, const MemberEnd<Dim>& end,
                    const FieldView<double, Dim>& on_common_grid, Plane<>& time_averages) const {
    file.writer().attributes(
        {{"steps", end.numbers.steps}, {"limited_steps", end.numbers.limited_steps}, {"scheme", member.scheme.name()}},
        member.label);
    file.field(member.label, on_common_grid);
    Plane<> own = file.coarsened(member.label + "/density_time_average", end.mean_density.map());
    if (time_averages.size() > 0) {
      own += time_averages;
    }
    time_averages = own;
    own /= static_cast<double>(reynolds->average().count());
    file.plane(file.average(*reynolds) + "/density_time_average", own);
  }

  const StudyPlan<Dim>& plan_;
  const Family<Dim>& family_;
  std::vector<YoungMeasure<double, Dim>> windows_;
  std::vector<FlowStructure<Dim>> structures_;
  std::vector<double> budgets_;    // the BudgetTotals of each member, as means over the draws
  std::vector<Index> unresolved_;  // for each member, in how many draws
  std::vector<double> errors_;
  std::vector<std::string> cautions_;
  Index steps_ = 0;
  Index limited_steps_ = 0;
};

}  // namespace cesaro::detail
