// Where a host's unknowns lie: from PCSetCoordinates, or from its DM.
#pragma once

#include <petscdm.h>

#include <optional>

#include "medium/pairs/pairs.hpp"
#include "support/position.hpp"

namespace pseudodiff {

struct Positions {
  std::vector<Position> points;  // this rank's, with zeros along the axes that were not given
  const char* origin = "";
};

// Collective. One position per entry of the DM's global vectors, or per point of a DMDA. Nothing for a DM
// that does not know them.
std::optional<Positions> positionsOf(DM dm);

// Collective. One position for each of this rank's complex unknowns. Throws if their number fits neither
// the host's rows nor its pairs.
std::vector<Position> positionsOfUnknowns(const Positions& positions, const AssembledMatrix& host,
                                          const std::optional<Pairs>& pairs);

}  // namespace pseudodiff
