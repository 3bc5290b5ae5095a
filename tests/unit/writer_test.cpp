#include <filesystem>
#include <fstream>
#include <memory>
#include <numeric>
#include <string>
#include <vector>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cesaro/analysis/time_average.hpp>
#include <cesaro/io/checkpoint.hpp>
#include <cesaro/io/csv.hpp>
#include <cesaro/io/initial_file.hpp>
#include <cesaro/io/reader.hpp>
#include <cesaro/io/solution.hpp>
#include <cesaro/io/writer.hpp>
#include <cesaro/io/xdmf.hpp>
#include <cesaro/problems/shock_tubes.hpp>

#include "each_scheme.hpp"
#include "scratch.hpp"

using namespace cesaro;
namespace fs = std::filesystem;

namespace {

struct WriterScratch : Scratch {
  fs::path path = folder / "w.h5";
};

struct OwnRanks : Communicator {};

}  // namespace

TEST_CASE_METHOD(WriterScratch, "A writer outlives a temporary communicator") {
  const std::vector<double> numbers{1, 2, 3};
  io::Writer file{path, OwnRanks{}};
  file.array<double>("numbers", numbers);
  file.commit();
  CHECK(io::Reader{path}.array("numbers") == numbers);
}

TEST_CASE_METHOD(WriterScratch, "A writer keeps a shared communicator alive, and no longer than itself") {
  std::shared_ptr<const Communicator> ranks = std::make_shared<OwnRanks>();
  const std::weak_ptr<const Communicator> watched = ranks;
  {
    io::Writer file{path, *ranks};
    ranks.reset();
    REQUIRE(!watched.expired());
    file.commit();
  }
  CHECK(watched.expired());
  CHECK(fs::exists(path));
}

TEST_CASE_METHOD(WriterScratch, "Attributes may exceed 64 kB") {
  std::vector<double> bounds(10'000);
  std::iota(bounds.begin(), bounds.end(), 0.5);
  const io::Attributes attributes{{"bounds", bounds}, {"text", std::string(100'000, 'a')}};
  io::Writer file{path, Communicator{}};
  file.attributes(attributes);
  file.attributes(attributes, "group/within");
  file.commit();
  CHECK_NOTHROW(io::Reader{path}.require_settings(attributes));
  CHECK_NOTHROW(io::Reader{path}.require_settings(attributes, "group/within"));
}

TEST_CASE_METHOD(WriterScratch, "A file that cannot be synced is still kept") {
  const detail::AtomicFile file{path};
  // A pipe answers fsync as such a file system does. Held open, it does not block.
  REQUIRE(mkfifo(file.draft().c_str(), S_IRUSR | S_IWUSR) == 0);
  const int pipe = open(file.draft().c_str(), O_RDWR);
  REQUIRE(fsync(pipe) != 0);
  CHECK_NOTHROW(file.commit());
  close(pipe);
  CHECK(fs::exists(path));
}

TEST_CASE_METHOD(WriterScratch, "Only planes of the coordinates' size get them as axes") {
  const Grid grid{Box<>{}, Cells{3, 2}};
  const Grid fine = grid.refined(2);
  io::Writer file{path, grid.communicator()};
  file.plane("before", grid, Plane<>{Plane<>::Ones(2, 3)});
  file.coordinates(grid);
  file.plane("group/after", grid, Plane<>{Plane<>::Ones(2, 3)});
  file.plane("fine", fine, Plane<>{Plane<>::Ones(4, 6)});
  file.commit();
  const detail::ForeignFile written{path};
  for (const char* name : {"before", "group/after"}) {
    CHECK(written.describe(name).axes[0].name == "y");
    CHECK(written.describe(name).axes[1].name == "x");
  }
  CHECK(written.describe("fine").axes[0].name.empty());
}

TEST_CASE_METHOD(WriterScratch, "An axis too long to list in XDMF is given by its origin and spacing") {
  const Grid grid{Box<double, 1>{{2}, {3}}, Cells{1 << 20}};
  io::write_xdmf(path, grid, {{"a.h5", 0}}, {"density"});
  std::ifstream file{path};
  const std::string text{std::istreambuf_iterator<char>{file}, {}};
  CHECK_THAT(text, mentions("ORIGIN_DXDYDZ") && mentions(">0 0 2<"));
}

TEST_CASE_METHOD(WriterScratch, "Initial data of several blocks are read whole, in any precision") {
  const Grid grid{Box<>{}, Cells{1 << 18, 3}};
  Plane<> values(grid.rows(), grid.columns());
  std::iota(values.data(), values.data() + values.size(), 1.0);
  io::Writer file{path, grid.communicator()};
  for (const std::string& name : variable_names<2>()) {
    file.plane(name, grid, values);
  }
  file.commit();
  const Grid single{Box<float>{}, grid.cells()};
  Field field{single};
  io::InitialFile{path}(single, IdealGas<float>{}, field.ref());
  CHECK((field.view().energy() == values.cast<float>()).all());
}

TEST_CASE_METHOD(WriterScratch, "A solution file serves as initial data") {
  Problem<> problem{.initial = [](const Point<>& x) { return Primitive<>{1 + x[0] + 100 * x[1], {x[0], -x[1]}, 1}; }};
  const Solver written{problem, Cells{7, 5}, paper_scheme("vfv", 2)};
  io::write_solution(folder / "a<&>b.h5", written, {{"note", "kept"}});
  CHECK_THAT(contents(folder / "a<&>b.xdmf"), mentions(">a&#60;&#38;&#62;b.h5:/density<"));
  CHECK(io::Reader{folder / "a<&>b.h5"}.attribute("note") == io::Attribute{"kept"});

  const io::InitialFile file{folder / "a<&>b.h5"};
  CHECK(file.cells() == std::vector<Index>{7, 5});
  problem.initial = file;
  CHECK(same_bits(Solver{problem, Cells{7, 5}, paper_scheme("vfv", 2)}.state(), written.state()));
  CHECK_THROWS_WITH((Solver{problem, Cells{5, 7}, paper_scheme("vfv", 2)}), mentions("'density' has the shape (5,7)"));
  fs::last_write_time(folder / "a<&>b.h5", fs::file_time_type::clock::now() + std::chrono::hours{1});
  CHECK_THROWS_WITH((Solver{problem, Cells{7, 5}, paper_scheme("vfv", 2)}), mentions("changed while"));
  CHECK_THROWS_WITH(io::write_solution(folder / "absent" / "a.h5", written), mentions("No such file"));
}

TEST_CASE_METHOD(WriterScratch, "In a CSV file, text stays text and numbers keep their digits") {
  io::write_csv(folder / "a.csv", {"name", "value"}, {{"a,\"b\"", 0.1}, {"=1+1", -2}});
  CHECK(contents(folder / "a.csv") == "name,value\n\"a,\"\"b\"\"\",0.10000000000000001\n'=1+1,-2\n");
}
