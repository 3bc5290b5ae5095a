#pragma once

#include <array>
#include <string>
#include <vector>

#include <cesaro/io/checkpoint.hpp>
#include <cesaro/study/detail/measure/family_file.hpp>
#include <cesaro/study/detail/measure/member_diagnostics.hpp>
#include <cesaro/study/detail/tables/stored_family.hpp>

namespace cesaro::detail {

/// The family that is measured. A *batch* is its members on one problem: one for each draw, or else just one.
template <int Dim>
struct Subject {
  const StudyPlan<Dim>& plan;
  const Family<Dim>& family;
  std::vector<Grid<double, Dim>> grids;  ///< of the members
  bool has_one_time = false;             ///< as imported members may, which then have no time averages

  [[nodiscard]] bool has_draws() const { return family.draws > 0; }
};

/// A batch that has reached the end time.
template <int Dim>
struct BatchEnd {
  const std::vector<MemberEnd<Dim>>& members;  ///< each on its own grid
  const Sample<double, Dim>& sample;           ///< the same, on the study's grid
  std::vector<std::string> cautions;
  FamilyFile<Dim>* file;  ///< where single members go; null for draws and repeats, which keep none
};

/// A family's checkpoint. Release 1.0 gave a few measurements numbered parts, which they keep. All else is in the last.
struct FamilyArchive {
  CheckpointArchive root;
  Index parts;

  [[nodiscard]] CheckpointArchive numbered(Index number) const { return observer_part(root, number); }
  [[nodiscard]] CheckpointArchive common() const { return numbered(parts); }
};

/// One thing that a study measures of each family. It is shown each batch's steps, samples and end, in order. A
/// measurement derives from this, and hides the members that it needs; measurements.hpp lists them all.
template <int Dim>
class Measurement {
 public:
  /// Patterns of the names that it takes at the root of `study.h5`, which no member may have as its label.
  static constexpr std::array<const char*, 0> items{};

  explicit Measurement(const Subject<Dim>& subject) : plan_{subject.plan}, subject_{subject} {}

  /// Draws that run side by side show no steps; see `StudyPlan::has_small_draws`.
  void add_step(const Step<double, Dim>& /*step*/) {}
  void add_sample(const Sample<double, Dim>& /*sample*/, Index /*number*/) {}
  void add_end(const BatchEnd<Dim>& /*end*/) {}
  void checkpoint(const FamilyArchive& /*archive*/) {}
  void write(FamilyFile<Dim>& /*file*/) const {}

  /// Its CSV files, from what `write` left in each family's file. It names them also where there is no family.
  /// Each starts as a `study_table`.
  static std::vector<Table> tabulate(const StudyPlan<Dim>& /*plan*/, const StoredStudy& /*study*/) { return {}; }

 protected:
  const StudyPlan<Dim>& plan_;
  const Subject<Dim>& subject_;
};

}  // namespace cesaro::detail
