// PETSc's factors of a part of a host's matrix, on one rank.
#pragma once

#include <string>

#include "support/handles.hpp"
#include "support/numbers.hpp"

namespace pseudodiff {

class BlockFactors {
 public:
  // `block` is sequential AIJ, and with `paired` holds interleaved pairs in a block size of 2. `shifts`, if
  // any, are added to its complex diagonal. Options under `prefix` may change the type. A rank without rows
  // passes an empty block, so that a wrong option fails on all ranks.
  BlockFactors(OwnedMat block, bool paired, PCType type, const std::string& prefix,
               const std::vector<Complex>& shifts = {});

  // False for the type `none`, and for factors that are unstable, as an indefinite matrix's can be.
  bool isUsable() const { return isUsable_; }
  void solve(PetscScalar* values, bool transposed);

 private:
  bool reducesNoise(Mat block);

  OwnedPC factors_;
  OwnedVec in_, out_;
  bool isEmpty_ = true, isUsable_ = false;
};

}  // namespace pseudodiff
