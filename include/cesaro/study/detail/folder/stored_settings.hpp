#pragma once

// A record of settings, as the root attributes of a result or a checkpoint.

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include <cesaro/io/reader.hpp>

namespace cesaro::detail {

inline std::string text_attribute(const io::Reader& file, const std::string& name) {
  return attribute_text(file.attribute(name).value_or(""));
}

template <class T>
T number_attribute(const io::Reader& file, const std::filesystem::path& path, const std::string& name) {
  const io::Attribute found = file.attribute(name).value_or("");
  require(std::holds_alternative<T>(found), path.string(), " is damaged: it lacks the attribute '", name, "'");
  return std::get<T>(found);
}

/// The attribute that says which others are settings. Each line is the letter of a Scope, a blank and a name.
inline constexpr const char* scopes_attribute = "setting_scopes";

/// What that attribute would hold in the files of releases 1.0 and 1.1, which lack it. No name is ever added here.
inline constexpr const char* scopes_of_release_1 =
    "s problem\ne t_end\ns gamma\ns domain\ns boundary\ns reference\ns nx\ns ny\ns nz\ns gravity\ns parameters\n"
    "s initial_fingerprint\ns initial_data_fingerprint\ns guards\ns windows\ns consistency\ne samples\ne snapshots\n"
    "r noise\nr seed\no flux\no order\no orders\no meshes\no viscosities\no draws\no average_over\no variables\n"
    "o integrator\no cfl\no dt\no max_dt\no viscosity\no prandtl\no sutherland\no structure_functions\n"
    "o repeat_noise\no family\no schemes";

inline io::Attributes attributes_of(const SettingsRecord& record) {
  std::vector<std::string> lines;
  for (const Setting& setting : record) {
    lines.push_back(message(static_cast<char>(setting.scope), ' ', setting.name));
  }
  io::Attributes attributes = record.values();
  attributes[scopes_attribute] = joined(lines, "\n");
  return attributes;
}

/// The record of a file. In one of an earlier release, `now` names a user's own settings and what absence implies.
inline SettingsRecord settings_in(const io::Reader& file, const SettingsRecord& now) {
  const bool is_of_release_1 = !file.attribute(scopes_attribute);
  SettingsRecord record;
  for (const std::string& line :
       parts_of_text(is_of_release_1 ? scopes_of_release_1 : text_attribute(file, scopes_attribute), '\n')) {
    const std::string name = line.substr(std::min<std::size_t>(line.size(), 2));
    if (const std::optional<io::Attribute> value = file.attribute(name)) {
      record.add({name, *value, static_cast<Scope>(line.front())});
    } else if (const Setting* setting = now.find(name); setting != nullptr && setting->if_absent) {
      record.add({name, *setting->if_absent, setting->scope});
    }
  }
  if (!is_of_release_1) {
    return record;
  }
  // A family of release 1.1 gave the viscosity of its study here, and that of its members among their `schemes`.
  for (const char* name : {"viscosity", "prandtl", "sutherland"}) {
    if (file.attribute("schemes")) {
      record.take(name);
      if (const Setting* setting = now.find(name)) {
        record.add(*setting);
      }
    }
  }
  for (const Setting& setting : now) {
    const std::optional<io::Attribute> value = file.attribute(setting.name);
    if (value || setting.if_absent) {
      record.add({setting.name, value ? *value : *setting.if_absent, setting.scope});
    }
  }
  return record;
}

/// Refuses a file whose settings differ from `now` in any that counts, and names the first few differences.
inline void require_same_settings(const std::filesystem::path& path, const SettingsRecord& now,
                                  const SettingFilter& counts) {
  std::vector<std::string> found = differences(settings_in(io::Reader{path}, now), now, counts);
  found.resize(std::min<std::size_t>(found.size(), 3));
  require(found.empty(), path.string(), " was made with other settings: ", joined(found, "; "));
}

}  // namespace cesaro::detail
