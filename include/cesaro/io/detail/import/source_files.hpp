#pragma once

// The files that a dataset's numbers come from. HDF5 reads a virtual dataset without its sources as zeros, and
// reports nothing, so they are looked for here.

#include <cstdlib>
#include <filesystem>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include <cesaro/io/detail/hdf5/hdf5.hpp>
#include <cesaro/io/detail/hdf5/lzf_filter.hpp>

namespace cesaro::detail::hdf5 {

inline std::filesystem::path file_of(hid_t object) {
  return text_from([&](char* text, std::size_t size) { return H5Fget_name(object, text, size); });
}

/// Where HDF5 looks for the source `name` of a virtual dataset in the file `owner`, in its order.
inline std::vector<std::filesystem::path> places_of_source(std::filesystem::path name,
                                                           const std::filesystem::path& owner) {
  std::vector<std::filesystem::path> places;
  if (name.is_absolute()) {
    places.push_back(name);
    name = name.filename();
  }
  const std::filesystem::path folder = std::filesystem::absolute(owner).parent_path();
  const char* const setting = std::getenv("HDF5_VDS_PREFIX");
  std::istringstream prefixes{setting == nullptr ? "" : setting};
  for (std::string prefix; std::getline(prefixes, prefix, ':');) {
    const std::string origin = "${ORIGIN}";
    if (prefix.starts_with(origin)) {
      prefix.replace(0, origin.size(), folder.string() + '/');
    }
    places.push_back(prefix / name);
  }
  std::error_code ignored;
  places.insert(places.end(), {folder / name, name, std::filesystem::canonical(owner, ignored).parent_path() / name});
  return places;
}

inline Handle open_source_file(const std::string& name, hid_t owner) {
  Handle own_file{H5Iget_file_id(owner)};
  if (name == ".") {
    return own_file;
  }
  // As HDF5 will open it, so that this fails when that would, and agrees with it on a file that is already open.
  const Handle access{H5Fget_access_plist(own_file)};
  for (const std::filesystem::path& place : places_of_source(name, file_of(owner))) {
    if (const hid_t file = H5Fopen(place.c_str(), H5F_ACC_RDONLY, access); file >= 0) {
      return Handle{file};
    }
  }
  throw Failure(message("it is virtual, and its source ", name,
                        " is missing or unreadable. Put that beside this file, or save the numbers themselves"));
}

inline Handle open_source(const std::string& file_name, const std::string& dataset_name, hid_t owner) {
  const Handle file = open_source_file(file_name, owner);
  const hid_t dataset = H5Dopen2(file, dataset_name.c_str(), H5P_DEFAULT);
  if (dataset < 0) {
    throw Failure(message("it is virtual, and its source ", file_of(file).string(), " has no dataset '", dataset_name,
                          "'. Put that back, or save the numbers themselves"));
  }
  return Handle{dataset};
}

/// In the names of sources, a percent sign is written twice.
inline std::string without_escapes(std::string name) {
  for (auto at = name.find("%%"); at != std::string::npos; at = name.find("%%", at + 1)) {
    name.erase(at, 1);
  }
  return name;
}

inline bool is_unlimited(hid_t selection) {
  if (H5Sget_select_type(selection) != H5S_SEL_HYPERSLABS || H5Sis_regular_hyperslab(selection) <= 0) {
    return false;
  }
  Shape counts(shape_of(selection).size());
  Shape blocks(counts.size());
  check(H5Sget_regular_hyperslab(selection, nullptr, nullptr, counts.data(), blocks.data()));
  for (std::size_t axis = 0; axis < counts.size(); ++axis) {
    if (counts[axis] == H5S_UNLIMITED || blocks[axis] == H5S_UNLIMITED) {
      return true;
    }
  }
  return false;
}

/// Adds the dataset's own file and those of its sources. Fails unless every number of it can be read.
inline void add_source_files(hid_t dataset, std::set<std::filesystem::path>& files, int depth = 0) {
  files.insert(std::filesystem::absolute(file_of(dataset)));
  require_filters(dataset);
  const Handle layout{H5Dget_create_plist(dataset)};
  if (H5Pget_layout(layout) != H5D_VIRTUAL) {
    return;
  }
  constexpr int deepest = 16;
  if (depth == deepest) {
    throw Failure("it is virtual, and its sources lead in a circle. Save the numbers themselves");
  }
  std::size_t count = 0;
  check(H5Pget_virtual_count(layout, &count));
  const hssize_t total = check(H5Sget_simple_extent_npoints(Handle{H5Dget_space(dataset)}));
  hssize_t covered = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const std::string file =
        text_from([&](char* text, std::size_t size) { return H5Pget_virtual_filename(layout, k, text, size); });
    const std::string name =
        text_from([&](char* text, std::size_t size) { return H5Pget_virtual_dsetname(layout, k, text, size); });
    // An unlimited mapping makes the dataset as large as the sources that are there, whose names may be a pattern.
    const Handle part{H5Pget_virtual_vspace(layout, k)};
    covered += is_unlimited(part) ? total : check(H5Sget_select_npoints(part));
    if (!is_unlimited(part) || (file + name).find("%b") == std::string::npos) {
      add_source_files(open_source(without_escapes(file), without_escapes(name), dataset), files, depth + 1);
    }
  }
  if (covered < total) {
    throw Failure(message("it is virtual, and has sources for only ", covered, " of its ", total,
                          " numbers. Map the others too, or save the numbers themselves"));
  }
}

}  // namespace cesaro::detail::hdf5
