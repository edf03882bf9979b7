#include "simulation/common/cores.hpp"

#include <pseudodiff/threads.h>
#include <sched.h>
#include <unistd.h>

#include <cstdlib>
#include <thread>

#include "simulation/common/ranks.hpp"
#include "support/places.hpp"
#include "support/system_figures.hpp"

namespace helmholtz {

namespace {

#ifdef __linux__
// A core that several ranks may use counts as a part for each.
double shareOfCores(MPI_Comm machine, const cpu_set_t& own) {
  std::vector<double> users(CPU_SETSIZE);
  for (int core = 0; core < CPU_SETSIZE; ++core) users[core] = CPU_ISSET(core, &own) ? 1 : 0;
  pseudodiff::reduceInPlace(machine, MPI_SUM, users);
  double share = 0;
  for (int core = 0; core < CPU_SETSIZE; ++core) share += CPU_ISSET(core, &own) ? 1 / users[core] : 0;
  return share;
}

// Unless told otherwise, Open MPI binds each of one or two ranks to a single core.
bool isBoundByDefault() {
  const auto has = [](const char* name) { return std::getenv(name) != nullptr; };
  return has("OMPI_MCA_orte_bound_at_launch") && !has("OMPI_MCA_hwloc_base_binding_policy") &&
         !has("OMPI_MCA_rmaps_base_mapping_policy") && !has("OMPI_MCA_hwloc_base_cpu_set") &&
         !has("OMPI_MCA_hwloc_base_cpu_list") && !has("OMPI_MCA_orte_rankfile");
}

// OpenMP binds the first thread to one place, but the rank may use them all. Ranks that have the same places
// are all bound to the first, and are freed from that.
cpu_set_t coresOfAllPlaces(MPI_Comm machine) {
  const pseudodiff::Places places = pseudodiff::placesOfThread();
  cpu_set_t cores{};
  sched_getaffinity(0, sizeof cores, &cores);
  const bool isCrowded = shareOfCores(machine, cores) < CPU_COUNT(&cores);
  for (const cpu_set_t& place : places.cores) CPU_OR(&cores, &cores, &place);
  if (isCrowded) sched_setaffinity(0, sizeof cores, &cores);
  return cores;
}

double coresOfRank(MPI_Comm machine) {
  const cpu_set_t own = coresOfAllPlaces(machine);
  cpu_set_t launchers{};
  if (!isBoundByDefault() || sched_getaffinity(getppid(), sizeof launchers, &launchers) != 0) launchers = own;
  const double bound = shareOfCores(machine, own), unbound = shareOfCores(machine, launchers);
  return unbound > bound + 0.99 && sched_setaffinity(0, sizeof launchers, &launchers) == 0 ? unbound : bound;
}
#else
double coresOfRank(MPI_Comm machine) { return 1.0 * std::thread::hardware_concurrency() / ranksIn(machine); }
#endif

}  // namespace

int threadsForSpareCores(MPI_Comm comm) {
  const SplitComm machine = SplitComm::ofMachine(comm);
  const double cores = std::min(coresOfRank(machine), pseudodiff::controlGroupCores() / ranksIn(machine));
  return std::clamp(static_cast<int>(cores + 0.01), 1, PSEUDODIFF_MAX_THREADS);
}

}  // namespace helmholtz
