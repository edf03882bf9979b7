#include "support/problem.hpp"

#include <random>

namespace pseudodiff::testing {

Problem::Problem(const std::vector<PetscInt>& sizes, Split split, MPI_Comm comm)
    : dimension_(static_cast<int>(sizes.size())) {
  int ranks = 0;
  checkMpi(MPI_Comm_size(comm, &ranks));
  std::array<PetscInt, 3> size{1, 1, 1}, parts{1, 1, 1};
  std::copy(sizes.begin(), sizes.end(), size.begin());
  parts[split == Split::slabs ? dimension_ - 1 : 0] = ranks;
  if (split == Split::byPetsc) parts.fill(PETSC_DECIDE);
  check(DMDACreate(comm, da_.out()));
  check(DMSetDimension(da_, dimension_));
  check(DMDASetSizes(da_, size[0], size[1], size[2]));
  check(DMDASetNumProcs(da_, parts[0], parts[1], parts[2]));
  check(DMDASetDof(da_, 1));
  check(DMDASetStencilWidth(da_, 0));
  check(DMSetUp(da_));
  check(MatCreateHelmholtz(da_, matrix_.out()));
}

OwnedVec Problem::vector(const Field& field) const {
  OwnedVec result;
  check(MatCreateVecs(matrix_, result.out(), nullptr));
  PetscInt x0 = 0, y0 = 0, z0 = 0, nx = 0, ny = 0, nz = 0;
  check(DMDAGetCorners(da_, &x0, &y0, &z0, &nx, &ny, &nz));
  const WriteEntries entries(result);
  PetscScalar* next = entries.data();
  for (PetscInt z = z0; z < z0 + nz; ++z)
    for (PetscInt y = y0; y < y0 + ny; ++y)
      for (PetscInt x = x0; x < x0 + nx; ++x) *next++ = field({1.0 * x, 1.0 * y, 1.0 * z});
  return result;
}

OwnedVec Problem::noise(unsigned seed) const {
  return vector([seed](const Point& p) {
    const auto index = static_cast<std::uint64_t>(p[0] + 1024 * (p[1] + 1024 * (p[2] + 1024 * seed)));
    std::mt19937_64 engine(index);
    std::uniform_real_distribution<double> uniform(-1, 1);
    const double real = uniform(engine);
    return toScalar(Complex(real, uniform(engine)));
  });
}

void Problem::setFaces(int axis, PseudodiffBoundary low, PseudodiffBoundary high, PetscInt layer) const {
  check(MatHelmholtzSetBoundary(matrix_, axis, PSEUDODIFF_LOW, low, layer));
  check(MatHelmholtzSetBoundary(matrix_, axis, PSEUDODIFF_HIGH, high, layer));
}

void Problem::setAllFaces(PseudodiffBoundary kind, PetscInt layer) const {
  for (int axis = 0; axis < dimension_; ++axis) setFaces(axis, kind, kind, layer);
}

void Problem::setWavenumber(const Field& k) const {
  check(MatHelmholtzSetWavenumberSquared(matrix_, vector([&](const Point& p) { return k(p) * k(p); })));
}

OwnedPC Problem::preconditioner() const {
  OwnedPC pc;
  check(PCCreate(PetscObjectComm(asObject(da_)), pc.out()));
  check(PCSetType(pc, PCPSEUDODIFF));
  check(PCSetOperators(pc, matrix_, matrix_));
  return pc;
}

OwnedVec Problem::solveDirectly(Vec b) const {
  OwnedMat entries;
  check(MatConvert(matrix_, MATAIJ, MAT_INITIAL_MATRIX, entries.out()));
  const OwnedPC pc = preconditioner();
#ifdef PETSC_HAVE_MUMPS
  check(PCSetType(pc, PCLU));
  check(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
#else
  check(PCSetType(pc, PCREDUNDANT));
#endif
  check(PCSetOperators(pc, entries, entries));
  return applied(PCApply, pc, b);
}

double Problem::relativeResidual(Vec b, Vec x) const {
  return relativeDifference(applied(MatMult, matrix_, x), b);
}

Problem::Solution Problem::solve(Vec b, const std::string& options) const {
  OwnedKSP ksp;
  check(KSPCreate(PetscObjectComm(asObject(da_)), ksp.out()));
  check(KSPSetOperators(ksp, matrix_, matrix_));
  const std::string defaults =
      "-pc_type pseudodiff -ksp_type fgmres -ksp_gmres_restart 8 -ksp_rtol 1e-8 -ksp_max_it 2000 "
      "-pc_pseudodiff_trial 0 ";
  check(PetscOptionsClear(nullptr));
  check(PetscOptionsInsertString(nullptr,
                                 ("-prefix_push wave_ " + defaults + options + " -prefix_pop").c_str()));
  check(KSPSetOptionsPrefix(ksp, "wave_"));
  check(KSPSetFromOptions(ksp));
  Solution solution{applied(KSPSolve, ksp, b)};
  check(KSPGetIterationNumber(ksp, &solution.iterations));
  return solution;
}

double normOf(Vec x) {
  double norm = 0;
  check(VecNorm(x, NORM_2, &norm));
  return norm;
}

double relativeDifference(Vec x, Vec reference) {
  OwnedVec difference;
  check(VecDuplicate(x, difference.out()));
  check(VecWAXPY(difference, -1, reference, x));
  return normOf(difference) / normOf(reference);
}

Complex bilinear(Vec x, Vec y) {
  PetscScalar product = 0;
  check(VecTDot(x, y, &product));
  return product;
}

}  // namespace pseudodiff::testing
