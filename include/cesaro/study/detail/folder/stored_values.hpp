#pragma once

// Text and numbers as a study keeps them in its results and checkpoints.

#include <filesystem>
#include <string>
#include <vector>

#include <cesaro/core/archive.hpp>
#include <cesaro/core/detail/names.hpp>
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

/// An Archive holds numbers, so text goes letter by letter.
void checkpoint_lines(Archive auto& archive, const std::string& name, std::vector<std::string>& lines) {
  const std::string text = joined(lines, "\n");
  std::vector<Index> letters{text.begin(), text.end()};
  archive.values(name, letters);
  lines = parts_of_text({letters.begin(), letters.end()}, '\n');
}

}  // namespace cesaro::detail
