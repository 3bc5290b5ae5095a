#pragma once

#include <string>
#include <vector>

#include <cesaro/study/detail/measure/measurement.hpp>

namespace cesaro::detail {

/// The steps that the members took, and their cautions.
template <int Dim>
class Effort : public Measurement<Dim> {
 public:
  using Measurement<Dim>::Measurement;

  void add_end(const BatchEnd<Dim>& end) {
    add_cautions(cautions_, end.cautions);
    for (const MemberEnd<Dim>& member : end.members) {
      steps_ += member.numbers.steps;
      limited_steps_ += member.numbers.limited_steps;
    }
  }

  void checkpoint(const FamilyArchive& archive) {
    CheckpointArchive own = archive.common();
    own.value("steps", steps_);
    own.value("limited_steps", limited_steps_);
    if (!lacks(own, "cautions")) {
      checkpoint_lines(own, "cautions", cautions_);
    }
  }

  void write(FamilyFile<Dim>& file) const {
    file.writer().attributes({{"steps", steps_}, {"limited_steps", limited_steps_}, {"cautions", cautions()}});
  }

  [[nodiscard]] std::string cautions() const { return joined(cautions_, "\n"); }

 private:
  Index steps_ = 0;
  Index limited_steps_ = 0;
  std::vector<std::string> cautions_;
};

}  // namespace cesaro::detail
