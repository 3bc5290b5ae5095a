// A serial program on cesaro::io, for an HDF5 that was built with MPI. It writes a file and reads it back.

#include <cesaro/io/reader.hpp>
#include <cesaro/io/writer.hpp>

int main() {
  using namespace cesaro;
  const Grid grid{Box<>{}, Cells{4, 2}};
  io::Writer writer{"grid.h5", grid.communicator()};
  writer.coordinates(grid);
  writer.commit();
  return io::Reader{"grid.h5"}.array("y") == std::vector{0.25, 0.75} ? 0 : 1;
}
