// OpenMP's places: the sets of cores that OMP_PROC_BIND, OMP_PLACES or GOMP_CPU_AFFINITY bind threads to.
// A runtime that any library loads binds the first thread to one of them, and new threads inherit that.
#pragma once

#ifdef __linux__

#include <dlfcn.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <vector>

namespace pseudodiff {

struct Places {
  std::vector<cpu_set_t> cores;  // of each place, from the calling thread's on
  bool spreads = false;          // a team is to lie as far apart as it can
};

// An OpenMP function, if the process has a runtime.
template <class Function>
Function* openMpFunction(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

// None unless the calling thread is bound to a place, and others may lie elsewhere. The runtime has kept them
// within what taskset or MPI allowed, except for GOMP_CPU_AFFINITY, of which as many cores are kept.
inline Places placesOfThread() {
  constexpr int bindsToPrimary = 2, bindsApart = 4;  // of omp_proc_bind_t
  const auto policy = openMpFunction<int()>("omp_get_proc_bind");
  const auto count = openMpFunction<int()>("omp_get_num_places");
  const auto allowed = openMpFunction<int()>("omp_get_num_procs");
  const auto size = openMpFunction<int(int)>("omp_get_place_num_procs");
  const auto list = openMpFunction<void(int, int*)>("omp_get_place_proc_ids");
  if (!policy || !count || !allowed || !size || !list || policy() == bindsToPrimary) return {};

  std::vector<cpu_set_t> places;
  cpu_set_t all{}, own{};
  const long existing = sysconf(_SC_NPROCESSORS_CONF);
  for (int index = 0; index < count() && CPU_COUNT(&all) < allowed(); ++index) {
    std::vector<int> cores(size(index));
    list(index, cores.data());
    cpu_set_t place{};
    for (const int core : cores)
      if (core < existing) CPU_SET(core, &place);
    if (CPU_COUNT(&place) > 0) places.push_back(place);
    CPU_OR(&all, &all, &place);
  }
  sched_getaffinity(0, sizeof own, &own);
  const auto first = std::find_if(places.begin(), places.end(),
                                  [&](const cpu_set_t& place) { return CPU_EQUAL(&place, &own) != 0; });
  if (first == places.end()) return {};
  std::rotate(places.begin(), first, places.end());
  return {std::move(places), policy() == bindsApart};
}

}  // namespace pseudodiff

#endif
