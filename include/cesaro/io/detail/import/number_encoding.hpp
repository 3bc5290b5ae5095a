#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include <cesaro/core/detail/names.hpp>
#include <cesaro/io/detail/hdf5/attributes.hpp>
#include <cesaro/io/detail/hdf5/hdf5.hpp>

namespace cesaro::detail {

/// What the stored numbers of a dataset stand for, by netCDF's CF conventions: they may be packed, or mark a gap.
class NumberEncoding {
 public:
  NumberEncoding() = default;

  explicit NumberEncoding(hid_t dataset)
      : scale_{one_number(dataset, "scale_factor", 1)}, offset_{one_number(dataset, "add_offset", 0)} {
    const hdf5::Handle type{H5Dget_type(dataset)};
    if (H5Tget_class(type) == H5T_FLOAT) {
      std::size_t mantissa_bits = 0;
      hdf5::check(H5Tget_fields(type, nullptr, nullptr, nullptr, nullptr, &mantissa_bits));
      relative_step_ = std::max(std::ldexp(1.0, -static_cast<int>(mantissa_bits)), relative_step_);
    } else if (scale_ != 1 || offset_ != 0) {
      step_ = std::abs(scale_);
    }
    if (H5Tget_class(type) == H5T_INTEGER && lower_case(hdf5::text_of(dataset, "_Unsigned")) == "true") {
      wrap_ = std::ldexp(1.0, static_cast<int>(H5Tget_precision(type)));
    }
    find_gap_marks(dataset, type);
    find_valid_range(dataset);
  }

  /// NaN for a gap.
  template <std::floating_point Real>
  [[nodiscard]] Real decoded(Real stored) const {
    const Real number = unwrapped(stored);
    const bool is_mark = std::find(marks_.begin(), marks_.end(), static_cast<double>(number)) != marks_.end();
    if (is_mark || number < least_ || number > greatest_) {
      return std::numeric_limits<Real>::quiet_NaN();
    }
    // Plain numbers keep their bits, down to the sign of a zero.
    return scale_ == 1 && offset_ == 0 ? number : finished_product<Real>(number, scale_) + offset_;
  }

  /// How far a decoded value may be from the one that was meant, for being stored so.
  [[nodiscard]] double rounding(double value) const { return step_ + relative_step_ * std::abs(value - offset_); }

  /// Whether the numbers are packed, or have fewer digits than a double.
  [[nodiscard]] bool is_coarse() const { return step_ != 0 || relative_step_ > std::numeric_limits<double>::epsilon(); }

 private:
  static double one_number(hid_t dataset, const char* name, double otherwise) {
    const std::vector<double> numbers = hdf5::numbers_of(dataset, name);
    if (numbers.size() == 1 && std::isfinite(numbers.front())) {
      return numbers.front();
    }
    if (hdf5::has_attribute(dataset, name)) {
      throw hdf5::Failure(message("its attribute ", name, " is not one finite number. Save the data unpacked"));
    }
    return otherwise;
  }

  /// netCDF-3 had no unsigned types, and files that stem from it say `_Unsigned` on a signed one.
  template <std::floating_point Real>
  [[nodiscard]] Real unwrapped(Real stored) const {
    return stored < 0 && wrap_ != 0 ? stored + wrap_ : stored;
  }

  void find_valid_range(hid_t dataset) {
    const auto limits = [&](const char* name) {
      // CF gives the range of packed data in packed integers. Real numbers there are taken for a mere description.
      std::vector<double> numbers = hdf5::numbers_of(dataset, name);
      if (step_ != 0 && !numbers.empty()) {
        const hdf5::Handle attribute{H5Aopen(dataset, name, H5P_DEFAULT)};
        if (H5Tget_class(hdf5::Handle{H5Aget_type(attribute)}) == H5T_FLOAT) {
          numbers.clear();
        }
      }
      return numbers;
    };
    for (const char* name : {"valid_min", "valid_range"}) {
      if (const std::vector<double> numbers = limits(name); !numbers.empty()) {
        least_ = unwrapped(numbers.front());
      }
    }
    for (const char* name : {"valid_max", "valid_range"}) {
      if (const std::vector<double> numbers = limits(name); !numbers.empty()) {
        greatest_ = unwrapped(numbers.back());
      }
    }
  }

  void find_gap_marks(hid_t dataset, hid_t type) {
    const bool is_single = H5Tget_class(type) == H5T_FLOAT && H5Tget_size(type) == sizeof(float);
    for (const char* name : {"_FillValue", "missing_value"}) {
      for (const double mark : hdf5::numbers_of(dataset, name)) {
        // A mark such as -999.9 may have more digits than the data.
        const bool is_rounded = is_single && std::abs(mark) <= std::numeric_limits<float>::max();
        marks_.push_back(is_rounded ? static_cast<float>(mark) : unwrapped(mark));
      }
    }
    // Without an attribute, netCDF marks masked and unwritten cells with a default of each type. Any other fill value
    // of HDF5's is data: with h5py it is a way to write a background.
    constexpr std::array integer_defaults{-32767.0, 65535.0, -2147483647.0, 4294967295.0, -0x1p63, 0x1p64};
    constexpr double float_default = 0x1.ep122;
    double fill = 0;
    H5Pget_fill_value(hdf5::Handle{H5Dget_create_plist(dataset)}, H5T_NATIVE_DOUBLE, &fill);
    if (H5Tget_class(type) == H5T_FLOAT) {
      marks_.push_back(float_default);
    } else if (std::find(integer_defaults.begin(), integer_defaults.end(), fill) != integer_defaults.end()) {
      marks_.push_back(unwrapped(fill));
    }
  }

  double scale_ = 1;
  double offset_ = 0;
  double wrap_ = 0;
  double step_ = 0;
  double relative_step_ = std::numeric_limits<double>::epsilon();
  double least_ = -std::numeric_limits<double>::infinity();
  double greatest_ = std::numeric_limits<double>::infinity();
  std::vector<double> marks_;
};

}  // namespace cesaro::detail
