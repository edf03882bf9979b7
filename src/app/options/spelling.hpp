// Options that would otherwise be passed over in silence.
#pragma once

#include <string>
#include <vector>

namespace helmholtz {

// Collective. PETSc keeps the last of a repeated option, and drops a word that follows another value.
void refuseLostArguments(const std::vector<std::string>& arguments);

// Call it once a KSP has read its options. Suggests the nearest known name.
void refuseUnknownOptions();

// Call it once the job has been read.
void warnOfIdleOptions();

}  // namespace helmholtz
