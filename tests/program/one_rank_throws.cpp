// A boundary that only the last rank has throws. Every rank must hear of it, and none may hang.

#include <cstdio>
#include <stdexcept>

#include <cesaro/mpi/communicator.hpp>
#include <cesaro/operator/solver.hpp>
#include <cesaro/problems/quadrants.hpp>

#include "schemes.hpp"

int main(int argc, char** argv) {
  using namespace cesaro;
  MPI_Init(&argc, &argv);
  Problem<> problem = problems::configuration(4);
  const auto broken = [](const GhostCell<>& /*ghost*/) -> State<> { throw std::runtime_error{"no inflow data"}; };
  problem.boundaries = {Free{}, Free{}, Free{}, broken};
  Solver solver{problem, Grid<>{problem.domain, {8, 12}, mpi::communicator(MPI_COMM_WORLD)}, paper_scheme("ldcu", 2)};
  try {
    solver.advance_to(1);
  } catch (const Error& error) {
    std::puts(error.what());
  }
  MPI_Finalize();
}
