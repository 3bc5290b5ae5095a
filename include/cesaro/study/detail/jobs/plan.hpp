#pragma once

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <vector>

#include <fnmatch.h>

#include <cesaro/analysis/young_measure.hpp>
#include <cesaro/io/solution.hpp>
#include <cesaro/solver/detail/draw_sequence.hpp>
#include <cesaro/study/detail/folder/stored_settings.hpp>
#include <cesaro/study/settings.hpp>

namespace cesaro::detail {

/// Names become folders, HDF5 groups and entries of lists.
inline void require_plain_names(const char* kind, const std::vector<std::string>& names,
                                const std::vector<const char*>& taken) {
  std::set<std::string> seen;
  for (const std::string& name : names) {
    const bool has_control =
        std::any_of(name.begin(), name.end(), [](char letter) { return letter >= 0 && letter < ' '; });
    require(!name.empty() && name.size() <= 200 && name.front() != '.' && name.front() != ' ' && name.back() != ' ' &&
                !has_control && name.find_first_of("/\\,:") == std::string::npos,
            "'", has_control ? "…" : name, "' cannot be ", kind, ": it must have 1 to 200 characters, no / \\ , : or ",
            "line break, no blank at an end, and no dot at its start");
    for (const char* pattern : taken) {
      require(fnmatch(pattern, name.c_str(), 0) != 0, "'", name, "' cannot be ", kind, ": a result has such a name");
    }
    require(seen.insert(lower_case(name)).second, "'", name, "' is given twice as ", kind);
  }
}

template <int Dim>
Index member_count(const Family<Dim>& family) {
  return std::max(family.draws, Index{1}) * std::ssize(family.members);
}

/// In the order in which they finish.
template <int Dim>
std::vector<std::string> labels_of(const Family<Dim>& family) {
  std::vector<std::string> labels;
  for (Index draw = 0; draw < std::max(family.draws, Index{1}); ++draw) {
    for (const Member<Dim>& member : family.members) {
      const std::string own = family.members.size() > 1 ? '_' + member.label : "";
      labels.push_back(family.draws > 0 ? message("draw_", draw + 1, own) : member.label);
    }
  }
  return labels;
}

/// Those of the tables that have a row for each member of a batch, over all draws.
template <int Dim>
std::vector<std::string> batch_labels_of(const Family<Dim>& family) {
  std::vector<std::string> labels;
  for (const Member<Dim>& member : family.members) {
    labels.push_back(family.draws > 0 && family.members.size() == 1 ? "all" : member.label);
  }
  return labels;
}

template <int Dim>
typename DrawSequence<double, Dim>::Members solvers_of(const Family<Dim>& family) {
  typename DrawSequence<double, Dim>::Members members;
  for (const Member<Dim>& member : family.members) {
    members.push_back({member.scheme, member.refinement, member.problem});
  }
  return members;
}

/// A request, checked before anything is computed, with its windows laid out.
template <int Dim>
class StudyPlan : public StudyRequest<Dim> {
 public:
  std::vector<YoungMeasure<double, Dim>> windows;  ///< without members
  std::vector<bool> window_grew;

  explicit StudyPlan(StudyRequest<Dim> request) : StudyRequest<Dim>{std::move(request)} {
    static_cast<void>(Samples{this->settings.samples});
    require(this->settings.repeats >= 0 && this->settings.repeats < 10000, "the repeats must number 0 to 9999, not ",
            this->settings.repeats);
    require(!this->families.empty(), "a study needs at least one family");
    require_plain_names("a family's name", names(), {"*.csv", "*.h5", "*.xdmf", "report.html", "report_*.*"});
    for (const auto& [name, family] : this->families) {
      check_members(name, family);
      check_memory(family);
    }
    plan_windows();
    for (const auto& entry : this->families) {
      check_memory(entry.second);  // again: windows are only worth laying out on a grid that fits
      try_widest_member(entry.second);
    }
  }

  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> names;
    for (const auto& entry : this->families) {
      names.push_back(entry.first);
    }
    return names;
  }

