#pragma once

#include <algorithm>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <cesaro/core/names.hpp>
#include <cesaro/io/reader.hpp>
#include <cesaro/problems/problem.hpp>

namespace cesaro::io {

/// Initial data in an HDF5 file: `density`, with `momentum_x`, `momentum_y` and `energy` or else `velocity_x`,
/// `velocity_y` and `pressure`, in any letter case. Other datasets are passed over, so a solution file will do.
/// Arrays have the shape (ny, nx). Data in 1-D are vectors, and have no y component.
class InitialFile {
 public:
  explicit InitialFile(std::filesystem::path path) : path_{std::move(path)} {
    const Reader reader{path_};
    written_ = std::filesystem::last_write_time(path_);
    for (const std::string& name : reader.names()) {
      const std::string lower = detail::lower_case(name);
      if (name == lower || !names_.contains(lower)) {
        names_[lower] = name;
      }
    }
    const std::vector<Index> shape = reader.shape(dataset("density"));
    detail::require(shape.size() == 1 || shape.size() == 2, path_.string(), ": the dataset 'density' has the shape ",
                    detail::shape_text(shape), ", not (ny, nx) or (nx)");
    const bool has_y = names_.contains("momentum_y") || names_.contains("velocity_y");
    const bool is_vector = shape.size() == 1 || (!has_y && std::min(shape[0], shape[1]) == 1);
    cells_ = is_vector ? std::vector{std::max(shape.front(), shape.back())} : std::vector{shape[1], shape[0]};

    // The set that is whole, or else the one that is nearer to it, whose gap is then named.
    const auto present = [&](bool primitive) {
      const auto wanted = datasets(primitive);
      return std::count_if(wanted.begin(), wanted.end(), [&](const auto& name) { return names_.contains(name); });
    };
    is_primitive_ = present(true) > present(false);
    for (const std::string& name : datasets(is_primitive_)) {
      static_cast<void>(dataset(name));
    }
  }

  /// (nx) or (nx, ny).
  [[nodiscard]] const std::vector<Index>& cells() const { return cells_; }

  /// Fills a field: the file is InitialData, as in `problem.initial = io::InitialFile{"data.h5"}`.
  template <std::floating_point Real, int Dim>
  void operator()(const Grid<Real, Dim>& grid, const IdealGas<Real>& gas, const FieldRef<Real, Dim>& field) const {
    detail::require(std::ssize(cells_) == Dim, path_.string(), " holds data in ", cells_.size(), "-D, not ", Dim, "-D");
    const Reader reader{path_};
    // The members of a study read it hours apart.
    detail::require(std::filesystem::last_write_time(path_) == written_, path_.string(),
                    " changed while it was in use");
    const std::vector<std::string> names = datasets(is_primitive_);
    for (int variable = 0; variable < variable_count<Dim>; ++variable) {
      reader.plane(dataset(names[variable]), grid, field[variable]);
    }
    for (Index row = 0; row < grid.rows() && is_primitive_; ++row) {
      for (Index column = 0; column < grid.columns(); ++column) {
        const State<Real, Dim> stored = detail::load_state<Real>(field, row, column);
        const Primitive<Real, Dim> flow{stored.density, stored.momentum, stored.energy};
        detail::store_state(field, row, column, gas.conserved(flow));
      }
    }
  }

 private:
  [[nodiscard]] std::vector<std::string> datasets(bool primitive) const {
    std::vector<std::string> names{"density"};
    for (std::size_t axis = 0; axis < cells_.size(); ++axis) {
      names.push_back(detail::message(primitive ? "velocity_" : "momentum_", "xyz"[axis]));
    }
    names.emplace_back(primitive ? "pressure" : "energy");
    return names;
  }

  [[nodiscard]] const std::string& dataset(const std::string& name) const {
    detail::require(names_.contains(name), path_.string(), " has no dataset '", name,
                    "'. It needs density with momentum_x, momentum_y and energy, or with velocity_x, velocity_y and "
                    "pressure; in 1-D, without the y component");
    return names_.at(name);
  }

  std::filesystem::path path_;
  std::filesystem::file_time_type written_;
  std::map<std::string, std::string> names_;  // as they are spelled in the file
  std::vector<Index> cells_;
  bool is_primitive_ = false;
};

}  // namespace cesaro::io
