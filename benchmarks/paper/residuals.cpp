// 100 iterations of GMRES(10), preconditioned on the left as MATLAB's gmres does.
#include "experiments.hpp"

namespace helmholtz {

using namespace pseudodiff;

namespace {

constexpr int restart = 10, iterations = 100;

struct History {
  double rightHandSideNorm = 0, firstNorm = 0;
  PetscInt last = -1;
};

// The true residual costs a product, so it is taken once a cycle.
PetscErrorCode printResiduals(KSP ksp, PetscInt iteration, PetscReal norm, void* context) {
  return guarded(ksp, __func__, [&] {
    History& history = *static_cast<History*>(context);
    if (std::exchange(history.last, iteration) == iteration) return;
    if (iteration == 0) history.firstNorm = norm;
    printResult("preconditioned", norm / history.firstNorm);
    if (iteration % restart != 0) return;
    OwnedVec residual;
    check(KSPBuildResidual(ksp, nullptr, nullptr, residual.out()));
    check(VecNorm(residual, NORM_2, &norm));
    printResult("true", norm / history.rightHandSideNorm);
  });
}

// As bare big-endian numbers.
void saveField(Vec field, const std::string& path) {
  Owned<PetscViewer, PetscViewerDestroy> viewer;
  check(PetscViewerCreate(PETSC_COMM_WORLD, viewer.out()));
  check(PetscViewerSetType(viewer, PETSCVIEWERBINARY));
  check(PetscViewerBinarySetSkipHeader(viewer, PETSC_TRUE));
  check(PetscViewerBinarySetSkipInfo(viewer, PETSC_TRUE));
  check(PetscViewerFileSetMode(viewer, FILE_MODE_WRITE));
  check(PetscViewerFileSetName(viewer, path.c_str()));
  check(VecView(field, viewer));
}

}  // namespace

void residualHistory(const PaperProblem& problem) {
  History history;
  check(VecNorm(problem.rightHandSide, NORM_2, &history.rightHandSideNorm));
  OwnedKSP ksp;
  check(KSPCreate(PETSC_COMM_WORLD, ksp.out()));
  check(KSPSetPC(ksp, problem.preconditioner));
  check(KSPSetType(ksp, KSPGMRES));
  check(KSPGMRESSetRestart(ksp, restart));
  check(KSPSetPCSide(ksp, PC_LEFT));
  check(KSPSetTolerances(ksp, 0, 0, PETSC_DEFAULT, iterations));
  check(KSPMonitorSet(ksp, printResiduals, &history, nullptr));

  OwnedVec field;
  check(VecDuplicate(problem.rightHandSide, field.out()));
  check(KSPSolve(ksp, problem.rightHandSide, field));
  if (const std::string path = textOption("-field"); !path.empty()) saveField(field, path);
}

}  // namespace helmholtz
