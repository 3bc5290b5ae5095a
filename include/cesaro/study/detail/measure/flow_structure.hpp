#pragma once

#include <array>
#include <tuple>
#include <vector>

#include <cesaro/analysis/structure_functions.hpp>
#include <cesaro/study/detail/measure/measurement.hpp>

namespace cesaro::detail {

/// The structure functions of each member's density and velocity, on its own mesh, if the study asks for them.
template <int Dim>
class FlowStructure : public Measurement<Dim> {
 public:
  static constexpr std::array items{"structure_functions"};

  explicit FlowStructure(const Subject<Dim>& subject) : Measurement<Dim>{subject} {
    for (std::size_t k = 0; k < subject.grids.size() && subject.plan.settings.structure_functions; ++k) {
      std::array<bool, Dim> is_periodic{};
      for (int axis = 0; axis < Dim; ++axis) {
        is_periodic[axis] = subject.plan.problem_of(subject.family.members[k]).boundaries.is_periodic(axis);
      }
      const Functions empty{subject.grids[k], is_periodic};
      members_.push_back({empty, empty});
    }
  }

  void add_end(const BatchEnd<Dim>& end) {
    for (std::size_t k = 0; k < members_.size(); ++k) {
      const FieldView<double, Dim>& field = end.members[k].state;
      auto& [density_functions, velocity_functions] = members_[k];
      density_functions.add(field.density());
      std::array<Plane<>, Dim> velocity;
      for (int axis = 0; axis < Dim; ++axis) {
        velocity[axis] = field.momentum(axis) / field.density();
      }
      std::apply([&functions = velocity_functions](const auto&... components) { functions.add(components...); },
                 velocity);
    }
  }

  void checkpoint(const FamilyArchive& archive) {
    Index number = 0;
    for (auto& member : members_) {
      for (Functions& functions : member) {
        functions.checkpoint(archive.common().part(message("structure_functions_", number++)));
      }
    }
  }

  /// A dataset for each member, with a row for each quantity and power.
  void write(FamilyFile<Dim>& file) const {
    for (std::size_t k = 0; k < members_.size(); ++k) {
      std::vector<double> numbers;
      for (const Functions& functions : members_[k]) {
        for (int p = 1; p <= Functions::powers; ++p) {
          const std::vector<double> values = functions.values(p);
          numbers.insert(numbers.end(), values.begin(), values.end());
        }
      }
      file.array(message("structure_functions/", k + 1), numbers, rows);
    }
  }

  static std::vector<Table> tabulate(const StudyPlan<Dim>& /*plan*/, const StoredStudy& study) {
    Table table = study_table("structure_functions.csv");
    for (const StoredFamily& family : study.families) {
      for (std::size_t k = 0; k < family.batch_labels.size(); ++k) {
        const std::vector<double> numbers = family.array(message("structure_functions/", k + 1));
        auto next = numbers.begin();
        for (const char* quantity : quantities) {
          for (Index p = 1; p <= Functions::powers; ++p) {
            for (Index cells = 1; cells <= std::ssize(numbers) / rows; ++cells) {
              table.add({family.name, family.batch_labels[k], quantity, p, cells, *next++});
            }
          }
        }
      }
    }
    return {table};
  }

 private:
  using Functions = StructureFunctions<double, Dim>;

  static constexpr std::array quantities{"density", "velocity"};
  static constexpr Index rows = std::ssize(quantities) * Functions::powers;

  std::vector<std::array<Functions, quantities.size()>> members_;
};

}  // namespace cesaro::detail
