#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include <cesaro/io/csv.hpp>
#include <cesaro/solver/solver.hpp>

namespace cesaro::detail {

/// The rows of a run's `history.csv`.
class RunHistory {
 public:
  static constexpr std::size_t columns = 7;

  /// Row after row.
  std::vector<double> numbers;

  [[nodiscard]] double last_time() const { return numbers.empty() ? -1 : numbers[numbers.size() - columns]; }

  /// Unless it has this time already.
  template <class S, int Dim>
  void add(const Solver<S, double, Dim>& solver) {
    if (solver.time() > last_time()) {
      const FlowIntegrals<> now = solver.integrals();
      numbers.insert(numbers.end(), {solver.time(), now.mass, now.energy, now.kinetic_energy, now.entropy,
                                     now.enstrophy, now.dissipation});
    }
  }

  void write(const std::filesystem::path& path) const {
    std::vector<io::CsvRow> rows;
    for (auto row = numbers.begin(); row != numbers.end(); row += columns) {
      rows.emplace_back(row, row + columns);
    }
    io::write_csv(path, {"time", "mass", "energy", "kinetic_energy", "entropy", "enstrophy", "dissipation"}, rows);
  }
};

}  // namespace cesaro::detail
