// Options that would otherwise be passed over in silence.
#pragma once

#include "app/options/options.hpp"
#include "simulation/common/wording.hpp"

namespace helmholtz {

// Collective. Refuses a stray word, a repeat, and a name that neither we nor PETSc's solver know, for which
// it suggests the nearest.
void checkSpelling(const Options& options);

// Call it once the job has been read.
void warnOfIdleOptions(const Options& options, const Warn& warn);

}  // namespace helmholtz
