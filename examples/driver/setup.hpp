#pragma once

#include <string>
#include <variant>
#include <vector>

#include <cesaro/io/checkpoint.hpp>
#include <cesaro/problems/problem.hpp>
#include <cesaro/solver/step_control.hpp>

#include "options.hpp"
#include "process.hpp"
#include "require.hpp"

namespace driver {

/// What both commands make of their options.
template <int Dim>
struct Setup {
  cesaro::Problem<double, Dim> problem;
  cesaro::Grid<double, Dim> grid;
  cesaro::StepControl control;
  cesaro::io::Attributes settings;  ///< all that the results depend on, but for the scheme
};

std::variant<Setup<1>, Setup<2>> make_setup(const Options& options, const Process& process);

/// `settings`, with the flux and the step that it takes.
cesaro::io::Attributes with_flux(cesaro::io::Attributes settings, const std::string& flux, const Options& options);

/// The CFL number in force.
double cfl_of(const std::string& flux, const Options& options);

/// From this call on, SIGINT and SIGTERM ask for a checkpoint.
cesaro::io::CheckpointOptions checkpoint_options(const Options& options, cesaro::io::Attributes settings);

/// From X0,X1[,Y0,Y1].
template <int Dim>
cesaro::Box<double, Dim> to_box(const char* flag, const std::vector<double>& bounds) {
  require(std::ssize(bounds) == 2 * cesaro::Index{Dim}, flag, " needs ", Dim == 1 ? "X0,X1" : "X0,X1,Y0,Y1", " in ",
          Dim, "-D");
  cesaro::Box<double, Dim> box;
  for (cesaro::Index axis = 0; axis < Dim; ++axis) {
    box.lower[axis] = bounds[2 * axis];
    box.upper[axis] = bounds[2 * axis + 1];
  }
  return box;
}

}  // namespace driver
