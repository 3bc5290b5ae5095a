// The same solver on a grid that is split among ranks. The host starts MPI, and chooses the communicator.

#include <cstdio>

#include <cesaro/cesaro.hpp>
#include <cesaro/mpi/communicator.hpp>

int main(int argc, char** argv) {
  using namespace cesaro;
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);

  const Problem problem = problems::kelvin_helmholtz();
  const Grid grid{problem.domain, Cells{32, 34}, mpi::communicator(MPI_COMM_WORLD)};
  Solver solver{problem, grid, Scheme<Minmod, Hll>{}};
  solver.advance_to(0.1);

  // solver.state() is this rank's band of rows. An integral is over all ranks, so all must ask for it.
  const double mass = integral(grid, solver.state().density());
  if (grid.communicator().rank() == 0) {
    std::printf("%td steps, mass %.15f\n", solver.steps(), mass);
  }
  MPI_Finalize();
  return solver.cautions().empty() ? 0 : 1;
}
