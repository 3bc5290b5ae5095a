#include <cesaro/cli/program.hpp>
#include "own_flux.hpp"

int main(int argc, char** argv) {
  cesaro::cli::Program program;
  program.add_problem(shock_bubble());
  program.add_flux<Roe, 1, 2, 5>();
  program.add_flux<cesaro::Ldcu, 1, 2, 5>();
  return program.main(argc, argv);
}
