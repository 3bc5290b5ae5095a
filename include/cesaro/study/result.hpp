#pragma once

#include <string>
#include <vector>

#include <cesaro/analysis/selection.hpp>

namespace cesaro {

/// What a study's tables say of one family. Its fields are in `study.h5`.
struct FamilyResult {
  std::string name;
  double theta = 0;
  SelectionIntegrals<> time_averages{};
  std::vector<double> cesaro_errors{};
  Index limited_steps = 0;
  std::vector<std::string> cautions{};
};

/// How sure one criterion's selection is.
struct Margin {
  std::string rival{};  ///< the family that comes nearest to the winner; empty if there is no other
  double lead = 0;
  double spread = 0;  ///< the greater of the two families' ranges, over the study and its repeats

  [[nodiscard]] bool is_distinguished() const { return lead > spread; }
};

struct StudyResult {
  std::vector<FamilyResult> families{};  ///< all that are finished in the folder, with this study's last
  Selection selection{};                 ///< as positions in `families`
  std::vector<Margin> margins{};         ///< with repeats: one for each criterion, (i) to (iv)
};

}  // namespace cesaro
