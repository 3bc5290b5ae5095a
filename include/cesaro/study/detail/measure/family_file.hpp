#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <cesaro/analysis/consistency.hpp>
#include <cesaro/io/writer.hpp>
#include <cesaro/io/xdmf.hpp>
#include <cesaro/study/detail/folder/output_folder.hpp>
#include <cesaro/study/detail/jobs/plan.hpp>
#include <cesaro/study/detail/tables/tables.hpp>

namespace cesaro::detail {

/// The results of one family: `study.h5`, with its XDMF file and `history.csv`. The HDF5 file comes last, so that a
/// family is finished when it is there, and it holds all that the study's tables are made from.
template <int Dim>
class FamilyFile {
 public:
  FamilyFile(const StudyPlan<Dim>& plan, const std::string& name, const Family<Dim>& family, const OutputFolder& folder)
      : plan_{plan},
        folder_{folder},
        own_folder_{folder / name},
        writer_{own_folder_ / "study.h5", plan.grid.communicator()} {
    writer_.attributes(plan.settings_of(name, family));
    // No result depends on the other families, so a resumed study may have others.
    writer_.attributes({{"fluxes", joined(plan.names(), ",")},
                        {"labels", joined(labels_of(family), ",")},
                        {"batch_labels", joined(batch_labels_of(family), ",")},
                        {"members", member_count(family)},
                        {"refinements", refinements_of(family)},
                        {"ranks", Index{plan.grid.communicator().size()}},
                        {"time", plan.problem.t_end}});
    writer_.coordinates(plan.grid);
  }

  io::Writer& writer() { return writer_; }

  template <PlaneLike A>
  void plane(const std::string& name, const A& array) {
    writer_.plane(name, plan_.grid, strided<Dim>(array).map());
    planes_.push_back(name);
  }

  /// Writes a member's plane on the study's grid, and returns that.
  template <PlaneLike A>
  Plane<> coarsened(const std::string& name, const A& array) {
    Plane<> coarse(plan_.grid.rows(), plan_.grid.columns());
    coarsen(plan_.grid, array, coarse);
    plane(name, coarse);
    return coarse;
  }

  void field(const std::string& group, const FieldView<double, Dim>& field) {
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      plane(group + '/' + variable_names<Dim>()[variable], field[variable]);
    }
  }

  /// All of `cesaro_N` but its time average. Returns the group's name.
  std::string average(const ReynoldsDefect<double, Dim>& reynolds) {
    const auto& average = reynolds.average();
    std::string group = "cesaro_" + std::to_string(average.count());
    field(group, average.mean());
    plane(group + "/entropy", average.entropy());
    plane(group + "/energy_defect", average.energy_defect());
    for (int i = 0; i < Dim; ++i) {
      for (int j = i; j < Dim; ++j) {
        plane(group + "/reynolds_" + "xyz"[i] + "xyz"[j], reynolds.component(i, j));
      }
    }
    return group;
  }

  void windows(const std::vector<YoungMeasure<double, Dim>>& measures) {
    for (std::size_t k = 0; k < measures.size(); ++k) {
      const std::string group = "window_" + std::to_string(k + 1);
      const Pdfs<double> pdfs = measures[k].pdfs();
      const Index members = measures[k].members();
      writer_.attributes({{"bounds", measures[k].window().bounds()},
                          {"cells", measures[k].cells()},
                          {"grown", Index{plan_.window_grew[k] ? 1 : 0}}},
                         group);
      writer_.array<double>(group + "/edges", pdfs.edges);
      writer_.array<double>(group + "/pdf", std::span(pdfs.members.data(), pdfs.members.size()), members);
      writer_.array<double>(group + "/cesaro_pdf", std::span(pdfs.cesaro.data(), pdfs.cesaro.size()), members);
      writer_.array<double>(group + "/values", measures[k].values(), members);
    }
  }

  void consistency(const Consistency<Bump<double, Dim>, double, Dim>& consistency, Index members) {
    std::vector<double> table;
    for (Index member = 0; member < members; ++member) {
      const ConsistencyErrors<> errors = consistency.errors(member);
      table.insert(table.end(),
                   {errors.energy, errors.continuity, errors.momentum, errors.entropy, errors.least_specific_entropy});
    }
    writer_.array<double>("consistency", table, members);
  }

  void finish(const SelectionHistory<>& history, const std::vector<double>& cesaro_errors) {
    writer_.attributes({{"theta", history.theta()}});
    writer_.attributes({{"initial_integrals", as_list(history.at(0))}});
    writer_.array<double>("time_averages", as_list(history.time_average()));
    writer_.array<double>("cesaro_errors", cesaro_errors);
    folder_.confirm();
    folder_.on_root([&] { write_history(own_folder_ / "history.csv", history); });
    io::write_xdmf(own_folder_ / "study.xdmf", plan_.grid, {{"study.h5", plan_.problem.t_end}}, planes_);
    writer_.commit();
  }

 private:
  static std::vector<Index> refinements_of(const Family<Dim>& family) {
    std::vector<Index> refinements;
    refinements.reserve(family.members.size());
    for (const Member<Dim>& member : family.members) {
      refinements.push_back(member.refinement);
    }
    return refinements;
  }

  const StudyPlan<Dim>& plan_;
  const OutputFolder& folder_;
  std::filesystem::path own_folder_;
  io::Writer writer_;
  std::vector<std::string> planes_;
};

}  // namespace cesaro::detail
