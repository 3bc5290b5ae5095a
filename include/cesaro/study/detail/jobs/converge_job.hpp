#pragma once

// Errors and rates against an exact solution.

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include <cesaro/io/writer.hpp>
#include <cesaro/solver/convergence.hpp>
#include <cesaro/study/detail/jobs/job_shell.hpp>

namespace cesaro::detail {

template <int Dim>
struct ConvergeRequest {
  Problem<double, Dim> problem;
  std::vector<Grid<double, Dim>> grids;
  std::vector<std::pair<std::string, AnyScheme<double, Dim>>> schemes;  ///< each with the name of its flux
  SettingsRecord settings;                                              ///< those that the others do not tell
};

/// Each scheme on each mesh. `errors.h5` holds the rows that are done, so that a job can go on from there.
template <int Dim>
class ConvergeJob {
 public:
  ConvergeJob(const ConvergeRequest<Dim>& request, const Job& job)
      : request_{request},
        shell_{job, {"converge", {}, {"errors.h5", "errors.csv"}}, ranks()},
        settings_{settings_of(request)} {}

  /// Returns the table of `errors.csv`.
  Table operator()() {
    require_positive(request_.problem.t_end, "the end time");
    for (const auto& entry : request_.schemes) {
      const Solver trial{request_.problem, request_.grids.front(), entry.second};
    }
    require_memory(request_.grids.back(), 6 * variable_count<Dim>);
    if (shell_.resumes()) {
      shell_.require_settings("errors.h5", settings_);
    }
    shell_.open();
    shell_.listener().started();
    if (shell_.folder.has("errors.h5")) {
      ranks().together([&] {
        const io::Reader file{shell_.folder / "errors.h5"};
        done_.numbers = file.array("errors");
        rough_shares_ = is_hybrid() ? file.array("rough_shares") : rough_shares_;
        cautions_ = parts_of_text(text_attribute(file, "cautions"), '\n');
      });
    }
    add_cautions(cautions_, cautions_of_sides());
    while (done_.rows() < row_count()) {
      measure(done_.rows());
      save();
    }
    shell_.folder.write(table());
    shell_.folder.close();
    return table();
  }

 private:
  static SettingsRecord settings_of(const ConvergeRequest<Dim>& request) {
    SettingsRecord record = flow_settings(request.problem, request.grids.front());
    record.add(physics_settings(request.problem));
    record.add(request.settings);
    std::vector<Index> meshes;
    for (const Grid<double, Dim>& grid : request.grids) {
      meshes.push_back(grid.columns());
    }
    std::vector<std::string> signatures;
    std::vector<std::string> names;
    for (const auto& [flux, scheme] : request.schemes) {
      signatures.push_back(flux + ": " + describe(scheme).signature);
      names.push_back(scheme.name());
    }
    record.add({{"meshes", meshes}, {"schemes", joined(signatures, "\n")}, {"scheme_names", joined(names, "\n")}});
    record.add(step_settings({}, std::nullopt));
    return record;
  }

  [[nodiscard]] const Communicator& ranks() const { return request_.grids.front().communicator(); }
  [[nodiscard]] Index row_count() const { return std::ssize(request_.schemes) * std::ssize(request_.grids); }
  [[nodiscard]] const auto& scheme_of(Index row) const { return request_.schemes[row / std::ssize(request_.grids)]; }
  [[nodiscard]] const Grid<double, Dim>& grid_of(Index row) const {
    return request_.grids[row % std::ssize(request_.grids)];
  }

  [[nodiscard]] bool is_hybrid() const { return settings_.find("hybrid") != nullptr; }

