#pragma once

#include <cesaro/operator/solver.hpp>
#include <cesaro/study/detail/tables/table.hpp>

namespace cesaro::detail {

/// The rows of a run's `history.csv`.
struct RunHistory {
  Columns columns{{"time", "mass", "energy", "kinetic_energy", "entropy", "enstrophy", "dissipation"}};

  [[nodiscard]] double last_time() const { return columns.rows() == 0 ? -1 : columns.at(columns.rows() - 1, "time"); }

  /// Adds a row for the solver's time, unless there is one.
  template <class S, int Dim>
  void add(const Solver<S, double, Dim>& solver) {
    if (solver.time() > last_time()) {
      const FlowIntegrals<> now = solver.integrals();
      columns.add_row({{"time", solver.time()},
                       {"mass", now.mass},
                       {"energy", now.energy},
                       {"kinetic_energy", now.kinetic_energy},
                       {"entropy", now.entropy},
                       {"enstrophy", now.enstrophy},
                       {"dissipation", now.dissipation}});
    }
  }

  [[nodiscard]] Table table() const {
    Table table{"history.csv", columns.header()};
    for (Index row = 0; row < columns.rows(); ++row) {
      table.add({}, columns.row(row));
    }
    return table;
  }
};

}  // namespace cesaro::detail
