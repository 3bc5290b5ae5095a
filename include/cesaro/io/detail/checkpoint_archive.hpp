#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <cesaro/io/reader.hpp>
#include <cesaro/io/writer.hpp>

namespace cesaro::detail {

/// The Archive of one group of a checkpoint file.
class CheckpointArchive {
 public:
  using Visit = std::function<void(CheckpointArchive)>;

  static void save(const std::filesystem::path& path, const Communicator& ranks, const io::Attributes& settings,
                   const Visit& visit) {
    io::Writer writer{path, ranks, true};
    writer.attributes(settings);
    visit({&writer, nullptr, ranks, "", nullptr});
    writer.commit();
  }

  static void restore(const std::filesystem::path& path, const Communicator& ranks, const io::Attributes& settings,
                      const Visit& visit) {
    std::optional<io::Reader> reader;
    ranks.together([&] {
      reader.emplace(path).require_settings(settings);
      // Before anything is overwritten, so that a damaged file leaves the objects as they were.
      if (ranks.rank() == 0) {
        verify(*reader, "");
      }
    });
    bool has_overwritten = false;
    try {
      visit({nullptr, &*reader, ranks, "", &has_overwritten});
    } catch (const InputError& error) {
      if (has_overwritten) {
        throw Error(message(error.what(), ". The objects are partly restored: make them anew"));
      }
      throw;
    }
  }

  void setting(const std::string& name, const std::string& text) const {
    either(
        [&] {
          writer_->attributes({{name, text}}, group_);
        },
        [&] {
          reader_->require_settings({{name, text}}, group_);
        });
  }

  template <class T>
  requires std::is_arithmetic_v<T>
  void value(const std::string& name, T& number) const {
    using Stored = std::conditional_t<std::integral<T>, Index, T>;
    std::vector<Stored> numbers{static_cast<Stored>(number)};
    values(name, numbers);
    require(numbers.size() == 1, "the checkpoint's '", name, "' is not one number");
    number = static_cast<T>(numbers.front());
  }

  template <hdf5::Storable T>
  void values(const std::string& name, std::vector<T>& numbers) const {
    either([&] { writer_->array<T>(path_of(name), numbers); },
           overwriting([&] { numbers = reader_->array<T>(path_of(name)); }));
  }

  template <std::floating_point Real, int Dim, class A>
  requires PlaneLike<A&>
  void plane(const std::string& name, const Grid<Real, Dim>& grid, A&& array) const {
    either([&] { writer_->plane(path_of(name), grid, array); },
           overwriting([&] { reader_->plane(path_of(name), grid, array); }));
  }

  [[nodiscard]] bool lacks(const std::string& name) const {
    bool is_absent = false;
    either([] {},
           [&] {
             const std::vector<std::string> names = reader_->names(group_ + '/');
             is_absent = std::count(names.begin(), names.end(), name) == 0 && !reader_->attribute(name, group_ + '/');
           });
    return is_absent;
  }

  [[nodiscard]] CheckpointArchive part(const std::string& name) const {
    return {writer_, reader_, *ranks_, path_of(name), has_overwritten_};
  }

 private:
  CheckpointArchive(io::Writer* writer, const io::Reader* reader, const Communicator& ranks, std::string group,
                    bool* has_overwritten)
      : writer_{writer}, reader_{reader}, ranks_{&ranks}, group_{std::move(group)}, has_overwritten_{has_overwritten} {}

  [[nodiscard]] std::string path_of(const std::string& name) const { return group_ + '/' + name; }

  template <std::invocable Save, std::invocable Restore>
  void either(const Save& save, const Restore& restore) const {
    if (writer_ != nullptr) {
      save();
    } else {
      ranks_->together(restore);
    }
  }

  template <std::invocable Read>
  [[nodiscard]] auto overwriting(const Read& read) const {
    return [this, read] {
      *has_overwritten_ = true;
      read();
    };
  }

  /// Reads every dataset below `group`, a row at a time, for HDF5 to test its checksums.
  static void verify(const io::Reader& reader, const std::string& group) {
    for (const std::string& name : reader.names(group + '/')) {
      const std::string path = message(group, '/', name);
      bool is_group = false;
      reader.guarded(message('\'', path, "', which is damaged"), [&] {
        const hdf5::Handle object{H5Oopen(reader.file_, path.c_str(), H5P_DEFAULT)};
        is_group = H5Iget_type(object) == H5I_GROUP;
        if (!is_group) {
          read_all(object);
        }
      });
      if (is_group) {
        verify(reader, path);
      }
    }
  }

  static void read_all(hid_t dataset) {
    const hdf5::Shape shape = hdf5::shape_of(hdf5::Handle{H5Dget_space(dataset)});
    if (shape.empty() || shape.back() == 0) {
      return;
    }
    Block whole;
    std::copy_n(shape.rbegin(), std::min<std::size_t>(shape.size(), 3), whole.extent.begin());
    std::vector<double> numbers(shape.back());
    for (Index row = 0; row < whole.rows() && shape.size() <= 3; ++row) {
      const hdf5::Selection part{dataset, {whole.cell_at(row, 0), {whole.extent[0], 1, 1}}};
      hdf5::check(H5Dread(dataset, H5T_NATIVE_DOUBLE, part.in_memory, part.in_file, H5P_DEFAULT, numbers.data()));
    }
  }

  io::Writer* writer_;
  const io::Reader* reader_;
  const Communicator* ranks_;
  std::string group_;
  bool* has_overwritten_;
};

}  // namespace cesaro::detail
