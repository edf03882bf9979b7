#include <pseudodiff.h>

#include <array>

#include "experiments.hpp"

namespace helmholtz {

using namespace pseudodiff;

namespace {

double realOption(const char* name, double value) {
  check(PetscOptionsGetReal(nullptr, nullptr, name, &value, nullptr));
  return value;
}

// The DMDA's fast axis is y, so that vectors are in C order of (x, y).
void sampleExample(PaperProblem& problem, bool head) {
  OwnedVec speed, damping;
  for (OwnedVec* vector : {&speed, &damping, &problem.rightHandSide})
    check(DMCreateGlobalVector(problem.da, vector->out()));
  PetscInt first = 0, count = 0;
  check(DMDAGetCorners(problem.da, nullptr, &first, nullptr, nullptr, &count, nullptr));
  const PaperGrid& grid = problem.grid;
  {
    const WriteEntries c(speed), a(damping), f(problem.rightHandSide);
    const Index size = grid.size();
    for (Index i = 0; i < count * size; ++i) {
      const double x = grid.coordinate(first + i / size), y = grid.coordinate(i % size);
      const PaperSample sample = head ? PaperHead::at(grid.omega, x, y, PaperHead::phantom(x, y))
                                      : problem.disc.at(grid.omega, x, y);
      c[i] = sample.speed, a[i] = sample.damping, f[i] = sample.rightHandSide;
    }
  }
  check(MatHelmholtzSetPaperMedium(problem.matrix, grid.omega, speed, damping));
}

}  // namespace

std::string textOption(const char* name) {
  std::array<char, PETSC_MAX_PATH_LEN> text{};
  check(PetscOptionsGetString(nullptr, nullptr, name, text.data(), text.size(), nullptr));
  return text.data();
}

void printResult(const char* name, double value) {
  check(PetscPrintf(PETSC_COMM_WORLD, "%s %.6e\n", name, value));
}

PaperProblem::PaperProblem() {
  const bool head = textOption("-example") == "head";
  grid = {pi * realOption("-omega_over_pi", grid.omega / pi), realOption("-ppw", grid.pointsPerWavelength)};
  disc = {realOption("-delta", disc.contrast), 1 / realOption("-inverse_eta", 1 / disc.edgeWidth),
          realOption("-damping", disc.damping)};
  const auto nodes = static_cast<PetscInt>(realOption("-nodes", head ? PaperHead::nodes : PaperDisc::nodes));
  const auto size = static_cast<PetscInt>(grid.size());

  check(DMDACreate2d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR, size, size, 1,
                     PETSC_DECIDE, 1, 0, nullptr, nullptr, da.out()));
  check(DMSetUp(da));
  check(MatCreateHelmholtz(da, matrix.out()));
  const std::array spacing{grid.spacing(), grid.spacing()};
  check(MatHelmholtzSetSpacing(matrix, spacing.data()));
  check(MatHelmholtzSetOrder(matrix, 2));
  sampleExample(*this, head);
  check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));

  preconditioned = nodes > 0;
  check(PCCreate(PETSC_COMM_WORLD, preconditioner.out()));
  check(PCSetOperators(preconditioner, matrix, matrix));
  check(PCSetType(preconditioner, preconditioned ? PCPSEUDODIFF : PCNONE));
  check(PCPseudodiffSetVariant(preconditioner, PC_PSEUDODIFF_PAPER));
  check(PCPseudodiffSetNodes(preconditioner, nodes));
  check(PCPseudodiffSetLayerNodes(preconditioner, PaperHead::layerNodes));
  check(PCSetFromOptions(preconditioner));
  check(PCSetUp(preconditioner));
}

}  // namespace helmholtz
