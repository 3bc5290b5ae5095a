#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <cesaro/analysis/consistency.hpp>
#include <cesaro/analysis/selection.hpp>
#include <cesaro/io/csv.hpp>
#include <cesaro/io/writer.hpp>
#include <cesaro/io/xdmf.hpp>

#include "study_plan.hpp"
#include "tables.hpp"

namespace driver {

/// The results of one flux: `study.h5`, with its XDMF file and `history.csv`. The HDF5 file comes last, so that a flux
/// is finished when it is there, and it holds all that the study's tables are made from.
template <int Dim>
class StudyFile {
 public:
  StudyFile(const StudyPlan<Dim>& plan, const std::string& flux, const Process& process)
      : plan_{plan},
        process_{process},
        folder_{plan.options.out / flux},
        writer_{folder_ / "study.h5", *process.ranks()} {
    writer_.attributes(plan.settings(flux));
    // No result depends on the other fluxes, so a resumed study may have others.
    std::string fluxes;
    for (const std::string& name : plan.options.fluxes) {
      fluxes += fluxes.empty() ? "" : ",";
      fluxes += name;
    }
    writer_.attributes({{"fluxes", fluxes},
                        {"ranks", cesaro::Index{process.ranks()->size()}},
                        {"time", plan.setup.problem.t_end},
                        {"members", plan.member_count()}});
    writer_.coordinates(plan.setup.grid);
  }

  cesaro::io::Writer& writer() { return writer_; }

  template <cesaro::PlaneLike A>
  void plane(const std::string& name, const A& array) {
    writer_.plane(name, plan_.setup.grid, array);
    planes_.push_back(name);
  }

  void field(const std::string& group, const cesaro::FieldView<double, Dim>& field) {
    for (int variable = 0; variable < cesaro::variable_count<Dim>; ++variable) {
      plane(group + '/' + cesaro::variable_names<Dim>()[variable], field[variable]);
    }
  }

  /// All of `cesaro_N` but its time average. Returns the group's name.
  std::string average(const cesaro::ReynoldsDefect<double, Dim>& reynolds) {
    const auto& average = reynolds.average();
    std::string group = "cesaro_" + std::to_string(average.count());
    field(group, average.mean());
    plane(group + "/entropy", average.entropy());
    plane(group + "/energy_defect", average.energy_defect());
    for (int i = 0; i < Dim; ++i) {
      for (int j = i; j < Dim; ++j) {
        plane(group + "/reynolds_" + "xy"[i] + "xy"[j], reynolds.component(i, j));
      }
    }
    return group;
  }

  void windows(const std::vector<cesaro::YoungMeasure<double, Dim>>& measures) {
    for (std::size_t k = 0; k < measures.size(); ++k) {
      const std::string group = "window_" + std::to_string(k + 1);
      const cesaro::Pdfs<double> pdfs = measures[k].pdfs();
      const cesaro::Index members = measures[k].members();
      writer_.attributes({{"bounds", measures[k].window().bounds()},
                          {"cells", measures[k].cells()},
                          {"grown", cesaro::Index{plan_.window_grew[k] ? 1 : 0}}},
                         group);
      writer_.array<double>(group + "/edges", pdfs.edges);
      writer_.array<double>(group + "/pdf", std::span(pdfs.members.data(), pdfs.members.size()), members);
      writer_.array<double>(group + "/cesaro_pdf", std::span(pdfs.cesaro.data(), pdfs.cesaro.size()), members);
      writer_.array<double>(group + "/values", measures[k].values(), members);
    }
  }

  void consistency(const cesaro::Consistency<cesaro::Bump<double, Dim>, double, Dim>& consistency) {
    std::vector<double> table;
    for (cesaro::Index member = 0; member < plan_.member_count(); ++member) {
      const cesaro::ConsistencyErrors<> errors = consistency.errors(member);
      table.insert(table.end(),
                   {errors.energy, errors.continuity, errors.momentum, errors.entropy, errors.least_specific_entropy});
    }
    writer_.array<double>("consistency", table, plan_.member_count());
  }

  void finish(const cesaro::SelectionHistory<>& history, const std::vector<double>& cesaro_errors) {
    writer_.attributes({{"theta", history.theta()}});
    writer_.array<double>("time_averages", as_list(history.time_average()));
    writer_.array<double>("cesaro_errors", cesaro_errors);
    process_.on_root([&] { write_history(folder_ / "history.csv", history); });
    cesaro::io::write_xdmf(folder_ / "study.xdmf", plan_.setup.grid, {{"study.h5", plan_.setup.problem.t_end}},
                           planes_);
    writer_.commit();
  }

 private:
  const StudyPlan<Dim>& plan_;
  const Process& process_;
  std::filesystem::path folder_;
  cesaro::io::Writer writer_;
  std::vector<std::string> planes_;
};

}  // namespace driver