  [[nodiscard]] std::function<Problem<double, Dim>(Index)> problems_of(const Family<Dim>& family) const {
    return [this, &family](Index draw) {
      Problem<double, Dim> own = family.draws > 0 ? family.problem_of(draw) : this->problem;
      require_comparable(own, this->problem, message("draw ", draw));
      return own;
    };
  }

  /// Whether its draws run side by side, each on one thread, rather than one after another on all.
  [[nodiscard]] bool has_small_draws(const Family<Dim>& family) const {
    constexpr double most_cells = 1 << 17;
    constexpr double most_numbers = 1 << 25;
    const bool is_small = cells_of(family) <= most_cells && recorded_numbers(family) <= most_numbers;
    const bool has_workers = this->grid.communicator().size() > 1 || thread_count() > 1;
    return family.draws > 1 && is_small && has_workers && !this->settings.consistency;
  }

  /// Those in which the families of one folder may not differ.
  [[nodiscard]] io::Attributes shared_settings() const {
    io::Attributes shared = this->of_data;
    shared.merge(io::describe(this->problem, this->grid));
    for (const char* of_family : {"viscosity", "prandtl", "sutherland"}) {
      shared.erase(of_family);
    }
    std::vector<double> bounds;
    for (const auto& measure : windows) {
      const std::vector<double> own = measure.window().bounds();
      bounds.insert(bounds.end(), own.begin(), own.end());
    }
    shared["windows"] = bounds;
    shared["samples"] = this->settings.samples;
    shared["consistency"] = this->settings.consistency ? "on" : "off";
    shared["guards"] = this->settings.control.guards == Guards::on ? "on" : "off";
    return shared;
  }

  [[nodiscard]] io::Attributes settings_of(const std::string& name, const Family<Dim>& family) const {
    std::set<std::string> fluxes;
    std::set<double> cfls;
    std::vector<Index> orders;
    std::vector<std::string> schemes;
    for (const Member<Dim>& member : family.members) {
      const SchemeInfo& scheme = describe(member.scheme);
      fluxes.insert(scheme.flux.name());
      cfls.insert(scheme.cfl);
      if (orders.empty() || orders.back() != scheme.order) {
        orders.push_back(scheme.order);
      }
      schemes.push_back(message(member.label, ": ", problem_text(member.problem ? *member.problem : this->problem),
                                "; refinement ", member.refinement, "; ", scheme.signature, "; ",
                                scheme_layout(scheme)));
    }
    io::Attributes own = family.settings;
    own.merge(step_settings(this->settings.control, cfls.size() == 1 ? std::optional{*cfls.begin()} : std::nullopt));
    own.merge(shared_settings());
    own.merge(io::describe(this->problem, this->grid));
    if (this->settings.structure_functions) {
      own["structure_functions"] = "on";
    }
    own.merge(io::Attributes{{"family", name},
                             {"flux", fluxes.size() == 1 ? *fluxes.begin() : name},
                             {"orders", orders},
                             {"schemes", joined(schemes, "\n")},
                             {"average_over", "members"}});
    if (family.draws > 0) {
      own["average_over"] = "draws";
      own["draws"] = family.draws;
    }
    return own;
  }

 private:
  [[nodiscard]] std::string problem_text(const Problem<double, Dim>& own) const {
    return message(own.name, "; ", own.boundaries.name(), "; ", physics_text(own));
  }

  [[nodiscard]] double cells_of(const Family<Dim>& family) const {
    double parts = 0;
    for (const Member<Dim>& member : family.members) {
      parts += std::pow(member.refinement, Dim);
    }
    return parts * static_cast<double>(this->grid.total_rows()) * static_cast<double>(this->grid.columns());
  }

