#pragma once

// HDF5's dimension scales, by which netCDF and xarray name the axes of an array. They are four attributes, so the
// high-level library, which not every installation has, is not needed for them.

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/io/detail/hdf5/attributes.hpp>
#include <cesaro/io/detail/hdf5/hdf5.hpp>

namespace cesaro::detail::hdf5 {

inline hobj_ref_t reference_to(hid_t file, const std::string& name) {
  hobj_ref_t reference{};
  check(H5Rcreate(&reference, file, name.c_str(), H5R_OBJECT, H5I_INVALID_HID));
  return reference;
}

/// Makes a vector the scale of one axis of `users`.
inline void make_scale(hid_t file, const std::string& name, int axis, const std::vector<hobj_ref_t>& users) {
  const Handle scale{H5Dopen2(file, name.c_str(), H5P_DEFAULT)};
  const auto write_text = [&](const char* attribute, const std::string& text) {
    const Handle type{H5Tcopy(H5T_C_S1)};
    check(H5Tset_size(type, text.size() + 1));
    write_attribute(scale, attribute, type, {}, text.c_str());
  };
  write_text("CLASS", "DIMENSION_SCALE");
  write_text("NAME", name);
  if (users.empty()) {
    return;
  }

  struct Use {
    hobj_ref_t dataset;
    int dimension;
  };
  // Sized first, which zeroes the padding that goes into the file.
  std::vector<Use> uses(users.size());
  for (std::size_t k = 0; k < users.size(); ++k) {
    uses[k].dataset = users[k];
    uses[k].dimension = axis;
  }
  const Handle type{H5Tcreate(H5T_COMPOUND, sizeof(Use))};
  check(H5Tinsert(type, "dataset", offsetof(Use, dataset), H5T_STD_REF_OBJ));
  check(H5Tinsert(type, "dimension", offsetof(Use, dimension), H5T_NATIVE_INT));
  write_attribute(scale, "REFERENCE_LIST", type, {uses.size()}, uses.data());
}

/// Makes the vectors `scales` the axes, in this order, of those `datasets` whose shape is their lengths.
inline void attach_scales(hid_t file, const std::vector<std::string>& scales,
                          const std::vector<std::string>& datasets) {
  if (scales.empty()) {
    return;
  }
  Shape shape;
  std::vector<hobj_ref_t> references(scales.size());
  std::vector<hvl_t> lists;
  for (std::size_t axis = 0; axis < scales.size(); ++axis) {
    const Handle scale{H5Dopen2(file, scales[axis].c_str(), H5P_DEFAULT)};
    shape.push_back(shape_of(Handle{H5Dget_space(scale)}).front());
    references[axis] = reference_to(file, scales[axis]);
    lists.push_back({1, &references[axis]});
  }
  const Handle list_type{H5Tvlen_create(H5T_STD_REF_OBJ)};
  std::vector<hobj_ref_t> users;
  for (const std::string& name : datasets) {
    const Handle dataset{H5Dopen2(file, name.c_str(), H5P_DEFAULT)};
    if (shape_of(Handle{H5Dget_space(dataset)}) == shape) {
      write_attribute(dataset, "DIMENSION_LIST", list_type, {lists.size()}, lists.data());
      users.push_back(reference_to(file, name));
    }
  }
  for (int axis = 0; axis < std::ssize(scales); ++axis) {
    make_scale(file, scales[axis], axis, users);
  }
}

inline bool is_scale(hid_t dataset) {
  return text_of(dataset, "CLASS") == "DIMENSION_SCALE";
}

/// netCDF keeps a dimension without coordinates as a scale that holds nothing.
inline bool is_bare_dimension(hid_t dataset) {
  return text_of(dataset, "NAME").starts_with("This is a netCDF dimension but not a netCDF variable");
}

/// The first scale of each axis, where it has one. A dataset that was copied alone keeps references to nothing.
inline std::vector<std::optional<Handle>> scales_of(hid_t dataset, std::size_t rank) {
  std::vector<std::optional<Handle>> scales(rank);
  if (rank == 0 || !has_attribute(dataset, "DIMENSION_LIST")) {
    return scales;
  }
  const Handle attribute{H5Aopen(dataset, "DIMENSION_LIST", H5P_DEFAULT)};
  std::vector<hvl_t> lists(rank);
  const Handle list_type{H5Tvlen_create(H5T_STD_REF_OBJ)};
  if (element_count(attribute) != rank || H5Aread(attribute, list_type, lists.data()) < 0) {
    return scales;
  }
  for (std::size_t axis = 0; axis < rank; ++axis) {
    const hid_t target =
        lists[axis].len == 0 ? H5I_INVALID_HID : H5Rdereference2(dataset, H5P_DEFAULT, H5R_OBJECT, lists[axis].p);
    H5free_memory(lists[axis].p);
    if (target < 0) {
      continue;
    }
    Handle scale{target};
    if (H5Iget_type(scale) == H5I_DATASET && is_scale(scale)) {
      scales[axis] = std::move(scale);
    }
  }
  return scales;
}

}  // namespace cesaro::detail::hdf5
