// A complex equation in a real matrix. Each entry a + i b is a block [a -b; b a], or in the symmetric form
// that block with its second row negated.
#pragma once

#include <optional>
#include <string>

#include "medium/assembled_matrix.hpp"
#include "pseudodiff/pc.h"

namespace pseudodiff {

struct Pairs {
  // In the unsymmetric form and interleaved, with no pair split between ranks.
  OwnedMat matrix;
  // From the host's vectors to that matrix's. A right-hand side is then multiplied by `signs`.
  OwnedSF order;
  OwnedVec signs;
  std::vector<PetscInt> firstRows;  // the host's row of the real part, for each of this rank's pairs
  std::string description;
};

// Collective. Nothing if the matrix holds no pairs in a layout that `choice` allows.
std::optional<Pairs> findPairs(const AssembledMatrix& host, PCPseudodiffComplexPairs choice);

}  // namespace pseudodiff
