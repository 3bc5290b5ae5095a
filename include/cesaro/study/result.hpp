#pragma once

#include <string>
#include <vector>

#include <cesaro/analysis/selection.hpp>

namespace cesaro {

/// What a study's tables say of one family. Its fields are in `study.h5`.
struct FamilyResult {
  std::string name;                      ///< as given to `Study::add`
  double theta = 0;                      ///< θ̄, the mean temperature at time 0
  SelectionIntegrals<> time_averages{};  ///< what the criteria compare
  std::vector<double> cesaro_errors{};   ///< e_n, the L¹ distance of each partial average from the whole
  Index limited_steps = 0;               ///< in which a guard changed fluxes, over all members
  std::vector<std::string> cautions{};   ///< the known risks that its members have met
};

/// How sure one criterion's selection is.
struct Margin {
  std::string rival{};  ///< the family that comes nearest to the winner; empty if there is no other
  double lead = 0;      ///< of the winner over the rival
  double spread = 0;    ///< the greater of the two families' ranges, over the study and its repeats

  /// Whether the lead is more than the repeats have moved either family.
  [[nodiscard]] bool is_distinguished() const { return lead > spread; }
};

/// What `Study::run` returns.
struct StudyResult {
  std::vector<FamilyResult> families{};  ///< all that are finished in the folder, with this study's last
  Selection selection{};                 ///< as positions in `families`
  std::vector<Margin> margins{};         ///< with repeats: one for each criterion, (i) to (iv)
};

}  // namespace cesaro
