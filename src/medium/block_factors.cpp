#include "medium/block_factors.hpp"

#include <algorithm>
#include <random>

namespace pseudodiff {

namespace {

// Pairs are stored as blocks, since the real part of a pivot can vanish.
OwnedMat inBlocksOfTwo(Mat matrix) {
  OwnedMat blocks;
  check(MatConvert(matrix, MATSEQBAIJ, MAT_INITIAL_MATRIX, blocks.out()));
  return blocks;
}

void addToComplexDiagonal(Mat block, bool paired, const std::vector<Complex>& shifts) {
  for (PetscInt i = 0; i < sizeOf(shifts); ++i) {
    if (shifts[i] == 0.0) continue;
    const PetscScalar pair[] = {shifts[i].real(), -shifts[i].imag(), shifts[i].imag(), shifts[i].real()};
    check(paired ? MatSetValuesBlocked(block, 1, &i, 1, &i, pair, ADD_VALUES)
                 : MatSetValue(block, i, i, toScalar(shifts[i]), ADD_VALUES));
  }
  check(MatAssemblyBegin(block, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(block, MAT_FINAL_ASSEMBLY));
}

}  // namespace

BlockFactors::BlockFactors(OwnedMat block, bool paired, PCType type, const std::string& prefix,
                           const std::vector<Complex>& shifts) {
  if (paired) block = inBlocksOfTwo(block);
  addToComplexDiagonal(block, paired, shifts);
  check(MatCreateVecs(block, out_.out(), in_.out()));
  check(PCCreate(PETSC_COMM_SELF, factors_.out()));
  check(PCSetOptionsPrefix(factors_, prefix.c_str()));
  check(PCSetType(factors_, type));
  check(PCSetOperators(factors_, block, block));
  check(PCSetFromOptions(factors_));
  check(PCFactorSetUpMatSolverType(factors_));
  PetscBool isNone = PETSC_FALSE;
  check(PetscObjectTypeCompare(asObject(factors_), PCNONE, &isNone));
  isEmpty_ = ReadEntries(in_).size() == 0;
  isUsable_ = isNone == PETSC_FALSE && (isEmpty_ || reducesNoise(block));
}

bool BlockFactors::reducesNoise(Mat block) {
  std::minstd_rand engine;
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (PetscScalar& value : WriteEntries(in_)) value = uniform(engine);
  double before = 0, after = 0;
  check(VecNorm(in_, NORM_2, &before));
  check(PCApply(factors_, in_, out_));
  check(VecScale(in_, -1));
  check(MatMultAdd(block, out_, in_, in_));
  check(VecNorm(in_, NORM_2, &after));
  return after < before;
}

void BlockFactors::solve(PetscScalar* values, bool transposed) {
  if (isEmpty_) return;
  {
    const WriteEntries in(in_);
    std::copy_n(values, in.size(), in.begin());
  }
  check((transposed ? PCApplyTranspose : PCApply)(factors_, in_, out_));
  const ReadEntries out(out_);
  std::copy(out.begin(), out.end(), values);
}

}  // namespace pseudodiff
