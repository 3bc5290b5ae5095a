#pragma once

// h5py's "lzf" compression, which HDF5 itself lacks. CESARO_DETAIL_LZF says that liblzf is there, and must be the same
// in all sources of a program.

#include <cstddef>

#include <cesaro/io/detail/hdf5/hdf5.hpp>

#ifdef CESARO_DETAIL_LZF
extern "C" {
#include <lzf.h>
}
#endif

namespace cesaro::detail {

/// Teaches HDF5 to read it, unless the host or a plugin already has.
inline void register_lzf_filter() {
#ifdef CESARO_DETAIL_LZF
  // h5py stores the size of an unpacked chunk as the filter's third parameter. HDF5 takes a result of 0 as failure.
  const auto unpack = [](unsigned flags, std::size_t parameter_count, const unsigned* parameters,
                         std::size_t packed_size, std::size_t* capacity, void** buffer) -> std::size_t {
    if ((flags & H5Z_FLAG_REVERSE) == 0 || parameter_count < 3) {
      return 0;
    }
    void* unpacked = H5allocate_memory(parameters[2], false);
    if (unpacked == nullptr) {
      return 0;
    }
    const std::size_t size = lzf_decompress(*buffer, static_cast<unsigned>(packed_size), unpacked, parameters[2]);
    H5free_memory(*buffer);
    *buffer = unpacked;
    *capacity = parameters[2];
    return size;
  };
  constexpr H5Z_filter_t registered_number = 32000;
  const hdf5::Quiet quiet;
  if (H5Zfilter_avail(registered_number) <= 0) {
    const H5Z_class2_t filter{H5Z_CLASS_T_VERS, registered_number, 0, 1, "lzf", nullptr, nullptr, unpack};
    H5Zregister(&filter);
  }
#endif
}

/// Names a filter that is lacking, where a read would only say that it failed.
inline void require_filters(hid_t dataset) {
  const hdf5::Handle layout{H5Dget_create_plist(dataset)};
  for (int k = 0; k < H5Pget_nfilters(layout); ++k) {
    const H5Z_filter_t filter = H5Pget_filter2(layout, k, nullptr, nullptr, nullptr, 0, nullptr, nullptr);
    if (H5Zfilter_avail(filter) <= 0) {
      register_lzf_filter();
    }
    if (H5Zfilter_avail(filter) <= 0) {
      throw hdf5::Failure(message("HDF5 filter ", filter, " is not installed; gzip always works"));
    }
  }
}

}  // namespace cesaro::detail
