// Follows another HostMap with a direct solve for the residual that it leaves in a DirectRegion.
#pragma once

#include "medium/direct/direct_region.hpp"
#include "medium/reading.hpp"

namespace pseudodiff {

// Collective. Wraps the reading's map, unless the factors are unstable or the options under `prefix` set the
// type `none`. The first rank factors the whole region, so that the result does not depend on the partition.
void addDirectSolve(Reading& reading, const AssembledMatrix& matrix, const DirectRegion& region,
                    const std::string& prefix);

}  // namespace pseudodiff
