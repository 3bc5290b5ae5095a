#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include <cesaro/study/detail/folder/file_names.hpp>
#include <cesaro/study/detail/folder/stored_settings.hpp>
#include <cesaro/study/detail/tables/criteria.hpp>
#include <cesaro/study/detail/tables/table_kinds.hpp>
#include <cesaro/study/result.hpp>

namespace cesaro::detail {

/// A finished family, as its `study.h5` tells of it. Each measurement reads its own items from here.
struct StoredFamily : FamilyResult {
  std::filesystem::path path;
  std::vector<std::string> labels;        ///< of all members of all draws
  std::vector<std::string> batch_labels;  ///< of the members of one draw
  Integrals integrals;
  std::vector<Integrals> repeats;

  StoredFamily(const std::filesystem::path& folder, const std::string& family)
      : FamilyResult{family}, path{folder / family / "study.h5"} {
    const io::Reader file{path};
    integrals = averages_in(path);
    time_averages = static_cast<const SelectionIntegrals<>&>(integrals);
    theta = number_attribute<double>(file, path, "theta");
    limited_steps = number_attribute<Index>(file, path, "limited_steps");
    cesaro_errors = file.array("cesaro_errors");
    cautions = parts_of_text(text_attribute(file, "cautions"), '\n');
    labels = file.attribute("labels") ? list("labels") : labels_of_release_1_0(file);
    batch_labels = list("batch_labels");
    for (const Index repeat : numbers_in(folder / family, "repeat")) {
      repeats.push_back(averages_in(folder / family / (numbered_name("repeat", repeat) + ".h5")));
    }
  }

  /// Whether the file has a dataset or a group of this name at its root.
  [[nodiscard]] bool has(const std::string& item) const {
    const std::vector<std::string> names = io::Reader{path}.names();
    return std::count(names.begin(), names.end(), item) > 0;
  }

  /// A dataset, which is empty if the family has not the item or group that its name begins with.
  [[nodiscard]] std::vector<double> array(const std::string& item) const {
    return has(item.substr(0, item.find('/'))) ? io::Reader{path}.array(item) : std::vector<double>{};
  }

  /// The group of the average of all members.
  [[nodiscard]] std::string average() const { return message("cesaro_", labels.size()); }

  /// The entries of an attribute that is a list, or none if it is absent.
  [[nodiscard]] std::vector<std::string> list(const std::string& attribute) const {
    return parts_of_text(text_attribute(io::Reader{path}, attribute), ',');
  }

  [[nodiscard]] std::vector<double> numbers(const std::string& attribute) const {
    const io::Attribute found = io::Reader{path}.attribute(attribute).value_or("");
    if (const auto* counts = std::get_if<std::vector<Index>>(&found)) {
      return {counts->begin(), counts->end()};
    }
    const auto* reals = std::get_if<std::vector<double>>(&found);
    return reals != nullptr ? *reals : std::vector<double>{};
  }

 private:
  static Integrals averages_in(const std::filesystem::path& path) {
    const std::vector<double> averages = io::Reader{path}.array("time_averages");
    require(averages.size() == 5 || averages.size() == 6, path.string(), " is damaged: it lacks the study's results");
    return from_list(averages);
  }

  [[nodiscard]] std::vector<std::string> labels_of_release_1_0(const io::Reader& file) const {
    const std::string over = text_attribute(file, "average_over");
    std::vector<std::string> found;
    for (Index draw = 1; over == "draws" && draw <= number_attribute<Index>(file, path, "draws"); ++draw) {
      found.push_back(message("draw_", draw));
    }
    for (const std::string& number : over == "draws" ? std::vector<std::string>{} : list(over)) {
      found.push_back((over == "meshes" ? "mesh_" : "order_") + number);
    }
    return found;
  }
};

/// Each rank reads its own band, and all learn of a failure before they go on to a sum.
template <int Dim>
Plane<> stored_plane(const Grid<double, Dim>& grid, const StoredFamily& family, const std::string& item) {
  Plane<> values(grid.rows(), grid.columns());
  grid.communicator().together([&] { io::Reader{family.path}.plane(item, grid, values); });
  return values;
}

/// The finished families of a folder, and what the criteria make of them. The tables are made from this alone.
struct StoredStudy {
  std::vector<StoredFamily> families{};
  bool is_isentropic = false;
  StudyResult result{};

  [[nodiscard]] std::array<Criterion, 4> criteria() const { return criteria_of(is_isentropic); }

  /// Those that the criteria can rank.
  [[nodiscard]] std::vector<const StoredFamily*> candidates() const {
    std::vector<const StoredFamily*> known;
    for (const StoredFamily& family : families) {
      if (family.integrals.are_known()) {
        known.push_back(&family);
      }
    }
    return known;
  }

  [[nodiscard]] const StoredFamily& winner(const Criterion& criterion) const {
    return families[result.selection.*criterion.choice];
  }
};

/// The dataset `item` of each family that has it, as a table with a row for each of its `labels`.
inline Table table_by_member(const StoredStudy& study, const std::string& item, Columns columns,
                             std::vector<std::string> StoredFamily::*labels) {
  Table table = study_table(item + ".csv", columns.header());
  for (const StoredFamily& family : study.families) {
    columns.numbers = family.array(item);
    for (Index k = 0; k < columns.rows(); ++k) {
      table.add({family.name, (family.*labels).at(k)}, columns.row(k));
    }
  }
  return table;
}

}  // namespace cesaro::detail
