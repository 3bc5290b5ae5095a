#include "lzf_filter.hpp"

#ifdef CESARO_WITH_LZF
#include <cstddef>

#include <hdf5.h>

extern "C" {
#include <lzf.h>
}
#endif

namespace driver {

void register_lzf_filter() {
#ifdef CESARO_WITH_LZF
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
  const H5Z_class2_t filter{H5Z_CLASS_T_VERS, registered_number, 0, 1, "lzf", nullptr, nullptr, unpack};
  H5Zregister(&filter);
#endif
}

}  // namespace driver
