#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include <cesaro/io/detail/import/initial_contents.hpp>

namespace cesaro::detail {

/// Compares the variables that are passed over with what the others imply, so that an edit to them is not lost
/// in silence.
class SpareCheck {
 public:
  static constexpr Index no_cell = std::numeric_limits<Index>::max();

  SpareCheck(const ForeignFile& file, const InitialContents& contents, double gamma)
      : file_{file}, contents_{contents}, gamma_{gamma} {}

  /// Finds, for each spare variable, the first cell in `band` where it differs. Refuses a difference that leaves in
  /// doubt which flow is meant.
  [[nodiscard]] std::vector<Index> first_differences(const Block& band) const {
    std::vector<Index> cells(contents_.spares.size(), no_cell);
    if (!cells.empty()) {
      for (const Block& block : contents_.blocks(band)) {
        compare(block, cells);
      }
    }
    return cells;
  }

  [[nodiscard]] std::string caution(const SpareVariable& spare, Index cell) const {
    const std::string where = " in cell " + spare.placed.cell_text(cell);
    if (!spare.number) {
      return message(file_.name(), ": '", spare.placed.array.name, "' is not 0", where, ", but data in ",
                     contents_.dimensions(), "-D have no such component, so it is dropped; remove it if that is meant");
    }
    return message(file_.name(), ": '", spare.placed.array.name, "' is passed over, but disagrees with '",
                   counterpart(spare), "'", where, "; keep only the variables that you mean",
                   is_thermal(spare) ? message(", or check ", term::gamma) : "");
  }

 private:
  using Values = std::vector<double>;  // of the variables that are read, in one cell

  void compare(const Block& block, std::vector<Index>& first_cells) const {
    const std::vector<std::vector<double>> used = contents_.read(file_, block);
    std::vector<std::vector<double>> spares;
    for (const SpareVariable& spare : contents_.spares) {
      spares.push_back(spare.placed.read<double>(file_, block));
    }
    Values values(contents_.set_size());
    for (Index offset = 0; offset < std::ssize(used.front()); ++offset) {
      contents_.load(used, offset, gamma_, values);
      for (std::size_t k = 0; k < spares.size(); ++k) {
        const double excess = beyond_rounding(contents_.spares[k], spares[k][offset], values);
        if (excess > 0) {
          const Index cell = number_in_grid(contents_.whole(), block, offset);
          refuse_if_grave(contents_.spares[k], spares[k][offset], values, excess, cell);
          first_cells[k] = std::min(first_cells[k], cell);
        }
      }
    }
  }

  [[nodiscard]] double implied(const SpareVariable& spare, const Values& values) const {
    if (!spare.number) {
      return 0;
    }
    if (!is_thermal(spare)) {
      return contents_.is_primitive ? values[*spare.number] * values.front() : values[*spare.number] / values.front();
    }
    return contents_.is_primitive ? values.back() / (gamma_ - 1) + contents_.kinetic_energy(values)
                                  : contents_.pressure(values, gamma_);
  }

  /// Positive if the way that the numbers are stored cannot explain the difference.
  [[nodiscard]] double beyond_rounding(const SpareVariable& spare, double found, Values& values) const {
    const double expected = implied(spare, values);
    double rounding = spare.placed.array.encoding.rounding(found);
    if (found != expected) {
      rounding += contents_.rounding(values, [&](const Values& changed) { return implied(spare, changed); });
    }
    // The writer's own arithmetic rounded a few times too.
    const double allowed = spare.number ? 8 * rounding : rounding;
    return std::abs(found - expected) - allowed;
  }

  /// Primitive variables are only read from a file without a whole conserved set, and mean what they say.
  void refuse_if_grave(const SpareVariable& spare, double found, const Values& values, double excess,
                       Index cell) const {
    if (contents_.is_primitive) {
      return;
    }
    const std::string& name = spare.placed.array.name;
    if (!spare.number) {
      refuse(file_.name(), ": '", name, "' is not 0 in cell ", spare.placed.cell_text(cell), ", but data in ",
             contents_.dimensions(),
             "-D have no such component, and its kinetic energy would become heat. Remove it, "
             "and give velocities and pressure",
             contents_.dimensions() == 1 ? ", or save arrays of the shape (1, nx)" : "");
    }
    // Less than this may come from a table with few digits.
    constexpr double grave_fraction = 1e-4;
    const double scale = is_thermal(spare) ? values.back() : std::sqrt(values.back() / values.front());
    if (contents_.has_both_sets && excess > grave_fraction * scale) {
      const double fitting_gamma = 1 + found / (values.back() - contents_.kinetic_energy(values));
      refuse(file_.name(), " has both sets of variables, and '", name, "' disagrees with '", counterpart(spare),
             "' in cell ", spare.placed.cell_text(cell), ": it is ", found, ", not ", implied(spare, values),
             ". Keep only the set that you mean",
             is_thermal(spare) ? message(", or check ", term::gamma, ": there they fit ", fitting_gamma) : "");
    }
  }

  [[nodiscard]] bool is_thermal(const SpareVariable& spare) const { return spare.number == contents_.set_size() - 1; }

  [[nodiscard]] std::string counterpart(const SpareVariable& spare) const {
    if (is_thermal(spare) && !contents_.has_thermal_variable()) {
      return message(term::isentropic_constant);
    }
    return contents_.variables[spare.number.value_or(0)].array.name;
  }

  const ForeignFile& file_;
  const InitialContents& contents_;
  double gamma_;
};

}  // namespace cesaro::detail
