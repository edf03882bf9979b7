#include "medium/mesh/smoother.hpp"

#include "medium/mesh/constants.hpp"

namespace pseudodiff {

namespace {

// The shares of the largest eigenvalue between which errors are damped. PETSc's estimate of it is a little
// low.
constexpr double lowestDamped = 0.2, highestDamped = 1.1;

OwnedKSP fixedSteps(Mat matrix, KSPType type, PCType pcType, int steps, const std::string& prefix) {
  OwnedKSP ksp;
  PC pc = nullptr;
  check(KSPCreate(PetscObjectComm(asObject(matrix)), ksp.out()));
  check(KSPSetOptionsPrefix(ksp, prefix.c_str()));
  check(KSPSetOperators(ksp, matrix, matrix));
  check(KSPSetType(ksp, type));
  check(KSPSetTolerances(ksp, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, steps));
  check(KSPSetNormType(ksp, KSP_NORM_NONE));
  check(KSPSetConvergenceTest(ksp, KSPConvergedSkip, nullptr, nullptr));
  check(KSPGetPC(ksp, &pc));
  check(PCSetType(pc, pcType));
  return ksp;
}

// Adds cutoff^2 times a lumped mass, whatever the row's scale and phase.
OwnedMat madeDefinite(const AssembledMatrix& matrix, const MeshRows& mesh, double cutoff) {
  OwnedMat copy = aijCopyOf(matrix.handle());
  OwnedVec diagonal;
  check(MatCreateVecs(copy, nullptr, diagonal.out()));
  check(MatGetDiagonal(copy, diagonal));
  {
    const WriteEntries entries(diagonal);
    for (PetscInt i = 0; i < entries.size(); ++i) {
      const RowMoments& row = mesh.rows[matrix.isPaired() ? i / 2 : i];
      if (row.diagonal > 0) entries[i] *= 1 + cutoff * cutoff * row.volume / row.diagonal;
    }
  }
  check(MatDiagonalSet(copy, diagonal, INSERT_VALUES));
  return copy;
}

// The real part of a diagonal entry alone is no good in a PML.
void smoothLevelsByBlocks(PC multigrid) {
  PetscBool isGamg = PETSC_FALSE;
  PetscInt levels = 0;
  check(PetscObjectTypeCompare(asObject(multigrid), PCGAMG, &isGamg));
  if (isGamg) check(PCMGGetLevels(multigrid, &levels));
  for (PetscInt level = 1; level < levels; ++level) {
    KSP smoother = nullptr;
    PC pc = nullptr;
    check(PCMGGetSmoother(multigrid, level, &smoother));
    check(KSPGetPC(smoother, &pc));
    check(PCSetType(pc, PCPBJACOBI));
  }
}

}  // namespace

OwnedKSP jacobiSmoother(const AssembledMatrix& matrix, const std::string& prefix) {
  OwnedKSP ksp = fixedSteps(matrix.handle(), KSPCHEBYSHEV, matrix.isPaired() ? PCPBJACOBI : PCJACOBI,
                            MeshTuning::jacobiSteps, prefix);
  check(KSPChebyshevEstEigSet(ksp, 0, lowestDamped, 0, highestDamped));
  check(KSPSetFromOptions(ksp));
  check(KSPSetUp(ksp));
  return ksp;
}

OwnedKSP multigridSmoother(const AssembledMatrix& matrix, const MeshRows& mesh, double cutoff,
                           const std::string& prefix) {
  OwnedKSP ksp = fixedSteps(madeDefinite(matrix, mesh, cutoff), KSPPREONLY, PCGAMG, 1, prefix);
  PC pc = nullptr;
  check(KSPGetPC(ksp, &pc));
  check(KSPSetFromOptions(ksp));
  check(KSPSetUp(ksp));
  if (matrix.isPaired()) smoothLevelsByBlocks(pc);
  return ksp;
}

}  // namespace pseudodiff
