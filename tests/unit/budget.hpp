#pragma once

#include <cesaro/study/detail/measure/entropy_budget.hpp>

#include "flows.hpp"

struct ViscousRun {
  cesaro::detail::BudgetTotals totals;
  std::string cautions;  ///< of the budget alone
};

/// As a run or a study keeps it.
template <int Dim>
ViscousRun budget_of(const cesaro::Problem<double, Dim>& problem, const cesaro::Cells<Dim>& cells,
                     const cesaro::AnyScheme<double, Dim>& scheme) {
  cesaro::Solver solver{problem, cells, scheme};
  cesaro::detail::EntropyBudget budget{problem.isentropic};
  budget.begin(solver);
  solver.advance_to(problem.t_end, [&](const cesaro::Step<double, Dim>& /*step*/) { budget.see(solver); });
  return {budget.totals(), cesaro::detail::joined(budget.cautions(solver), "\n")};
}
