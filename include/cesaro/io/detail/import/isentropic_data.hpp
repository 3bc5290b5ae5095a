#pragma once

// The K of p = Kρ^γ that a file's data allow. The pressure is a small difference of large numbers at a high Mach
// number, so single precision can leave K far less certain than the solver demands.

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <cesaro/euler/detail/isentrope.hpp>
#include <cesaro/io/detail/import/initial_contents.hpp>

namespace cesaro::detail {

/// The greatest lower bound and the least upper bound that the cells put on K.
struct ConstantBounds {
  double at_least = 0;
  double at_most = std::numeric_limits<double>::max();

  void narrow(const ConstantBounds& other) {
    at_least = std::max(at_least, other.at_least);
    at_most = std::min(at_most, other.at_most);
  }

  [[nodiscard]] double middle() const { return (at_least + at_most) / 2; }
  [[nodiscard]] bool allow_one_constant() const { return at_least <= (1 + isentrope_tolerance<double>)*at_most; }
};

struct StoredIsentrope {
  ConstantBounds if_exact;    ///< with each stored number taken as exact
  ConstantBounds if_rounded;  ///< with each taken as the rounding of the true one

  void narrow(const StoredIsentrope& other) {
    if_exact.narrow(other.if_exact);
    if_rounded.narrow(other.if_rounded);
  }
};

/// Of the cells in `band`, in a file that has an energy or a pressure. It does not communicate.
inline StoredIsentrope stored_isentrope(const ForeignFile& file, const InitialContents& contents, const Block& band,
                                        double gamma) {
  const auto constant_of = [&](const std::vector<double>& values) {
    return contents.pressure(values, gamma) / std::pow(values.front(), gamma);
  };
  StoredIsentrope all;
  std::vector<double> values(contents.set_size());
  for (const Block& block : contents.blocks(band)) {
    const std::vector<std::vector<double>> planes = contents.read(file, block);
    for (Index cell = 0; cell < std::ssize(planes.front()); ++cell) {
      contents.load(planes, cell, gamma, values);
      // A cell without a positive density is refused later, by its position.
      if (const double constant = constant_of(values); std::isfinite(constant)) {
        // Twice covers a writer who computed the energy in that precision. More would hide a real variation of K.
        const double rounding = 2 * contents.rounding(values, constant_of);
        all.narrow({{constant, constant}, {constant - rounding, constant + rounding}});
      }
    }
  }
  return all;
}

/// Refuses a file whose energy or pressure contradicts the K that was given.
inline void require_given_constant(const ForeignFile& file, const InitialContents& contents, const Block& band,
                                   double gamma) {
  if (!contents.isentropic_constant || !contents.has_thermal_variable()) {
    return;
  }
  const double given = *contents.isentropic_constant;
  auto [found, bounds] = stored_isentrope(file, contents, band, gamma);
  bounds.narrow({given, given});
  require(bounds.allow_one_constant(), file.name(), ": '", contents.variables.back().array.name, "' contradicts ",
          term::isentropic_constant, ' ', given, ": with gamma ", gamma, ", p/rho^gamma is ",
          bounds.at_least > given ? found.at_least : found.at_most, " in a cell");
}

/// Of the whole file, if it stores numbers more coarsely than in double precision and is isentropic to within that
/// rounding. All ranks call it.
template <int Dim>
std::optional<StoredIsentrope> coarse_isentrope(const std::filesystem::path& path, const Grid<double, Dim>& grid,
                                                double gamma) {
  std::vector<StoredIsentrope> own;
  grid.communicator().together([&] {
    const ForeignFile file{path};
    const InitialContents contents{file};
    const auto is_coarse = [](const PlacedArray& variable) { return variable.array.encoding.is_coarse(); };
    if (std::any_of(contents.variables.begin(), contents.variables.end(), is_coarse)) {
      own.push_back(stored_isentrope(file, contents, grid.block(), gamma));
    }
  });
  StoredIsentrope all;
  for (const StoredIsentrope& part : grid.communicator().concatenate(own)) {
    all.narrow(part);
  }
  return own.empty() || !all.if_rounded.allow_one_constant() ? std::nullopt : std::optional{all};
}

/// The K of a file that would be isentropic but for the rounding of its numbers. Any other file has none, and is left
/// for the solver to take or to refuse. All ranks call it.
template <int Dim>
std::optional<double> constant_behind_rounding(const std::filesystem::path& path, const Grid<double, Dim>& grid,
                                               double gamma) {
  const std::optional<StoredIsentrope> found = coarse_isentrope(path, grid, gamma);
  if (!found || found->if_exact.allow_one_constant()) {
    return std::nullopt;
  }
  const auto [at_least, at_most] = found->if_rounded;
  constexpr double greatest_doubt = 0.01;
  require(at_most < (1 + greatest_doubt) * at_least, "the numbers in ", path.string(), " are rounded so much that ",
          "p/rho^gamma may be anything from ", at_least, " to ", at_most, ". Give it as ", term::isentropic_constant);
  return found->if_rounded.middle();
}

}  // namespace cesaro::detail
