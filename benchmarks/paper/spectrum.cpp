// The extreme eigenvalues of Q P, or of P alone.
#include <slepceps.h>

#include "experiments.hpp"

namespace helmholtz {

using namespace pseudodiff;

namespace {

using OwnedEPS = Owned<EPS, EPSDestroy>;

struct Product {
  const PaperProblem& problem;
  OwnedVec work;
  OwnedMat matrix;

  explicit Product(const PaperProblem& of) : problem(of) {
    PetscInt local = 0;
    check(VecDuplicate(problem.rightHandSide, work.out()));
    check(VecGetLocalSize(work, &local));
    check(
        MatCreateShell(PETSC_COMM_WORLD, local, local, PETSC_DETERMINE, PETSC_DETERMINE, this, matrix.out()));
    check(MatShellSetOperation(matrix, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
  }

  static PetscErrorCode multiply(Mat shell, Vec x, Vec y) {
    return guarded(shell, __func__, [&] {
      Product* self = nullptr;
      check(MatShellGetContext(shell, &self));
      check(MatMult(self->problem.matrix, x, self->work));
      check(PCApply(self->problem.preconditioner, self->work, y));
    });
  }
};

OwnedEPS eigensolver(Mat matrix, EPSWhich which, PetscInt basisSize, double tolerance) {
  OwnedEPS eps;
  check(EPSCreate(PETSC_COMM_WORLD, eps.out()));
  check(EPSSetOperators(eps, matrix, nullptr));
  check(EPSSetProblemType(eps, EPS_NHEP));
  check(EPSSetWhichEigenpairs(eps, which));
  check(EPSSetDimensions(eps, 1, basisSize, PETSC_DEFAULT));
  check(EPSSetTolerances(eps, tolerance, 200));
  return eps;
}

// Prints nothing for an eigenvalue that did not converge.
void printModulus(EPS eps) {
  check(EPSSetFromOptions(eps));
  check(EPSSolve(eps));
  PetscInt converged = 0;
  check(EPSGetConverged(eps, &converged));
  if (converged == 0) return;
  PetscScalar eigenvalue = 0;
  check(EPSGetEigenvalue(eps, 0, &eigenvalue, nullptr));
  printResult("modulus", std::abs(eigenvalue));
}

}  // namespace

void largestEigenvalue(const PaperProblem& problem) {
  const Product product(problem);
  printModulus(eigensolver(product.matrix, EPS_LARGEST_MAGNITUDE, 16, 2e-3));
}

void smallestEigenvalue(const PaperProblem& problem) {
  if (problem.preconditioned) {
    const Product product(problem);
    printModulus(eigensolver(product.matrix, EPS_SMALLEST_MAGNITUDE, 60, 1e-2));
    return;
  }
  // Every eigenvalue of P has the imaginary part omega a, so the one nearest to i omega a is the smallest.
  OwnedMat assembled;
  check(MatConvert(problem.matrix, MATAIJ, MAT_INITIAL_MATRIX, assembled.out()));
  const OwnedEPS eps = eigensolver(assembled, EPS_TARGET_MAGNITUDE, 16, 1e-6);
  check(EPSSetTarget(eps, Complex(0, problem.grid.omega * problem.disc.damping)));
  ST transform = nullptr;
  check(EPSGetST(eps, &transform));
  check(STSetType(transform, STSINVERT));
  printModulus(eps);
}

}  // namespace helmholtz
