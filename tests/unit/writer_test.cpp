#include <filesystem>
#include <memory>
#include <vector>

#include <unistd.h>

#include <cesaro/io/reader.hpp>
#include <cesaro/io/writer.hpp>

#include "catch.hpp"

using namespace cesaro;
namespace fs = std::filesystem;

namespace {

struct WriterScratch {
  fs::path folder = fs::temp_directory_path() / ("cesaro-writer-test-" + std::to_string(getpid()));
  fs::path path = folder / "w.h5";

  WriterScratch() { fs::create_directories(folder); }
  WriterScratch(const WriterScratch&) = delete;
  WriterScratch& operator=(const WriterScratch&) = delete;
  ~WriterScratch() { fs::remove_all(folder); }
};

struct OwnRanks : Communicator {};

static_assert(std::constructible_from<io::Writer, fs::path, OwnRanks&>);
static_assert(!std::constructible_from<io::Writer, fs::path, OwnRanks>);

}  // namespace

TEST_CASE_METHOD(WriterScratch, "A writer outlives a temporary communicator", "[io]") {
  const std::vector<double> numbers{1, 2, 3};
  io::Writer file{path, Communicator{}};
  file.array<double>("numbers", numbers);
  file.commit();
  CHECK(io::Reader{path}.array("numbers") == numbers);
}

TEST_CASE_METHOD(WriterScratch, "A writer keeps a shared communicator alive, and no longer than itself", "[io]") {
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
