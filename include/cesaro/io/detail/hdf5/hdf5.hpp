#pragma once

// Ownership and errors for HDF5's C interface. Its C++ one is missing from many clusters' builds.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <hdf5.h>

#include <cesaro/core/detail/partition.hpp>
#include <cesaro/core/error.hpp>
#include <cesaro/formulas/lanes.hpp>

namespace cesaro::detail::hdf5 {

/// Keeps HDF5 from printing its error stack, and then gives the host its own setting back.
class Quiet {
 public:
  Quiet() {
    H5Eget_auto2(H5E_DEFAULT, &handler_, &data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  Quiet(const Quiet&) = delete;
  Quiet& operator=(const Quiet&) = delete;
  ~Quiet() { H5Eset_auto2(H5E_DEFAULT, handler_, data_); }

 private:
  H5E_auto2_t handler_ = nullptr;
  void* data_ = nullptr;
};

/// A failed call, with the cause alone. Reader and Writer add the file's name.
class Failure : public Error {
 public:
  using Error::Error;
};

/// The innermost entry of the error stack, cut down to the system's message where it quotes one.
inline std::string last_cause() {
  std::string cause;
  const auto keep_first = [](unsigned position, const H5E_error2_t* error, void* result) -> herr_t {
    if (position == 0 && error->desc != nullptr) {
      *static_cast<std::string*>(result) = error->desc;
    }
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &cause);
  const std::string marker = "error message = '";
  if (const auto found = cause.find(marker); found != std::string::npos) {
    const auto start = found + marker.size();
    return cause.substr(start, cause.find('\'', start) - start);
  }
  return cause.empty() ? "HDF5 gave no reason" : cause;
}

template <std::signed_integral Status>
Status check(Status status) {
  if (status < 0) {
    throw Failure(last_cause());
  }
  return status;
}

/// Owns an identifier of any kind.
class Handle {
 public:
  Handle() = default;
  explicit Handle(hid_t id) : id_{check(id)} {}
  Handle(Handle&& other) noexcept : id_{std::exchange(other.id_, H5I_INVALID_HID)} {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }

  ~Handle() {
    if (id_ >= 0) {
      const Quiet quiet;
      H5Idec_ref(id_);
    }
  }

  /// Closing flushes, and so may fail, which a destructor could not tell.
  void close() { check(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID))); }

  operator hid_t() const { return id_; }

 private:
  hid_t id_ = H5I_INVALID_HID;
};

/// The result of a call `(buffer, size)` that returns the length of its text, and fills a buffer that is not null.
template <std::invocable<char*, std::size_t> Call>
std::string text_from(const Call& call) {
  std::string text(check(call(nullptr, 0)), '\0');
  check(call(text.data(), text.size() + 1));
  return text;
}

template <class T>
concept Storable = std::floating_point<T> || std::same_as<T, Index>;

template <Storable T>
hid_t native_type() {
  if constexpr (std::same_as<T, float>) {
    return H5T_NATIVE_FLOAT;
  } else if constexpr (std::same_as<T, double>) {
    return H5T_NATIVE_DOUBLE;
  } else if constexpr (std::same_as<T, long double>) {
    return H5T_NATIVE_LDOUBLE;
  } else {
    static_assert(sizeof(T) == sizeof(std::int64_t));
    return H5T_NATIVE_INT64;
  }
}

using Shape = std::vector<hsize_t>;

inline Handle make_space(const Shape& shape) {
  return Handle{shape.empty() ? H5Screate(H5S_SCALAR)
                              : H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr)};
}

inline Shape shape_of(hid_t space) {
  Shape shape(check(H5Sget_simple_extent_ndims(space)));
  check(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  return shape;
}

/// (nz, ny, nx), or its last `rank` entries.
inline Shape shape_of(const Block& block, int rank) {
  return {block.extent.rend() - rank, block.extent.rend()};
}

/// The part of a dataset that is read or written, and a space in memory of the same shape. With any other shape, HDF5
/// maps chunks cell by cell, which is slow.
struct Selection {
  Handle in_file;
  Handle in_memory;

  /// The block's x is the dataset's last axis.
  Selection(hid_t dataset, const Block& block) : in_file{H5Dget_space(dataset)} {
    const std::size_t rank = shape_of(in_file).size();
    const Shape start{block.first.rend() - static_cast<Index>(rank), block.first.rend()};
    const Shape count = shape_of(block, static_cast<int>(rank));
    check(H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
    in_memory = make_space(count);
  }
};

/// Planes pass to and from files in blocks of rows of about this many cells.
inline constexpr Index block_cells = 1 << 15;

/// Files are replaced whole, never shared while written, and many cluster file systems cannot lock.
inline Handle file_access() {
  Handle access{H5Pcreate(H5P_FILE_ACCESS)};
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
  check(H5Pset_file_locking(access, false, true));
#endif
  return access;
}

}  // namespace cesaro::detail::hdf5
