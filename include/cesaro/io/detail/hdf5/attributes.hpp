#pragma once

// Attributes of an open HDF5 object.

#include <string>
#include <vector>

#include <cesaro/io/attributes.hpp>
#include <cesaro/io/detail/hdf5/hdf5.hpp>

namespace cesaro::detail::hdf5 {

/// `data` may be null if the shape is empty of elements.
inline void write_attribute(hid_t owner, const char* name, hid_t type, const Shape& shape, const void* data) {
  const Handle attribute{H5Acreate2(owner, name, type, make_space(shape), H5P_DEFAULT, H5P_DEFAULT)};
  if (data != nullptr) {
    check(H5Awrite(attribute, type, data));
  }
}

inline std::size_t element_count(hid_t attribute) {
  return check(H5Sget_simple_extent_npoints(Handle{H5Aget_space(attribute)}));
}

template <Storable T>
std::vector<T> read_numbers(hid_t attribute) {
  std::vector<T> values(element_count(attribute));
  if (!values.empty()) {
    check(H5Aread(attribute, native_type<T>(), values.data()));
  }
  return values;
}

inline std::vector<std::string> read_texts(hid_t attribute) {
  const Handle type{H5Aget_type(attribute)};
  const std::size_t count = element_count(attribute);
  std::vector<std::string> texts;
  if (count == 0) {
    return texts;
  }
  if (H5Tis_variable_str(type) > 0) {
    std::vector<char*> stored(count);
    check(H5Aread(attribute, type, static_cast<void*>(stored.data())));
    for (char* text : stored) {
      texts.emplace_back(text == nullptr ? "" : text);
      H5free_memory(text);
    }
    return texts;
  }
  const std::size_t length = H5Tget_size(type);
  std::string stored(count * length, '\0');
  check(H5Aread(attribute, type, stored.data()));
  for (std::size_t k = 0; k < count; ++k) {
    const std::string padded = stored.substr(k * length, length);
    texts.push_back(padded.substr(0, padded.find('\0')));
  }
  return texts;
}

template <Storable T>
io::Attribute read_number_or_list(hid_t attribute) {
  const std::vector<T> values = read_numbers<T>(attribute);
  const bool is_scalar = H5Sget_simple_extent_type(Handle{H5Aget_space(attribute)}) == H5S_SCALAR;
  return is_scalar ? io::Attribute{values.front()} : io::Attribute{values};
}

inline io::Attribute read_attribute(hid_t attribute) {
  const H5T_class_t kind = H5Tget_class(Handle{H5Aget_type(attribute)});
  if (kind != H5T_STRING) {
    return kind == H5T_INTEGER ? read_number_or_list<Index>(attribute) : read_number_or_list<double>(attribute);
  }
  if (element_count(attribute) != 1) {
    throw Failure("it is a list of strings");
  }
  return read_texts(attribute).front();
}

inline bool has_attribute(hid_t owner, const char* name) {
  return check(H5Aexists(owner, name)) > 0;
}

// In other people's files a name may be used for anything, so these give nothing for an attribute of another type.

inline std::vector<double> numbers_of(hid_t owner, const char* name) {
  if (!has_attribute(owner, name)) {
    return {};
  }
  const Handle attribute{H5Aopen(owner, name, H5P_DEFAULT)};
  const H5T_class_t kind = H5Tget_class(Handle{H5Aget_type(attribute)});
  return kind == H5T_INTEGER || kind == H5T_FLOAT ? read_numbers<double>(attribute) : std::vector<double>{};
}

inline std::vector<std::string> texts_of(hid_t owner, const char* name) {
  if (!has_attribute(owner, name)) {
    return {};
  }
  const Handle attribute{H5Aopen(owner, name, H5P_DEFAULT)};
  const bool is_text = H5Tget_class(Handle{H5Aget_type(attribute)}) == H5T_STRING;
  return is_text ? read_texts(attribute) : std::vector<std::string>{};
}

inline std::string text_of(hid_t owner, const char* name) {
  const std::vector<std::string> texts = texts_of(owner, name);
  return texts.size() == 1 ? texts.front() : "";
}

}  // namespace cesaro::detail::hdf5
