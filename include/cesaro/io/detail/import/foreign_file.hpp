#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

#include <cesaro/io/detail/import/stored_array.hpp>
#include <cesaro/io/reader.hpp>

namespace cesaro::detail {

/// An open HDF5 file that any program may have written. Unlike Reader, it gives numbers as their writer meant them.
class ForeignFile {
 public:
  explicit ForeignFile(const std::filesystem::path& path) : reader_{path} {}

  [[nodiscard]] std::string name() const { return reader_.path_.string(); }

  /// The paths of the datasets and groups in a group, whose own path is "" or ends in a slash.
  [[nodiscard]] std::vector<std::string> items(const std::string& group) const {
    std::vector<std::string> paths = reader_.names('/' + group);
    for (std::string& path : paths) {
      path.insert(0, group);
    }
    return paths;
  }

  /// The paths of all datasets and groups, at any depth, but for MATLAB's own bookkeeping.
  [[nodiscard]] std::vector<std::string> all_items() const {
    std::vector<std::string> paths;
    const auto add = [](hid_t /*group*/, const char* path, const H5L_info_t* /*info*/, void* list) -> herr_t {
      if (path[0] != '#') {
        static_cast<std::vector<std::string>*>(list)->emplace_back(path);
      }
      return 0;
    };
    reader_.guarded("its groups",
                    [&] { hdf5::check(H5Lvisit(reader_.file_, H5_INDEX_NAME, H5_ITER_NATIVE, add, &paths)); });
    std::sort(paths.begin(), paths.end());
    return paths;
  }

  [[nodiscard]] bool is_ours() const { return reader_.attribute("format_version").has_value(); }

  /// The numbers in an attribute of the root. There are none if it is absent, or holds something else.
  [[nodiscard]] std::vector<double> attribute_numbers(const std::string& attribute) const {
    std::vector<double> numbers;
    reader_.guarded("the attribute '" + attribute + "'",
                    [&] { numbers = hdf5::numbers_of(reader_.file_, attribute.c_str()); });
    return numbers;
  }

  [[nodiscard]] StoredArray describe(const std::string& path) const {
    reader_.guarded("the dataset '" + path + "'", [&] { require_dataset(path); });
    StoredArray array;
    reader_.with_dataset(path, [&](hid_t dataset) { array = describe_dataset(dataset, path); });
    return array;
  }

  /// The box of `counts` numbers from `starts`, with the last axis running fastest, and NaN in the gaps.
  template <std::floating_point Real>
  [[nodiscard]] std::vector<Real> read(const StoredArray& array, const hdf5::Shape& starts,
                                       const hdf5::Shape& counts) const {
    std::vector<Real> numbers(std::accumulate(counts.begin(), counts.end(), hsize_t{1}, std::multiplies{}));
    reader_.with_dataset(array.name, [&](hid_t dataset) {
      const hdf5::Handle box{H5Dget_space(dataset)};
      if (!counts.empty()) {
        hdf5::check(H5Sselect_hyperslab(box, H5S_SELECT_SET, starts.data(), nullptr, counts.data(), nullptr));
      }
      const hdf5::Handle memory = hdf5::make_space(counts);
      hdf5::check(H5Dread(dataset, hdf5::native_type<Real>(), memory, box, H5P_DEFAULT, numbers.data()));
    });
    for (Real& number : numbers) {
      number = array.encoding.decoded(number);
    }
    return numbers;
  }

 private:
  /// HDF5's own messages name neither the target of a link nor what was found in a dataset's place.
  void require_dataset(const std::string& path) const {
    const hid_t object = H5Oopen(reader_.file_, path.c_str(), H5P_DEFAULT);
    if (object >= 0) {
      if (H5Iget_type(hdf5::Handle{object}) != H5I_DATASET) {
        throw hdf5::Failure("it is a group, such as a struct or a sparse matrix. Save a plain array");
      }
      return;
    }
    const std::string cause = hdf5::last_cause();
    H5L_info_t link{};
    hdf5::check(H5Lget_info(reader_.file_, path.c_str(), &link, H5P_DEFAULT));
    if (link.type != H5L_TYPE_EXTERNAL) {
      throw hdf5::Failure(cause);
    }
    std::vector<char> packed(link.u.val_size);
    const char* file = nullptr;
    const char* target = nullptr;
    hdf5::check(H5Lget_val(reader_.file_, path.c_str(), packed.data(), packed.size(), H5P_DEFAULT));
    hdf5::check(H5Lunpack_elink_val(packed.data(), packed.size(), nullptr, &file, &target));
    throw hdf5::Failure(message("it is a link to '", target, "' in ", file,
                                ", which is missing or unreadable. Put that beside this file"));
  }

  io::Reader reader_;
};

}  // namespace cesaro::detail
