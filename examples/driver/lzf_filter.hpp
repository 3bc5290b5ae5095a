#pragma once

namespace driver {

/// Teaches HDF5 to read h5py's "lzf" compression, if the program was built with liblzf.
void register_lzf_filter();

}  // namespace driver
