#pragma once

#include <array>
#include <optional>
#include <string>

#include <cesaro/analysis/cesaro_average.hpp>
#include <cesaro/study/detail/measure/measurement.hpp>

namespace cesaro::detail {

/// The fields: each member, and the Cesàro averages with their defects. Over draws, only the average of all is kept.
template <int Dim>
class Averages : public Measurement<Dim> {
 public:
  static constexpr std::array items{"cesaro_*"};

  explicit Averages(const Subject<Dim>& subject) : Measurement<Dim>{subject} {
    if (subject.has_draws()) {
      reynolds_.emplace(this->plan_.grid, this->plan_.problem.gas);
      mean_density_.emplace(density, this->plan_.grid);
    }
  }

  void add_end(const BatchEnd<Dim>& end) {
    if (!reynolds_) {
      // Not before, so that it takes the memory that the stages have left.
      reynolds_.emplace(this->plan_.grid, this->plan_.problem.gas);
    }
    Plane<> time_averages;
    for (std::size_t k = 0; k < end.members.size(); ++k) {
      reynolds_->add(end.sample.members[k]);
      if (mean_density_) {
        add_time_average_of_draw(end.members[k], end.sample);
      } else if (end.file != nullptr) {
        write_member(*end.file, this->subject_.family.members[k], end.members[k], end.sample.members[k], time_averages);
      }
    }
  }

  void checkpoint(const FamilyArchive& archive) {
    if (mean_density_) {
      mean_density_->checkpoint(archive.numbered(1));
      reynolds_->checkpoint(archive.numbered(3));
    }
  }

  void write(FamilyFile<Dim>& file) const {
    if (mean_density_) {
      write_average(file, mean_density_->value());
    }
  }

 private:
  /// Draws follow one another, so each counts as one long step at its own time average.
  void add_time_average_of_draw(const MemberEnd<Dim>& member, const Sample<double, Dim>& last) {
    Plane<> coarse(last.grid.rows(), last.grid.columns());
    coarsen(last.grid, member.mean_density.map(), coarse);
    std::array<Strided<const double>, variable_count<Dim>> planes;
    planes.fill(strided<Dim>(coarse));
    const FieldView<double, Dim> steady{planes};
    (*mean_density_)({last.grid, last.gas, steady, steady, last.time, member.numbers.duration});
  }

  /// Writes the member, and the average up to it. `time_averages` is the sum of those of the members so far.
  void write_member(FamilyFile<Dim>& file, const Member<Dim>& member, const MemberEnd<Dim>& end,
                    const FieldView<double, Dim>& on_common_grid, Plane<>& time_averages) const {
    io::Attributes attributes{
        {"steps", end.numbers.steps}, {"limited_steps", end.numbers.limited_steps}, {"scheme", member.scheme.name()}};
    if (end.numbers.sutherland_temperature > 0) {
      attributes["sutherland_temperature"] = end.numbers.sutherland_temperature;
    }
    file.writer().attributes(attributes, member.label);
    file.field(member.label, on_common_grid);
    if (this->subject_.has_one_time) {
      write_average(file, {});
      return;
    }
    Plane<> own = file.coarsened(member.label + "/density_time_average", end.mean_density.map());
    if (time_averages.size() > 0) {
      own += time_averages;
    }
    time_averages = own;
    own /= static_cast<double>(reynolds_->average().count());
    write_average(file, own);
  }

  void write_average(FamilyFile<Dim>& file, const Plane<>& time_average) const {
    const auto& average = reynolds_->average();
    const std::string group = message("cesaro_", average.count());
    file.field(group, average.mean());
    file.plane(group + "/entropy", average.entropy());
    file.plane(group + "/energy_defect", average.energy_defect());
    for (int i = 0; i < Dim; ++i) {
      for (int j = i; j < Dim; ++j) {
        file.plane(group + "/reynolds_" + "xyz"[i] + "xyz"[j], reynolds_ -> component(i, j));
      }
    }
    if (time_average.size() > 0) {
      file.plane(group + "/density_time_average", time_average);
    }
  }

  std::optional<ReynoldsDefect<double, Dim>> reynolds_;
  std::optional<MeanDensity<Dim>> mean_density_;  // over draws
};

}  // namespace cesaro::detail
