// Solves a rough 3D model at order 2 with any of PETSc's solvers, and prints JSON.
//
//   -size n             points per side, with a PML of 10 on each face
//   -assemble           gives the preconditioner the matrix's entries
//   -laplacian_shift b  and shifts them to k^2 (1 + i b)
//   -seconds s          gives up after this long
#include <sys/resource.h>

#include <array>
#include <random>

#include "pseudodiff.h"
#include "support/handles.hpp"
#include "support/numbers.hpp"

namespace {

using namespace pseudodiff;

constexpr double pointsPerWavelength = 10, tolerance = 1e-6;

// Speeds from 1 to 1.8, with features of one to four shortest wavelengths.
class RoughSpeed {
 public:
  RoughSpeed() {
    std::mt19937 engine(1);
    const auto uniform = [&] { return static_cast<double>(engine()) / std::mt19937::max(); };
    for (auto& wave : waves_) {
      const double k = 2 * pi / pointsPerWavelength * (0.125 + 0.375 * uniform());
      const double up = 2 * uniform() - 1, around = 2 * pi * uniform(), across = k * std::sqrt(1 - up * up);
      wave = {across * std::cos(around), across * std::sin(around), k * up, 2 * pi * uniform()};
    }
  }

  double operator()(double x, double y, double z) const {
    double sum = 0;
    for (const auto& wave : waves_) sum += std::cos(wave[0] * x + wave[1] * y + wave[2] * z + wave[3]);
    return std::pow(1.8, (1 + std::tanh(sum / std::sqrt(waves_.size()))) / 2);
  }

 private:
  std::array<std::array<double, 4>, 32> waves_{};
};

template <class Field>
OwnedVec sampled(DM da, Field&& field) {
  OwnedVec vector;
  check(DMCreateGlobalVector(da, vector.out()));
  DMDALocalInfo box;
  check(DMDAGetLocalInfo(da, &box));
  const WriteEntries entries(vector);
  PetscScalar* next = entries.data();
  for (PetscInt z = box.zs; z < box.zs + box.zm; ++z)
    for (PetscInt y = 0; y < box.my; ++y)
      for (PetscInt x = 0; x < box.mx; ++x) *next++ = field(x, y, z);
  return vector;
}

OwnedMat operatorOf(DM da, Vec k2) {
  OwnedMat A;
  check(MatCreateHelmholtz(da, A.out()));
  check(MatHelmholtzSetOrder(A, 2));
  for (int axis = 0; axis < 3; ++axis)
    for (const auto side : {PSEUDODIFF_LOW, PSEUDODIFF_HIGH})
      check(MatHelmholtzSetBoundary(A, axis, side, PSEUDODIFF_BOUNDARY_PML, 10));
  check(MatHelmholtzSetWavenumberSquared(A, k2));
  // A wall behind the layers stops the axes from wrapping around, which would multiply a factorisation's
  // cost.
  check(MatHelmholtzSetPressureRelease(
      A, sampled(da, [](PetscInt x, PetscInt y, PetscInt z) { return x == 0 || y == 0 || z == 0; })));
  return A;
}

OwnedMat shiftedEntries(Mat A, Vec k2, double shift) {
  OwnedMat entries;
  check(MatConvert(A, MATAIJ, MAT_INITIAL_MATRIX, entries.out()));
  check(VecScale(k2, Complex(0, shift)));
  check(MatDiagonalSet(entries, k2, ADD_VALUES));
  return entries;
}

// For methods whose norm is the true residual's, from a right-hand side of norm 1.
PetscErrorCode convergedOrLate(KSP, PetscInt, PetscReal norm, KSPConvergedReason* reason, void* deadline) {
  const bool late = onAnyRank(PETSC_COMM_WORLD, MPI_Wtime() > *static_cast<double*>(deadline));
  *reason = norm <= tolerance              ? KSP_CONVERGED_RTOL
            : late || !std::isfinite(norm) ? KSP_DIVERGED_ITS
                                           : KSP_CONVERGED_ITERATING;
  return PetscErrorCode{};
}

void run() {
  PetscInt size = 64;
  PetscReal shift = 0, seconds = HUGE_VAL;
  PetscBool assemble = PETSC_FALSE;
  check(PetscOptionsGetInt(nullptr, nullptr, "-size", &size, nullptr));
  check(PetscOptionsGetBool(nullptr, nullptr, "-assemble", &assemble, nullptr));
  check(PetscOptionsGetReal(nullptr, nullptr, "-laplacian_shift", &shift, nullptr));
  check(PetscOptionsGetReal(nullptr, nullptr, "-seconds", &seconds, nullptr));
  OwnedDM da;
  check(DMDACreate3d(PETSC_COMM_WORLD, DM_BOUNDARY_PERIODIC, DM_BOUNDARY_PERIODIC, DM_BOUNDARY_PERIODIC,
                     DMDA_STENCIL_STAR, size, size, size, 1, 1, PETSC_DECIDE, 1, 1, nullptr, nullptr, nullptr,
                     da.out()));
  check(DMSetUp(da));
  const OwnedVec k2 = sampled(da, [speed = RoughSpeed()](double x, double y, double z) {
    return std::pow(2 * pi / pointsPerWavelength / speed(x, y, z), 2);
  });
  const OwnedVec b = sampled(
      da, [&](PetscInt x, PetscInt y, PetscInt z) { return x == size / 2 && y == x && z == size / 3; });
  const OwnedMat A = operatorOf(da, k2);
  const OwnedMat P = assemble ? shiftedEntries(A, k2, shift) : OwnedMat::sharing(A);
  OwnedVec x, residual;
  check(MatCreateVecs(A, x.out(), residual.out()));

  const double start = MPI_Wtime();
  double deadline = start + seconds;
  OwnedKSP ksp;
  check(KSPCreate(PETSC_COMM_WORLD, ksp.out()));
  check(KSPSetDM(ksp, da));
  check(KSPSetDMActive(ksp, PETSC_FALSE));
  check(KSPSetOperators(ksp, A, P));
  check(KSPSetConvergenceTest(ksp, convergedOrLate, &deadline, nullptr));
  check(KSPSetFromOptions(ksp));
  check(KSPSolve(ksp, b, x));
  const double elapsed = MPI_Wtime() - start;

  PetscInt iterations = 0;
  PetscReal norm = 0;
  rusage usage{};
  check(KSPGetIterationNumber(ksp, &iterations));
  check(MatResidual(A, b, x, residual));
  check(VecNorm(residual, NORM_2, &norm));
  getrusage(RUSAGE_SELF, &usage);
  check(PetscPrintf(
      PETSC_COMM_WORLD,
      "{\"seconds\": %e, \"iterations\": %d, \"relative_residual\": %e, \"peak_memory_bytes\": %e}\n",
      elapsed, static_cast<int>(iterations), std::isfinite(norm) ? norm : 1e99,
      reduced(PETSC_COMM_WORLD, MPI_SUM, 1024.0 * static_cast<double>(usage.ru_maxrss))));
}

}  // namespace

int main(int argc, char** argv) {
  PetscCall(PetscInitialize(&argc, &argv, nullptr, nullptr));
  PetscCall(guarded(nullptr, __func__, run));
  PetscCall(PetscFinalize());
  return 0;
}
