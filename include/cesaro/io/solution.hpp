#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <cesaro/core/detail/names.hpp>
#include <cesaro/io/writer.hpp>
#include <cesaro/io/xdmf.hpp>
#include <cesaro/solver/solver.hpp>

namespace cesaro::io {

/// The attributes that say what is solved, and on which grid.
template <std::floating_point Real, int Dim>
Attributes describe(const Problem<Real, Dim>& problem, const Grid<Real, Dim>& grid) {
  Attributes attributes{{"problem", problem.name},
                        {"domain", problem.domain.bounds()},
                        {"boundary", problem.boundaries.name()},
                        {"gamma", static_cast<double>(problem.gas.gamma())},
                        {"reference", std::vector{problem.gas.reference().density, problem.gas.reference().pressure}},
                        {"t_end", static_cast<double>(problem.t_end)}};
  for (int axis = 0; axis < Dim; ++axis) {
    attributes[std::string{"n"} + "xyz"[axis]] = grid.cells()[axis];
  }
  if (problem.viscosity) {
    attributes["viscosity"] = problem.viscosity.mu;
    attributes["prandtl"] = problem.viscosity.prandtl;
  }
  if (problem.viscosity && problem.viscosity.sutherland) {
    attributes["sutherland"] = *problem.viscosity.sutherland;
  }
  if (problem.gravity != Point<Real, Dim>{}) {
    attributes["gravity"] = std::vector<double>{problem.gravity.begin(), problem.gravity.end()};
  }
  return attributes;
}

/// Writes a solver's state, with an XDMF file beside it and any `attributes` of the caller's. An earlier file of that
/// name is replaced, atomically. All ranks call it.
template <class S, std::floating_point Real, int Dim>
void write_solution(const std::filesystem::path& path, const Solver<S, Real, Dim>& solver, Attributes attributes = {}) {
  const Grid<Real, Dim>& grid = solver.grid();
  const auto time = static_cast<double>(solver.time());
  detail::require(path.extension() != ".xdmf", "a solution's path is that of its HDF5 file, not ", path.string());
  attributes.merge(describe(solver.problem(), grid));
  attributes.merge(Attributes{{"scheme", solver.scheme_name()},
                              {"time", time},
                              {"steps", solver.steps()},
                              {"limited_steps", solver.limited_steps()},
                              {"redone_steps", solver.redone_steps()},
                              {"cautions", detail::joined(solver.cautions(), "\n")},
                              {"ranks", Index{grid.communicator().size()}}});
  Writer writer{path, grid.communicator()};
  writer.attributes(attributes);
  writer.coordinates(grid);
  writer.field("", grid, solver.state());
  writer.commit();
  write_xdmf(std::filesystem::path{path}.replace_extension(".xdmf"), grid, {{path.filename(), time}},
             variable_names<Dim>());
}

}  // namespace cesaro::io
