#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <variant>

#include <cesaro/io/reader.hpp>
#include <cesaro/study/detail/folder/owned_files.hpp>

namespace cesaro::detail {

/// The root attributes of one of our own files. Any other file has none.
class OwnAttributes {
 public:
  explicit OwnAttributes(const std::optional<std::filesystem::path>& path) {
    if (path && is_hdf5_of_a_job(*path)) {
      file_.emplace(*path);
    }
  }

  explicit operator bool() const { return file_.has_value(); }

  template <class T>
  [[nodiscard]] std::optional<T> get(const std::string& name) const {
    const std::optional<io::Attribute> found = file_ ? file_->attribute(name) : std::nullopt;
    return found && std::holds_alternative<T>(*found) ? std::optional{std::get<T>(*found)} : std::nullopt;
  }

 private:
  std::optional<io::Reader> file_;
};

}  // namespace cesaro::detail
