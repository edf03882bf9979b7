// Positions from a file, for a host that cannot call PCSetCoordinates.
#pragma once

#include "medium/mesh/positions.hpp"

namespace pseudodiff {

// Collective. The file is text with a position on each line, or a Vec in PETSc's binary format. It follows
// the order of all rows, or of all pairs if the host `hasPairs`. Only the first rank opens it. `option` named
// it, and `path` must outlive the result.
Positions positionsInFile(const std::string& path, const std::string& option, const AssembledMatrix& host,
                          bool hasPairs);

}  // namespace pseudodiff
