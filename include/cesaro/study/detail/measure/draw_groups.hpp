#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include <cesaro/study/detail/measure/measurement.hpp>

namespace cesaro::detail {

/// Draw k belongs to the group k modulo this.
inline constexpr Index draw_group_count = 8;

inline Index draws_in_group(Index group, Index draws) {
  return (draws + draw_group_count - 1 - group) / draw_group_count;
}

inline std::string draw_group_name(std::size_t member, Index group) {
  return message("draw_groups/member_", member + 1, "_group_", group + 1);
}

/// Over draws, each member's mean density in a few groups of them. Families that have the same draws are correlated,
/// so the error of their difference does not follow from their variances. It does from these, in a memory that does not
/// grow with the draws.
template <int Dim>
class DrawGroups : public Measurement<Dim> {
 public:
  static constexpr std::array items{"draw_groups"};

  explicit DrawGroups(const Subject<Dim>& subject)
      : Measurement<Dim>{subject}, groups_{std::min(subject.family.draws, draw_group_count)} {
    if (subject.has_draws()) {
      sums_.assign(groups_ * subject.grids.size(), zero_plane(subject.plan.grid));
    }
  }

  void add_end(const BatchEnd<Dim>& end) {
    for (std::size_t member = 0; member < end.sample.members.size() && !sums_.empty(); ++member) {
      sums_[member * groups_ + draws_ % groups_] += end.sample.members[member].density();
    }
    ++draws_;
  }

  void checkpoint(const FamilyArchive& archive) {
    CheckpointArchive common = archive.common();
    // A job that release 1.0 or 1.1 began has no groups of the draws so far, and so ends without any.
    if (sums_.empty() || lacks(common, "draw_groups")) {
      sums_.clear();
      return;
    }
    CheckpointArchive own = common.part("draw_groups");
    own.value("draws", draws_);
    for (std::size_t k = 0; k < sums_.size(); ++k) {
      own.plane(message("sum_", k), this->plan_.grid, sums_[k]);
    }
  }

  void write(FamilyFile<Dim>& file) const {
    for (Index k = 0; k < std::ssize(sums_); ++k) {
      const Plane<> mean = sums_[k] / static_cast<double>(draws_in_group(k % groups_, draws_));
      file.writer().plane(draw_group_name(k / groups_, k % groups_), this->plan_.grid, strided<Dim>(mean).map());
    }
  }

 private:
  Index groups_;
  Index draws_ = 0;
  std::vector<Plane<>> sums_;  // member by member, and within each, group by group
};

}  // namespace cesaro::detail
