#pragma once

// All that made a result, in one record. Attributes and checkpoints are views of it, and a resume compares it.

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <cesaro/core/detail/names.hpp>
#include <cesaro/formulas/number.hpp>

namespace cesaro::detail {

using SettingValue = std::variant<Index, double, std::string, std::vector<Index>, std::vector<double>>;

inline std::string attribute_text(const SettingValue& setting) {
  const auto text = []<class T>(const T& value) -> std::string {
    if constexpr (std::same_as<T, double>) {
      return exact_text(value);
    } else if constexpr (std::same_as<T, std::string> || std::same_as<T, Index>) {
      return message(value);
    } else {
      return exact_list(value);
    }
  };
  return std::visit(text, setting);
}

/// Who must agree on a setting. Files hold these letters.
enum class Scope : char {
  own = 'o',     ///< a run or a family, with itself when it resumes
  shared = 's',  ///< all families in one folder, too
  random = 'r',  ///< all families too, but for those over draws, which have data of their own
  extent = 'e',  ///< all families too, but a run may change it when it goes on to another end time
};

struct Setting {
  std::string name;
  SettingValue value;
  Scope scope = Scope::own;

  /// What a file of release 1.0 or 1.1 that lacks the setting stands for. Where such a file cannot tell, it is `value`.
  std::optional<SettingValue> if_absent{};
};

/// A setting that does not apply is left out, and the plainest come first.
class SettingsRecord {
 public:
  SettingsRecord() = default;

  SettingsRecord(std::initializer_list<Setting> settings) : settings_{settings} {}

  /// The first entry of a name stays.
  void add(Setting setting) {
    if (find(setting.name) == nullptr) {
      settings_.push_back(std::move(setting));
    }
  }

  void add(const SettingsRecord& others) {
    for (const Setting& setting : others) {
      add(setting);
    }
  }

  /// Adds a setting that the files of releases 1.0 and 1.1 may lack whatever it was.
  void add_lately_stored(const std::string& name, const SettingValue& value, Scope scope = Scope::own) {
    add({name, value, scope, value});
  }

  [[nodiscard]] const Setting* find(const std::string& name) const {
    const auto found = std::find_if(begin(), end(), [&](const Setting& setting) { return setting.name == name; });
    return found == end() ? nullptr : &*found;
  }

  [[nodiscard]] std::string text(const std::string& name, const std::string& otherwise = "unset") const {
    const Setting* setting = find(name);
    return setting == nullptr ? otherwise : attribute_text(setting->value);
  }

  /// Removes a setting, and returns its text.
  std::string take(const std::string& name, const std::string& otherwise = "") {
    std::string taken = text(name, otherwise);
    std::erase_if(settings_, [&](const Setting& setting) { return setting.name == name; });
    return taken;
  }

  /// All entries, each as "; name value".
  [[nodiscard]] std::string listed() const {
    std::string list;
    for (const Setting& setting : settings_) {
      list += message("; ", setting.name, ' ', attribute_text(setting.value));
    }
    return list;
  }

  [[nodiscard]] std::map<std::string, SettingValue> values() const {
    std::map<std::string, SettingValue> by_name;
    for (const Setting& setting : settings_) {
      by_name.emplace(setting.name, setting.value);
    }
    return by_name;
  }

  [[nodiscard]] std::vector<Setting>::const_iterator begin() const { return settings_.begin(); }
  [[nodiscard]] std::vector<Setting>::const_iterator end() const { return settings_.end(); }

 private:
  std::vector<Setting> settings_;
};

/// Says how a setting differs. Of a value with several lines or clauses, it quotes only the first that differs.
inline std::string difference_text(const std::string& name, std::string there, std::string now) {
  for (const char separator : {'\n', ';'}) {
    const std::vector<std::string> stored = parts_of_text(there, separator);
    const std::vector<std::string> wanted = parts_of_text(now, separator);
    const auto [first, second] = std::mismatch(stored.begin(), stored.end(), wanted.begin(), wanted.end());
    // Where the other value has a clause more, the clauses after it are only shifted, and are no difference.
    const auto quoted = [](auto clause, const auto& own, const auto& other) {
      const bool is_lacking =
          clause == own.end() || (own.size() < other.size() && std::count(other.begin(), other.end(), *clause) > 0);
      return is_lacking ? "" : clause->substr(clause->starts_with(' ') ? 1 : 0);
    };
    if (stored.size() > 1 || wanted.size() > 1) {
      there = quoted(first, stored, wanted);
      now = quoted(second, wanted, stored);
    }
  }
  return message(name, " is '", there, "' there, and '", now, "' now");
}

using SettingFilter = std::function<bool(const Setting&)>;

/// Each setting that `counts` picks which was changed, added or removed.
inline std::vector<std::string> differences(const SettingsRecord& there, const SettingsRecord& now,
                                            const SettingFilter& counts) {
  std::vector<std::string> found;
  for (const SettingsRecord* record : {&now, &there}) {
    for (const Setting& setting : *record) {
      const bool differs = there.text(setting.name) != now.text(setting.name);
      const std::string text = difference_text(setting.name, there.text(setting.name), now.text(setting.name));
      if (counts(setting) && differs && std::count(found.begin(), found.end(), text) == 0) {
        found.push_back(text);
      }
    }
  }
  return found;
}

}  // namespace cesaro::detail