  /// By a small draw, of all its samples.
  [[nodiscard]] double recorded_numbers(const Family<Dim>& family) const {
    return static_cast<double>((this->settings.samples + 1) * std::ssize(family.members) * variable_count<Dim>) *
           static_cast<double>(this->grid.total_rows()) * static_cast<double>(this->grid.columns());
  }

  void check_members(const std::string& name, const Family<Dim>& family) const {
    require(!family.members.empty(), "the family '", name, "' has no members");
    require(family.draws == 0 || (family.draws > 0 && family.problem_of), "the family '", name,
            "' needs a positive number of draws, and their problems");
    std::vector<std::string> labels;
    for (const Member<Dim>& member : family.members) {
      labels.push_back(member.label);
      require(family.draws == 0 || !member.problem, "over draws, a member cannot have a problem of its own");
      const Problem<double, Dim>& own = member.problem ? *member.problem : this->problem;
      require_comparable(own, this->problem, "the member '" + member.label + "'");
      require(!this->settings.consistency || !own.source, term::consistency, " does not count source terms, and ",
              own.name, " has one");
      require(!this->settings.consistency || (!own.viscosity && own.gravity == Point<double, Dim>{}), term::consistency,
              " measures the residuals of the Euler equations, without viscosity or gravity");
      require(family.draws == 0 || labels.size() == 1 ||
                  member.refinement % family.members[labels.size() - 2].refinement == 0,
              "over draws, each member's mesh must be a multiple of the last one's");
    }
    require_plain_names("a member's label", labels,
                        {"[xyz]", "cesaro_*", "window_*", "variance", "time_averages", "consistency", "dissipation",
                         "statistics", "structure_functions"});
  }

  void check_memory(const Family<Dim>& family) const {
    constexpr double average = variable_count<Dim> + 1;
    // The final analysis takes over the stage buffers, and needs little more. Draws keep theirs all along.
    double numbers = family.draws > 0 ? average * static_cast<double>(this->settings.samples + 8) : 2 * Dim;
    for (const Member<Dim>& member : family.members) {
      // Its time average and, over draws, the mean and the variance of its density and of the change to the next.
      numbers += (family.draws > 0 ? 5 : 1) * std::pow(member.refinement, Dim);
    }
    // Every rank keeps all values in the windows, for each family, and copies them to compare two.
    const auto copies = static_cast<double>(member_count(family)) * static_cast<double>(this->families.size() + 3);
    const double band = static_cast<double>(this->grid.rows()) * static_cast<double>(this->grid.columns());
    for (const auto& window : windows) {
      numbers += copies * static_cast<double>(window.cells()) / band;
    }
    if (has_small_draws(family)) {
      numbers += 2 * thread_count() * (recorded_numbers(family) + 6 * average * cells_of(family)) / band;
    }
    DrawSequence<double, Dim>::require_memory(this->grid, solvers_of(family), numbers);
  }

  /// It finds inadmissible data, and too many ranks.
  void try_widest_member(const Family<Dim>& family) const {
    const auto width = [](const Member<Dim>& member) { return parts_of(member.scheme).kernels.ghost_width(); };
    const auto is_narrower = [&](const Member<Dim>& a, const Member<Dim>& b) { return width(a) < width(b); };
    const Member<Dim>& widest = *std::max_element(family.members.begin(), family.members.end(), is_narrower);
    const Grid<double, Dim> used = has_small_draws(family) ? Grid{this->grid.domain(), this->grid.cells()} : this->grid;
    const Solver trial{widest.problem ? *widest.problem : problems_of(family)(0), used.refined(widest.refinement),
                       widest.scheme, this->settings.control};
  }

  void plan_windows() {
    for (const Box<double, Dim>& window : this->settings.windows) {
      windows.emplace_back(this->grid, window);
      window_grew.push_back(false);
    }
    if (windows.empty()) {
      for (const Box<double, Dim>& preset : this->problem.windows) {
        windows.emplace_back(this->grid, grown_window(this->grid, preset));
        window_grew.push_back(windows.back().window() != preset);
      }
    }
  }
};

}  // namespace cesaro::detail
