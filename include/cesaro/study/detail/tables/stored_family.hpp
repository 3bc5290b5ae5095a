#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include <cesaro/study/detail/folder/result_files.hpp>
#include <cesaro/study/detail/tables/criteria.hpp>
#include <cesaro/study/result.hpp>

namespace cesaro::detail {

/// What the tables need of a finished family, from its `study.h5`.
struct StoredFamily : FamilyResult {
  std::filesystem::path path{};
  std::vector<std::string> labels{};
  std::vector<std::string> batch_labels{};
  std::vector<double> meshes{};
  std::set<std::string> refinements{};      ///< of its members' meshes; empty in the files of releases 1.0 and 1.1
  std::vector<double> initial_integrals{};  ///< the first row of its history, likewise
  std::vector<double> dissipation{};
  std::vector<double> statistics{};
  std::vector<std::vector<double>> structure_functions{};
  std::vector<SelectionIntegrals<>> repeats{};
  std::vector<std::vector<double>> window_values{};
  std::vector<double> consistency{};  ///< five numbers for each member, or none

  StoredFamily() = default;

  StoredFamily(const std::filesystem::path& folder, const std::string& family, std::size_t windows)
      : FamilyResult{family}, path{folder / family / "study.h5"} {
    const io::Reader file{path};
    time_averages = averages_in(path);
    theta = number_attribute<double>(file, path, "theta");
    limited_steps = number_attribute<Index>(file, path, "limited_steps");
    cesaro_errors = file.array("cesaro_errors");
    cautions = parts_of_text(text_attribute(file, "cautions"), '\n');
    labels =
        file.attribute("labels") ? parts_of_text(text_attribute(file, "labels"), ',') : labels_of_release_1_0(file);
    for (std::size_t k = 1; k <= windows; ++k) {
      window_values.push_back(file.array(message("window_", k, "/values")));
    }
    const std::vector<std::string> names = file.names();
    const auto has = [&](const char* name) { return std::count(names.begin(), names.end(), name) > 0; };
    for (const auto& [name, table] : {std::pair{"consistency", &consistency}, std::pair{"dissipation", &dissipation},
                                      std::pair{"statistics", &statistics}}) {
      *table = has(name) ? file.array(name) : std::vector<double>{};
    }
    batch_labels = parts_of_text(text_attribute(file, "batch_labels"), ',');
    for (std::size_t k = 1; k <= batch_labels.size() && has("structure_functions"); ++k) {
      structure_functions.push_back(file.array(message("structure_functions/", k)));
    }
    for (const std::string& mesh : parts_of_text(text_attribute(file, "meshes"), ',')) {
      meshes.push_back(std::stod(mesh));
    }
    for (const std::string& refinement : parts_of_text(text_attribute(file, "refinements"), ',')) {
      refinements.insert(refinement);
    }
    const io::Attribute initial = file.attribute("initial_integrals").value_or("");
    if (const auto* integrals = std::get_if<std::vector<double>>(&initial)) {
      initial_integrals = *integrals;
    }
    for (const std::filesystem::path& repeat : files_matching(folder / family, numbered_patterns("repeat", {".h5"}))) {
      repeats.push_back(averages_in(repeat));
    }
  }

 private:
  static SelectionIntegrals<> averages_in(const std::filesystem::path& path) {
    const std::vector<double> averages = io::Reader{path}.array("time_averages");
    require(averages.size() == 5, path.string(), " is damaged: it lacks the study's results");
    return from_list(averages);
  }

  [[nodiscard]] std::vector<std::string> labels_of_release_1_0(const io::Reader& file) const {
    const std::string over = text_attribute(file, "average_over");
    std::vector<std::string> found;
    for (Index draw = 1; over == "draws" && draw <= number_attribute<Index>(file, path, "draws"); ++draw) {
      found.push_back(message("draw_", draw));
    }
    for (const std::string& number : parts_of_text(over == "draws" ? "" : text_attribute(file, over), ',')) {
      found.push_back((over == "meshes" ? "mesh_" : "order_") + number);
    }
    return found;
  }
};

}  // namespace cesaro::detail
