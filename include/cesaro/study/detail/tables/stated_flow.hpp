#pragma once

// Which flow one of our own files is of. An import cannot demand that its members solve one problem, but it can say
// where their files state otherwise.

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/study/detail/folder/stored_settings.hpp>

namespace cesaro::detail {

/// The settings that tell flows apart, as far as they are known. The import itself checks γ and the domain.
/// The viscosity is not among them, since the members of a family may differ in it.
class StatedFlow {
 public:
  /// An imported family keeps in this attribute what its members agree on.
  static constexpr const char* attribute = "stated_flow";

  StatedFlow() = default;

  /// Of a solution, a snapshot or a family. Nothing is known of another program's file.
  explicit StatedFlow(const io::Reader& file) {
    if (!file.attribute("format_version")) {
      return;
    }
    if (file.attribute("imported")) {
      for (const std::string& line : parts_of_text(text_attribute(file, attribute), '\n')) {
        const std::size_t sign = line.find('=');
        settings_[line.substr(0, sign)] = line.substr(sign + 1);
      }
    } else if (file.attribute("problem")) {
      read_settings(file);
    }
  }

  /// Members with other random data are draws of one flow.
  void forget_random_data() {
    settings_.erase("seed");
    settings_.erase("noise");
  }

  /// Text such as "boundary 'periodic' against 'wall'", which is empty if all that both know is equal.
  [[nodiscard]] std::string differences(const StatedFlow& other) const {
    std::vector<std::string> found;
    for (const auto& [name, value] : settings_) {
      if (other.contradicts(name, value)) {
        found.push_back(message(name, " '", value, "' against '", other.settings_.at(name), '\''));
      }
    }
    return joined(found, "; ");
  }

 private:
  friend class FlowsOfFiles;

  [[nodiscard]] bool contradicts(const std::string& name, const std::string& value) const {
    return settings_.contains(name) && settings_.at(name) != value;
  }

  void read_settings(const io::Reader& file) {
    std::vector<std::string> names{"problem", "boundary", "gravity", "isentropic"};
    // A job also stores what made the data, where io::write_solution does not.
    if (file.attribute("guards")) {
      names.insert(names.end(), {"parameters", "seed", "noise"});
    }
    for (const std::string& name : names) {
      settings_[name] = attribute_text(file.attribute(name).value_or("unset"));
    }
    if (file.attribute("draws")) {
      forget_random_data();
    }
    // The same data have another checksum on another mesh.
    if (const std::string checksum = text_attribute(file, "initial_data_fingerprint"); !checksum.empty()) {
      settings_["initial data with " + text_attribute(file, "nx") + " cells along x, checksum"] = checksum;
    }
  }

  std::map<std::string, std::string> settings_;
};

/// The flows of all files of an import.
class FlowsOfFiles {
 public:
  explicit FlowsOfFiles(const std::vector<std::filesystem::path>& paths) {
    for (const std::filesystem::path& path : paths) {
      const StatedFlow flow{io::Reader{path}};
      const auto is_same = [&](const auto& earlier) { return earlier.second.settings_ == flow.settings_; };
      if (std::none_of(flows_.begin(), flows_.end(), is_same)) {
        flows_.emplace_back(path.string(), flow);
      }
    }
  }

  /// One for each file that contradicts an earlier one in a new way.
  [[nodiscard]] std::vector<std::string> cautions() const {
    std::vector<std::string> lines;
    std::set<std::string> told;
    for (auto own = flows_.begin(); own != flows_.end(); ++own) {
      StatedFlow flow = own->second;
      flow.forget_random_data();
      const auto differs = [&](const auto& earlier) { return !earlier.second.differences(flow).empty(); };
      const auto other = std::find_if(flows_.begin(), own, differs);
      if (other != own && told.insert(other->second.differences(flow)).second) {
        lines.push_back(message(other->first, " and ", own->first, " are of different flows (",
                                other->second.differences(flow), "), so their average is the limit of neither. ",
                                "Import runs of one problem with the same settings"));
      }
    }
    return lines;
  }

  /// The text of `StatedFlow::attribute`, with the settings that no file contradicts.
  [[nodiscard]] std::string common_text() const {
    std::map<std::string, std::string> all;
    for (const auto& [path, flow] : flows_) {
      all.insert(flow.settings_.begin(), flow.settings_.end());
    }
    std::vector<std::string> lines;
    for (const auto& setting : all) {
      const auto disagrees = [&](const auto& file) { return file.second.contradicts(setting.first, setting.second); };
      if (std::none_of(flows_.begin(), flows_.end(), disagrees)) {
        lines.push_back(setting.first + '=' + setting.second);
      }
    }
    return joined(lines, "\n");
  }

 private:
  std::vector<std::pair<std::string, StatedFlow>> flows_;  // each with the first file that states it
};

}  // namespace cesaro::detail
