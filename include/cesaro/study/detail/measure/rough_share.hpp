#pragma once

#include <algorithm>

#include <cesaro/study/detail/measure/measurement.hpp>

namespace cesaro::detail {

/// Where the hybrids among the members are upwind at the end.
template <int Dim>
class RoughShare : public Measurement<Dim> {
 public:
  using Measurement<Dim>::Measurement;

  void add_end(const BatchEnd<Dim>& end) {
    for (std::size_t k = 0; k < end.members.size(); ++k) {
      const Member<Dim>& member = this->subject_.family.members[k];
      if (!is_hybrid(member)) {
        continue;
      }
      sum_ += end.members[k].numbers.rough_share;
      ++count_;
      if (end.file != nullptr) {
        end.file->writer().attributes({{"rough_share", end.members[k].numbers.rough_share}}, member.label);
        end.file->coarsened(member.label + "/roughness", end.members[k].roughness());
      }
    }
  }

  void checkpoint(const FamilyArchive& archive) {
    if (is_wanted()) {
      CheckpointArchive own = archive.common().part("rough_share");
      own.value("sum", sum_);
      own.value("count", count_);
    }
  }

  void write(FamilyFile<Dim>& file) const { file.writer().attributes(attributes()); }

  /// The mean over the hybrids of all draws. Members of too low an order to be one are upwind on every face.
  [[nodiscard]] io::Attributes attributes() const {
    const double mean = count_ > 0 ? sum_ / static_cast<double>(count_) : 1;
    return is_wanted() ? io::Attributes{{"rough_share", mean}} : io::Attributes{};
  }

 private:
  static bool is_hybrid(const Member<Dim>& member) { return describe(member.scheme).interpolation.hybrid.has_value(); }

  [[nodiscard]] bool is_wanted() const {
    const std::vector<Member<Dim>>& members = this->subject_.family.members;
    return std::any_of(members.begin(), members.end(), is_hybrid) ||
           this->plan_.chosen_schemes.find("hybrid") != nullptr;
  }

  double sum_ = 0;
  Index count_ = 0;
};

}  // namespace cesaro::detail
