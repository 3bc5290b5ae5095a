#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <cesaro/core/detail/advice.hpp>
#include <cesaro/core/detail/names.hpp>
#include <cesaro/io/detail/import/foreign_file.hpp>

namespace cesaro::detail {

/// "velocity_x" and so on, or "momentum_x".
inline std::string component_name(bool is_primitive, std::size_t axis) {
  return message(is_primitive ? "velocity_" : "momentum_", "xyz"[axis]);
}

/// The variables of a set, in the order of a field.
inline std::vector<std::string> set_of_variables(bool is_primitive, std::size_t dimensions) {
  std::vector<std::string> names{"density"};
  for (std::size_t axis = 0; axis < dimensions; ++axis) {
    names.push_back(component_name(is_primitive, axis));
  }
  names.emplace_back(is_primitive ? "pressure" : "energy");
  return names;
}

/// Which dataset of a file holds which variable.
class InitialNames {
 public:
  explicit InitialNames(const ForeignFile& file) : file_{file}, items_{file.items("")}, outer_items_{items_} {
    if (std::none_of(items_.begin(), items_.end(), is_density)) {
      enter_group();
    }
    // Beside a whole set, a `u` or a `v` may be anything: an internal energy, or a specific volume.
    takes_short_names_ = count(false, 1) < 3 && count(true, 1) < 3;
  }

  [[nodiscard]] bool has(const std::string& variable) const { return !candidates(variable, items_).empty(); }

  /// Whether there is a velocity or a momentum along an axis.
  [[nodiscard]] bool has_component(std::size_t axis) const {
    return has(component_name(false, axis)) || has(component_name(true, axis));
  }

  /// How many variables of a set there are.
  [[nodiscard]] std::size_t count(bool is_primitive, std::size_t dimensions) const {
    const std::vector<std::string> wanted = set_of_variables(is_primitive, dimensions);
    return std::count_if(wanted.begin(), wanted.end(), [&](const std::string& variable) { return has(variable); });
  }

  [[nodiscard]] std::string path(const std::string& variable) const {
    const std::vector<std::string> found = candidates(variable, items_);
    if (found.empty()) {
      refuse(file_.name(), " has no dataset '", variable, "'; it holds ", listed(file_.all_items()),
             ". It needs density (or rho) with momentum_x, momentum_y and energy, or with velocity_x, velocity_y and "
             "pressure (or u, v and p); in 1-D without the y component, and in 3-D with a z component too. "
             "Isentropic data need no energy or pressure if ",
             term::isentropic_constant, " gives the K of p = K rho^gamma");
    }
    require(found.size() == 1, file_.name(), ": each of ", listed(found), " could be '", variable,
            "'. Give the right one that name");
    return found.front();
  }

  /// A dataset such as `x` or `gamma`, beside the variables or else at the root, if there is one that can be read.
  [[nodiscard]] std::optional<StoredArray> companion(const std::string& name) const {
    std::vector<std::string> found = candidates(name, items_);
    if (found.empty()) {
      found = candidates(name, outer_items_);
    }
    try {
      return found.size() == 1 ? std::optional{file_.describe(found.front())} : std::nullopt;
    } catch (const InputError&) {
      return {};
    }
  }

 private:
  static bool is_density(const std::string& path) {
    const std::string name = lower_case(base_name(path));
    return name == "density" || name == "rho";
  }

  static std::string listed(const std::vector<std::string>& paths) {
    constexpr std::size_t most = 16;
    std::string text = paths.empty() ? "nothing" : "";
    for (std::size_t k = 0; k < std::min(paths.size(), most); ++k) {
      text += message(k == 0 ? "'" : ", '", paths[k], '\'');
    }
    return paths.size() > most ? message(text, " and ", paths.size() - most, " more") : text;
  }

  void enter_group() {
    std::set<std::string> groups;
    for (const std::string& path : file_.all_items()) {
      if (is_density(path)) {
        groups.insert(path.substr(0, path.rfind('/') + 1));
      }
    }
    require(groups.size() <= 1, file_.name(), " has a density in each of the groups ",
            listed({groups.begin(), groups.end()}),
            ". Copy one to a file of its own: h5copy -i IN -o OUT -s GROUP -d data");
    if (!groups.empty()) {
      items_ = file_.items(*groups.begin());
    }
  }

  /// The datasets that spell a name best: exactly, or else in other letter case, or else by a short form.
  [[nodiscard]] std::vector<std::string> candidates(const std::string& name,
                                                    const std::vector<std::string>& paths) const {
    const std::map<std::string, std::vector<std::string>> short_names{{"density", {"rho"}},
                                                                      {"velocity_x", {"u", "ux", "vx"}},
                                                                      {"velocity_y", {"v", "uy", "vy"}},
                                                                      {"velocity_z", {"w", "uz", "vz"}},
                                                                      {"pressure", {"p"}}};
    std::vector<std::string> found = spelled(name, paths);
    if (found.empty() && takes_short_names_ && short_names.contains(name)) {
      for (const std::string& short_name : short_names.at(name)) {
        const std::vector<std::string> more = spelled(short_name, paths);
        found.insert(found.end(), more.begin(), more.end());
      }
    }
    return found;
  }

  static std::vector<std::string> spelled(const std::string& name, const std::vector<std::string>& paths) {
    std::vector<std::string> found;
    for (const std::string& path : paths) {
      if (base_name(path) == name) {
        return {path};
      }
      if (lower_case(base_name(path)) == name) {
        found.push_back(path);
      }
    }
    return found;
  }

  const ForeignFile& file_;
  std::vector<std::string> items_;
  std::vector<std::string> outer_items_;
  bool takes_short_names_ = false;
};

}  // namespace cesaro::detail
