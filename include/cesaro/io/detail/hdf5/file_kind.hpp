#pragma once

// What to tell someone whose file is not HDF5.

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <system_error>

#include <cesaro/core/error.hpp>

namespace cesaro::detail {

inline void require_regular_file(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(path, error);
  require(status.type() != std::filesystem::file_type::not_found, "cannot read ", path.string(),
          ": there is no such file");
  require(!error, "cannot read ", path.string(), ": ", error.message());
  require(!is_directory(status), "cannot read ", path.string(), ": it is not a file but a folder. Name an HDF5 file");
  require(is_regular_file(status), "cannot read ", path.string(), ": it is not a file");
}

/// What a file is that starts with these bytes, and how to convert it. Empty if that is not known.
inline std::string_view kind_of_file(std::string_view start) {
  struct Kind {
    std::string_view signature;
    std::string_view description;
  };
  constexpr std::string_view netcdf_3 =
      "netCDF-3, not HDF5. Convert it with `nccopy -k nc4 IN OUT`, or save it with format='NETCDF4'";
  constexpr std::array kinds{
      Kind{"CDF\x01", netcdf_3},
      Kind{"CDF\x02", netcdf_3},
      Kind{"CDF\x05", netcdf_3},
      Kind{"\x93NUMPY",
           "a NumPy .npy array, not HDF5. Save each variable with h5py: "
           "h5py.File(OUT, 'w').update(density=..., velocity_x=..., velocity_y=..., pressure=...)"},
      Kind{
          "PK\x03\x04",
          "a zip archive such as NumPy's .npz, not HDF5. Convert that with h5py.File(OUT, 'w').update(numpy.load(IN))"},
      Kind{"MATLAB 5.0", "a MATLAB file older than version 7.3, not HDF5. Save it with -v7.3"},
      Kind{"\x0e\x03\x13\x01", "HDF4, not HDF5. Convert it with h4toh5"},
      Kind{"\x1f\x8b", "compressed with gzip. Unpack it with gunzip"},
      Kind{"<?xml", "XML such as XDMF, not HDF5. Name the .h5 file that holds the data"}};
  for (const Kind& kind : kinds) {
    if (start.starts_with(kind.signature)) {
      return kind.description;
    }
  }
  if (start.empty()) {
    return "empty, and so damaged or not yet written";
  }
  const auto is_binary = [](unsigned char byte) { return byte < '\t' || (byte > '\r' && byte < ' '); };
  const bool is_utf_16 = start.starts_with("\xff\xfe") || start.starts_with("\xfe\xff");
  if (is_utf_16 || std::none_of(start.begin(), start.end(), is_binary)) {
    return "text such as CSV, not HDF5. Load it with numpy.loadtxt, and save each variable with h5py: "
           "h5py.File(OUT, 'w').update(density=..., velocity_x=..., velocity_y=..., pressure=...)";
  }
  return {};
}

/// Says what kind of file it is that HDF5 could not open. Returns if there is nothing to add to HDF5's own account.
inline void refuse_known_kind(const std::filesystem::path& path) {
  std::ifstream file{path, std::ios::binary};
  if (!file) {
    refuse("cannot read ", path.string(), ": ", std::generic_category().message(errno));
  }
  // Past a user block of 512 bytes, whose text would hide a damaged HDF5 file.
  std::array<char, 1024> start{};
  file.read(start.data(), start.size());
  const std::string_view kind = kind_of_file({start.data(), static_cast<std::size_t>(file.gcount())});
  require(kind.empty(), "cannot read ", path.string(), ": it is ", kind);
}

}  // namespace cesaro::detail
