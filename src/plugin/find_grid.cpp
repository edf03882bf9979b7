#include "plugin/find_grid.hpp"

#include <petscdmda.h>

#include "medium/matrix/pattern.hpp"
#include "plugin/pc.hpp"

namespace pseudodiff {

namespace {

[[noreturn]] void refuseFields(Index count) {
  refuseMatrix(
      joined("it has ", count, " unknowns per point"),
      "Give each its own block with -pc_type fieldsplit -fieldsplit_pc_type pseudodiff, unless they are "
      "coupled fields such as elasticity's, which are not served");
}

// The sizes of a DMDA whose vectors are the matrix's; none for any other DM.
std::vector<Index> sizesIfFitting(DM dm, Mat matrix, Index rowsPerPoint) {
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
  if (info.dof > rowsPerPoint) refuseFields(info.dof);
  if (info.dof < rowsPerPoint) return {};
  std::vector<Index> sizes{info.mx, info.my, info.mz};
  sizes.resize(info.dim);
  return sizes;
}

HostGrid gridOfDmda(DM da, bool paired) {
  if (!paired) return HostGrid(da);
  OwnedDM scalar;  // its communicator is that of `da`, and so outlives it
  check(DMDACreateCompatibleDMDA(da, 1, scalar.out()));
  return HostGrid(scalar);
}

HostGrid naturalGrid(PC pc, Mat matrix, Index rowsPerPoint, const std::vector<Index>& sizes) {
  PetscInt rows = 0, localRows = 0;
  check(MatGetSize(matrix, &rows, nullptr));
  check(MatGetLocalSize(matrix, &localRows, nullptr));
  double points = 1;
  for (const Index size : sizes) points *= static_cast<double>(size);
  require(points * static_cast<double>(rowsPerPoint) == static_cast<double>(rows), PETSC_ERR_ARG_SIZ,
          dataOf(pc).settings.option("grid"), " gives ", points, " points, but the matrix has ",
          rows / rowsPerPoint, rowsPerPoint == 2 ? " pairs of" : "",
          " rows. Count the points that have a row, with one unknown each.");
  return {PetscObjectComm(asObject(pc)), sizes, localRows / rowsPerPoint};
}

}  // namespace

std::array<DM, 3> dmsOf(PC pc) {
  std::array<DM, 3> dms{pc->dm};
  check(MatGetDM(pc->pmat, &dms[1]));
  check(MatGetDM(pc->mat, &dms[2]));
  return dms;
}

std::optional<KnownGrid> knownGrid(PC pc, Mat matrix, bool paired) {
  const std::vector<Index>& given = dataOf(pc).gridSizes;
  const Index rowsPerPoint = paired ? 2 : 1;
  for (DM dm : dmsOf(pc)) {
    const std::vector<Index> sizes = sizesIfFitting(dm, matrix, rowsPerPoint);
    if (!sizes.empty() && (given.empty() || given == sizes))
      return KnownGrid{gridOfDmda(dm, paired), "a DMDA"};
  }
  if (given.empty()) return std::nullopt;
  return KnownGrid{naturalGrid(pc, matrix, rowsPerPoint, given), "the given sizes"};
}

KnownGrid gridFromPattern(PC pc, const AssembledMatrix& matrix) {
  const std::vector<Index> sizes = sizesFromPattern(matrix);
  if (sizes.empty())
    refuseMatrix(
        "it has no DMDA and no coordinates, and its entries fit no rectangular grid in natural order",
        joined(
            giveCoordinates, ", or pass ", dataOf(pc).settings.option("coordinates"),
            " FILE; Maxwell's equations and elasticity are not served. On a grid, keep a row for every point "
            "and call KSPSetDM or pass ",
            dataOf(pc).settings.option("grid"), " nx,ny[,nz]"));
  PetscInt blockSize = 1;
  check(MatGetBlockSize(matrix.handle(), &blockSize));
  if (!matrix.isPaired() && sizes.size() > 1 && blockSize == sizes[0] && blockSize <= maxReach)
    refuseFields(blockSize);
  return {naturalGrid(pc, matrix.handle(), matrix.isPaired() ? 2 : 1, sizes), "the matrix's pattern"};
}

}  // namespace pseudodiff
