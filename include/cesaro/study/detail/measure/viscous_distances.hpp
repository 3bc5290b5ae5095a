#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/study/detail/measure/dissipation.hpp>
#include <cesaro/study/detail/measure/young_measures.hpp>
#include <cesaro/study/detail/tables/sampled_distances.hpp>

namespace cesaro::detail {

/// One member of a finished family, or all of them together, over all draws.
struct StoredFlow {
  const StoredFamily* family;
  std::optional<std::size_t> member{};
  double viscosity = 0;

  [[nodiscard]] std::string label() const { return member ? labels().at(*member) : "all"; }

  template <int Dim>
  [[nodiscard]] SampledMean density(const Grid<double, Dim>& grid) const {
    const std::string group = member && labels().size() > 1 ? label() : family->average();
    SampledMean found{draws(), stored_plane(grid, *family, group + "/density")};
    const Index groups = family->has("draw_groups") ? std::min(draws(), draw_group_count) : 0;
    for (Index number = 0; number < groups; ++number) {
      Plane<> sum = zero_plane(grid);
      for (std::size_t k = first(); k < end(); ++k) {
        sum += stored_plane(grid, *family, draw_group_name(k, number));
      }
      found.groups.emplace_back(sum / static_cast<double>(end() - first()));
    }
    return found;
  }

  [[nodiscard]] SampledValues window(std::size_t number) const {
    const std::vector<double> values = window_values(*family, number);
    const Index cells = std::ssize(values) / std::ssize(family->labels);
    SampledValues found{draws(), std::vector<std::vector<double>>(std::min(draws(), draw_group_count))};
    for (Index draw = 0; draw < draws(); ++draw) {
      const double* draw_values = values.data() + draw * std::ssize(labels()) * cells;
      std::vector<double>& group = found.groups[draw % draw_group_count];
      group.insert(group.end(), draw_values + first() * cells, draw_values + end() * cells);
    }
    return found;
  }

 private:
  [[nodiscard]] std::vector<std::string> labels() const {
    // Release 1.0 lists no members of one draw, and had one member in each.
    if (family->batch_labels.empty()) {
      return family->has("variance") ? std::vector<std::string>{"all"} : family->labels;
    }
    return family->batch_labels;
  }

  [[nodiscard]] Index draws() const { return std::ssize(family->labels) / std::ssize(labels()); }
  [[nodiscard]] std::size_t first() const { return member.value_or(0); }
  [[nodiscard]] std::size_t end() const { return member ? *member + 1 : labels().size(); }
};

/// How far each viscosity is from the limit of each family. That is an inviscid family's average, or a viscous family's
/// last member of least viscosity. Inviscid families have rows too, since their distances from each other give the
/// scale.
template <int Dim>
class ViscousDistances : public Measurement<Dim> {
 public:
  using Measurement<Dim>::Measurement;

  static std::vector<Table> tabulate(const StudyPlan<Dim>& plan, const StoredStudy& study) {
    Table table = study_table("viscous_distances.csv");
    std::vector<StoredFlow> flows;
    std::vector<StoredFlow> limits;
    for (const StoredFamily& family : study.families) {
      const std::vector<StoredFlow> own = flows_of(plan, family);
      flows.insert(flows.end(), own.begin(), own.end());
      limits.push_back(*std::min_element(own.rbegin(), own.rend(), is_less_viscous));
    }
    if (std::none_of(flows.begin(), flows.end(), [](const StoredFlow& flow) { return flow.viscosity > 0; })) {
      return {table};
    }
    for (const StoredFlow& flow : flows) {
      for (const StoredFlow& limit : limits) {
        if (flow.family != limit.family || flow.member != limit.member) {
          compare(plan, flow, limit, table);
        }
      }
    }
    return {table};
  }

 private:
  static bool is_less_viscous(const StoredFlow& a, const StoredFlow& b) { return a.viscosity < b.viscosity; }

  static std::vector<StoredFlow> flows_of(const StudyPlan<Dim>& plan, const StoredFamily& family) {
    Columns budgets = Dissipation<Dim>::columns(plan, 0);
    budgets.numbers = family.array("dissipation");
    std::vector<StoredFlow> flows;
    for (Index k = 0; k < budgets.rows(); ++k) {
      flows.push_back({&family, k, budgets.at(k, "viscosity")});
    }
    return flows.empty() ? std::vector<StoredFlow>{{&family}} : flows;
  }

  static void compare(const StudyPlan<Dim>& plan, const StoredFlow& flow, const StoredFlow& limit, Table& table) {
    const auto add = [&](const std::string& name, const SampledDistance& distance) {
      table.add(
          {flow.family->name, flow.label(), flow.viscosity, limit.family->name, name, distance.value, distance.error});
    };
    const SampledMean density = flow.density(plan.grid);
    add("l1_density", distance_of_means(plan.grid, density, limit.density(plan.grid)));
    for (std::size_t k = 0; k < plan.windows.size(); ++k) {
      add(message("wasserstein_window_", k + 1), distance_of_distributions(flow.window(k), limit.window(k)));
    }
  }
};

}  // namespace cesaro::detail
