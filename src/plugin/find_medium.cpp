#include "plugin/find_medium.hpp"

#include <petscdmda.h>

#include <algorithm>

#include "medium/grid_map.hpp"
#include "medium/matrix/matrix_medium.hpp"
#include "medium/matrix/outline.hpp"
#include "medium/matrix/pattern.hpp"
#include "medium/operator_medium.hpp"
#include "medium/probed_layers.hpp"
#include "plugin/pc.hpp"

namespace pseudodiff {

namespace {

constexpr const char* splitFields =
    "Give each its own block with -pc_type fieldsplit -fieldsplit_pc_type pseudodiff";

// The sizes of a DMDA whose vectors are the matrix's; none for any other DM.
std::vector<Index> sizesIfFitting(DM dm, Mat matrix) {
  PetscBool isDMDA = PETSC_FALSE;
  if (dm != nullptr) check(PetscObjectTypeCompare(asObject(dm), DMDA, &isDMDA));
  if (!isDMDA) return {};
  DMDALocalInfo info;
  PetscInt rows = 0, localRows = 0;
  check(DMDAGetLocalInfo(dm, &info));
  check(MatGetSize(matrix, &rows, nullptr));
  check(MatGetLocalSize(matrix, &localRows, nullptr));
  const bool fits = Index{info.dof} * info.mx * info.my * info.mz == rows &&
                    Index{info.dof} * info.xm * info.ym * info.zm == localRows;
  if (onAnyRank(PetscObjectComm(asObject(matrix)), !fits)) return {};
  if (info.dof > 1) refuseMatrix(joined("it has ", info.dof, " unknowns per point"), splitFields);
  std::vector<Index> sizes{info.mx, info.my, info.mz};
  sizes.resize(info.dim);
  return sizes;
}

HostGrid naturalGrid(PC pc, const std::vector<Index>& sizes) {
  PetscInt rows = 0, localRows = 0;
  check(MatGetSize(pc->pmat, &rows, nullptr));
  check(MatGetLocalSize(pc->pmat, &localRows, nullptr));
  double points = 1;
  for (const Index size : sizes) points *= static_cast<double>(size);
  require(points == static_cast<double>(rows), PETSC_ERR_ARG_SIZ, dataOf(pc).settings.option("grid"),
          " gives ", points, " points, but the matrix has ", rows,
          " rows. Count the points that have a row, with one unknown each.");
  return {PetscObjectComm(asObject(pc)), sizes, localRows};
}

struct KnownGrid {
  HostGrid grid;
  const char* origin;
};

std::optional<KnownGrid> knownGrid(PC pc) {
  const std::vector<Index>& given = dataOf(pc).gridSizes;
  DM candidates[] = {pc->dm, nullptr, nullptr};
  check(MatGetDM(pc->pmat, &candidates[1]));
  check(MatGetDM(pc->mat, &candidates[2]));
  for (DM dm : candidates) {
    const std::vector<Index> sizes = sizesIfFitting(dm, pc->pmat);
    if (!sizes.empty() && (given.empty() || given == sizes)) return KnownGrid{HostGrid(dm), "a DMDA"};
  }
  if (given.empty()) return std::nullopt;
  return KnownGrid{naturalGrid(pc, given), "the given sizes"};
}

KnownGrid gridFromPattern(PC pc, const AssembledMatrix& matrix) {
  const std::vector<Index> sizes = sizesFromPattern(matrix);
  if (sizes.empty())
    refuseMatrix("it has no DMDA, and its entries fit no rectangular grid in natural order",
                 joined("If it lies on such a grid, keep a row for every point and call KSPSetDM or pass ",
                        dataOf(pc).settings.option("grid"), " nx,ny[,nz]"));
  PetscInt blockSize = 1;
  check(MatGetBlockSize(pc->pmat, &blockSize));
  if (sizes.size() > 1 && blockSize == sizes[0] && blockSize <= maxReach)
    refuseMatrix(joined("it has ", blockSize, " unknowns per point"), splitFields);
  return {naturalGrid(pc, sizes), "the matrix's pattern"};
}

bool hasConstantNullSpace(Mat matrix) {
  MatNullSpace space = nullptr;
  PetscBool hasConstant = PETSC_FALSE;
  check(MatGetNullSpace(matrix, &space));
  if (space != nullptr) check(MatNullSpaceGetVecs(space, &hasConstant, nullptr, nullptr));
  return hasConstant == PETSC_TRUE;
}

FoundMedium onGrid(Medium medium, Mat matrix, const std::shared_ptr<const SlabMap>& order,
                   std::vector<std::string> description) {
  if (order->redistributes()) description.emplace_back("vectors are redistributed to slabs");
  return {std::move(medium), std::make_unique<GridMap>(matrix, order), std::move(description)};
}

FoundMedium fromEntries(PC pc) {
  std::optional<KnownGrid> known = knownGrid(pc);
  require(AssembledMatrix::isReadable(pc->pmat), PETSC_ERR_SUP,
          "pseudodiff cannot read the entries of a matrix of type ", asObject(pc->pmat)->type_name,
          ", and was given no medium. Pass an assembled matrix as the second "
          "one of KSPSetOperators, or call PCPseudodiffSetMedium, PCPseudodiffSetStencil and "
          "PCPseudodiffSetEnds.");
  const AssembledMatrix matrix(pc->pmat);
  if (!known) known = gridFromPattern(pc, matrix);
  auto [medium, description, dependsOnSymmetry] = readMatrix(matrix, known->grid, dataOf(pc).needsSymmetry);
  // The host's word is better than row sums, which are noisy in a Jacobian from finite differences.
  if (hasConstantNullSpace(pc->pmat))
    std::fill(medium.wavenumberSquared.begin(), medium.wavenumberSquared.end(), 0);
  description.insert(description.begin(), joined("grid from ", known->origin));
  FoundMedium found = onGrid(std::move(medium), pc->pmat, known->grid.map(), std::move(description));
  found.dependsOnSymmetry = dependsOnSymmetry;
  return found;
}

FoundMedium fromSetters(PC pc) {
  const std::optional<KnownGrid> known = knownGrid(pc);
  require(
      known.has_value(), PETSC_ERR_ARG_WRONGSTATE,
      "pseudodiff has a medium but no grid. Call MatSetDM with the matrix's DMDA, or PCPseudodiffSetGrid.");
  FoundMedium found = onGrid(dataOf(pc).given.on(known->grid), pc->pmat, known->grid.map(),
                             {joined("medium from the setters, grid from ", known->origin)});
  if (const FieldOperator product = found.map->product()) probeLayers(product, found.medium);
  return found;
}

}  // namespace

FoundMedium findMedium(PC pc) {
  PetscBool square = PETSC_FALSE;
  check(MatHasCongruentLayouts(pc->pmat, &square));
  require(square == PETSC_TRUE, PETSC_ERR_ARG_SIZ,
          "pseudodiff needs a square matrix whose rows and columns are split alike. Check MatSetSizes.");
  if (dataOf(pc).given.isSet()) return fromSetters(pc);
  for (Mat matrix : {pc->pmat, pc->mat})
    if (HelmholtzShell* shell = HelmholtzShell::find(matrix))
      return onGrid(mediumOf(*shell), matrix, shell->map(), {});
  return fromEntries(pc);
}

}  // namespace pseudodiff
