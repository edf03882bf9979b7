// MPI and PETSc in a process that may have other users of them.
#pragma once

namespace helmholtz {

// Starts whichever is not running. Collective on MPI's world, the first time. True if it started any.
bool startRuntime();
// Ends only what startRuntime started.
void endRuntime();
// After that, and after another user has ended either, no handle may be freed.
bool runtimeHasEnded();

}  // namespace helmholtz
