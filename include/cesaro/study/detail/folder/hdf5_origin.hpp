#pragma once

#include <algorithm>
#include <array>
#include <filesystem>

#include <cesaro/io/detail/hdf5/hdf5.hpp>

namespace cesaro::detail {

/// Who wrote an HDF5 file. It is unknown if the file cannot be opened.
enum class Hdf5Origin { job, foreign, unknown };

/// An HDF5 file is too large to checksum, so the names of its attributes tell who wrote it. Their values are not read,
/// since another code may have a `format_version` too, which means something else there.
inline Hdf5Origin origin_of(const std::filesystem::path& path) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent)) {
    return Hdf5Origin::unknown;
  }
  const hdf5::Quiet quiet;
  try {
    const hdf5::Handle file{H5Fopen(path.c_str(), H5F_ACC_RDONLY, hdf5::file_access())};
    const auto has = [&](const char* name) { return hdf5::check(H5Aexists(file, name)) > 0; };
    constexpr std::array required_attributes{"format_version", "problem", "t_end"};
    const bool is_ours =
        std::all_of(required_attributes.begin(), required_attributes.end(), has) && (has("guards") || has("imported"));
    return is_ours ? Hdf5Origin::job : Hdf5Origin::foreign;
  } catch (const hdf5::Failure&) {
    return Hdf5Origin::unknown;
  }
}

/// Whether the file's contents prove that a job wrote it.
inline bool is_hdf5_of_a_job(const std::filesystem::path& path) {
  return origin_of(path) == Hdf5Origin::job;
}

}  // namespace cesaro::detail
