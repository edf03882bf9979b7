#include "support/system_figures.hpp"

#include <unistd.h>

#include <catch2/catch.hpp>

namespace fs = std::filesystem;

TEST_CASE("The least limit above a nested control group counts") {
  const fs::path root = fs::temp_directory_path() / ("control_groups_" + std::to_string(getpid()));
  const auto write = [&](const char* path, const char* text) {
    fs::create_directories((root / path).parent_path());
    std::ofstream(root / path) << text;
  };
  write("sys/fs/cgroup/memory.max", "9000\n");
  write("sys/fs/cgroup/slurm/job/memory.max", "4000\n");
  write("sys/fs/cgroup/slurm/job/task/memory.max", "max\n");
  write("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "2000\n");
  const auto limitIn = [&](const char* groups) {
    write("proc/self/cgroup", groups);
    return pseudodiff::controlGroupBytes(root);
  };
  CHECK(limitIn("0::/slurm/job/task\n") == 4000);
  CHECK(limitIn("0::/\n") == 9000);
  CHECK(limitIn("5:cpu,cpuacct:/other\n4:memory:/job/step\n") == 2000);
  CHECK(limitIn("4:memory:/other\n") == HUGE_VAL);

  write("sys/fs/cgroup/slurm/cpu.max", "250000 100000\n");
  write("sys/fs/cgroup/slurm/job/cpu.max", "max 100000\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  write("sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us", "50000\n");
  write("sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_period_us", "10000\n");
  for (const auto& [groups, cores] :
       {std::pair("0::/slurm/job\n", 2.5), std::pair("5:cpu,cpuacct:/job\n", 5.0),
        std::pair("0::/\n", HUGE_VAL)}) {
    write("proc/self/cgroup", groups);
    CHECK(pseudodiff::controlGroupCores(root) == cores);
  }
  fs::remove_all(root);
}