  /// A free side lets a wave out only roughly, while the exact solution is that of a domain without sides.
  [[nodiscard]] std::vector<std::string> cautions_of_sides() const {
    const Problem<double, Dim>& problem = request_.problem;
    std::vector<std::string> cautions;
    for (int side = 0; side < 2 * Dim; ++side) {
      Point<double, Dim> middle;
      for (int axis = 0; axis < Dim; ++axis) {
        const double share = axis == side / 2 ? side % 2 : 0.5;
        middle[axis] = problem.domain.lower[axis] + share * problem.domain.length(axis);
      }
      const double change = problem.exact(middle, problem.t_end).density / problem.exact(middle, 0).density - 1;
      if (problem.boundaries[side].is_open() && problem.boundaries[side].copies_cells && std::abs(change) > 1e-9) {
        cautions.push_back(message("a wave reaches the free ", side_names[side],
                                   " side, which reflects some of it, so the ",
                                   "errors may stop falling. Give an earlier end time"));
      }
    }
    return cautions;
  }

  /// Cells times steps times the order, over the rows before this one.
  [[nodiscard]] double work_before(Index end) const {
    double work = 0;
    for (Index row = 0; row < end; ++row) {
      work += std::pow(grid_of(row).columns(), Dim + 1) * describe(scheme_of(row).second).order;
    }
    return work;
  }

  void measure(Index row) {
    const Problem<double, Dim>& problem = request_.problem;
    const Grid<double, Dim>& grid = grid_of(row);
    const AnyScheme<double, Dim>& scheme = scheme_of(row).second;
    const std::string label = message(scheme.name(), " on ", grid.cells().text(), " cells");
    const double fraction = work_before(row) / work_before(row_count());
    std::vector<std::string> of_last_run;
    double rough_share = 1;
    const auto watch = [&](const Solver<AnyScheme<double, Dim>, double, Dim>& solver) {
      if (solver.time() == problem.t_end) {
        of_last_run = solver.cautions();
        rough_share = solver.rough_share();
      }
      shell_.tell({}, label, fraction);
      if (shell_.is_asked_to_stop()) {
        throw io::Interrupted("stopped on request, at " + label);
      }
    };
    const EndDensity<double> end = without_time_error<double, Dim>(problem, grid, scheme, watch);
    add_cautions(cautions_, of_last_run);
    rough_shares_.push_back(rough_share);
    shell_.tell(cautions_, label, fraction);

    const Plane<> error = (end.density - exact_field(problem, grid, problem.t_end).view().density()).abs();
    const Plane<> squares = error * error;
    const std::vector<double> greatest = ranks().concatenate(std::vector{error.maxCoeff()});
    const double l1 = integral(grid, error);
    double rate = std::numeric_limits<double>::quiet_NaN();
    if (&grid != &request_.grids.front()) {
      const double refinement = static_cast<double>(grid.columns()) / static_cast<double>(grid_of(row - 1).columns());
      rate = rate_between(done_.at(row - 1, "l1"), l1, refinement);
    }
    done_.add_row({{"l1", l1},
                   {"l2", std::sqrt(integral(grid, squares))},
                   {"max", *std::max_element(greatest.begin(), greatest.end())},
                   {"rate", rate},
                   {"seconds", end.seconds}});
  }

  [[nodiscard]] Table table() const {
    Table errors{"errors.csv", done_.header({"flux", "order", "cells"})};
    for (Index row = 0; row < done_.rows(); ++row) {
      const auto& [flux, scheme] = scheme_of(row);
      errors.add({flux, Index{describe(scheme).order}, grid_of(row).columns()}, done_.row(row));
    }
    return errors;
  }

  void save() {
    io::Writer writer{shell_.folder / "errors.h5", ranks()};
    writer.attributes(shell_.attributes(settings_));
    writer.attributes({{"cautions", joined(cautions_, "\n")}, {"time", request_.problem.t_end}, {"rows", row_count()}});
    writer.array<double>("errors", done_.numbers, done_.rows());
    if (is_hybrid()) {
      writer.array<double>("rough_shares", rough_shares_);
      writer.attributes({{"rough_share", rough_shares_.back()}});
    }
    shell_.folder.claim("errors.h5");
    writer.commit();
    shell_.folder.write(table());
  }

  const ConvergeRequest<Dim>& request_;
  JobShell shell_;
  SettingsRecord settings_;
  Columns done_{{"l1", "l2", "max", "rate", "seconds"}};
  std::vector<double> rough_shares_;  // of each row, at the end time
  std::vector<std::string> cautions_;
};

}  // namespace cesaro::detail
