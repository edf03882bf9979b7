#include "python/runtime.hpp"

#include <unistd.h>

#include <cstdlib>
#include <set>

#include "support/errors.hpp"

namespace helmholtz {

namespace {

bool ownsMpi = false, ownsPetsc = false;

std::set<std::string> environmentNames() {
  std::set<std::string> names;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string text = *entry;
    names.insert(text.substr(0, text.find('=')));
  }
  return names;
}

// Open MPI leaves variables behind with which a child process would take itself for a part of this job.
void startMpi() {
  const std::set<std::string> before = environmentNames();
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);  // A lone rank starts sooner without a daemon.
  int provided = 0;
  pseudodiff::checkMpi(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided));
  for (const std::string& name : environmentNames())
    if (before.count(name) == 0) unsetenv(name.c_str());
  ownsMpi = true;
}

}  // namespace

bool startRuntime() {
  int hasMpi = 0;
  MPI_Initialized(&hasMpi);
  if (hasMpi == 0) startMpi();
  if (PetscInitializeCalled) return false;
  // Signals are the interpreter's.
  pseudodiff::check(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr));
  pseudodiff::check(PetscInitializeNoArguments());
  return ownsPetsc = true;
}

void endRuntime() {
  if (ownsPetsc && !runtimeHasEnded()) static_cast<void>(PetscFinalize());
  int ended = 0;
  MPI_Finalized(&ended);
  if (ownsMpi && ended == 0) MPI_Finalize();
}

bool runtimeHasEnded() {
  int ended = 0;
  MPI_Finalized(&ended);
  return ended != 0 || PetscFinalizeCalled;
}

}  // namespace helmholtz
