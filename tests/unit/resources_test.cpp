// The memory and the cores that a run needs, and those that it is allowed.

#include <filesystem>
#include <fstream>

#include <cesaro/cesaro.hpp>

#include "flows.hpp"
#include "scratch.hpp"

using namespace cesaro;

namespace {

/// Two ranks on one machine, both of which say what this one does.
struct Twins : Communicator {
  [[nodiscard]] int size() const override { return 2; }

  void all_gather(std::span<const std::byte> own, std::span<std::byte> all) const override {
    std::copy(own.begin(), own.end(), std::copy(own.begin(), own.end(), all.begin()));
  }
};

}  // namespace

TEST_CASE("The estimate of memory counts the halo, and names the finest mesh") {
  const Grid<> thin{{}, {10'000'000, 1}};
  CHECK_THAT(8 * (12 + detail::halo_numbers(scheme_named("ldcu", 9), thin)), near(672, 0.001));
  CHECK_THROWS_WITH(mesh_ensemble(problems::kelvin_helmholtz(), Cells{16, 16}, {1, 2, 65536}, scheme_named("ldcu", 5)),
                    mentions("1048576x1048576"));
}

#ifdef __linux__
TEST_CASE_METHOD(Scratch, "Ranks in one control group share its limit") {
  std::filesystem::create_directories(folder / "job/step");
  std::ofstream{folder / "job/memory.max"} << 1000;
  std::ofstream{folder / "job/step/memory.max"} << "max";
  std::ofstream{folder / "groups"} << "0::/job/step\n";
  const auto limits = detail::control_group_limits({folder, folder / "groups"});
  CHECK(detail::own_share(limits, Communicator{}) == 1000);
  CHECK(detail::own_share(limits, Twins{}) == 500);
}
#endif

TEST_CASE_METHOD(Scratch, "A group's path may hold colons, and its quota counts in either version") {
  const std::string pod = "kubepods.slice:cri-containerd:7f";
  std::filesystem::create_directories(folder / pod);
  std::ofstream{folder / pod / "cpu.max"} << "250000 100000";
  std::ofstream{folder / "cpu.max"} << "max 100000";
  std::ofstream{folder / "unified"} << "0::/" << pod << '\n';
  CHECK(detail::ControlGroups{folder, folder / "unified"}.folders("memory").front() == folder / pod / "");
  CHECK(detail::processor_quota({folder, folder / "unified"}) == 2.5);

  std::filesystem::create_directories(folder / "cpu,cpuacct/job");
  std::ofstream{folder / "cpu,cpuacct/job/cpu.cfs_quota_us"} << -1;
  std::ofstream{folder / "cpu,cpuacct/job/cpu.cfs_period_us"} << 100000;
  std::ofstream{folder / "split"} << "4:cpuset:/other\n3:cpu,cpuacct:/job\n";
  CHECK(std::isinf(detail::processor_quota({folder, folder / "split"})));
  std::ofstream{folder / "cpu,cpuacct/job/cpu.cfs_quota_us"} << 300000;
  CHECK(detail::processor_quota({folder, folder / "split"}) == 3);
}
