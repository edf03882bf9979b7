#include "medium/mesh/positions.hpp"

#include <petscdmda.h>
#include <petscdmplex.h>
#include <petscfe.h>

#include <numeric>

#include "grid/fetch.hpp"

namespace pseudodiff {

namespace {

bool isOfType(DM dm, DMType type) {
  PetscBool matches = PETSC_FALSE;
  if (dm != nullptr) check(PetscObjectTypeCompare(asObject(dm), type, &matches));
  return matches == PETSC_TRUE;
}

std::optional<Positions> positionsOfDmda(DM da) {
  Vec coordinates = nullptr;
  PetscInt dimension = 0;
  check(DMGetCoordinates(da, &coordinates));
  check(DMGetCoordinateDim(da, &dimension));
  if (coordinates == nullptr || dimension < 1 || dimension > 3) return std::nullopt;
  const ReadEntries entries(coordinates);
  Positions positions{std::vector<Position>(entries.size() / dimension), "the DMDA"};
  for (PetscInt i = 0; i < entries.size(); ++i)
    positions.points[i / dimension][i % dimension] = std::real(entries[i]);
  return positions;
}

PetscErrorCode coordinateAlong(PetscInt, PetscReal, const PetscReal x[], PetscInt components,
                               PetscScalar* values, void* axis) {
  std::fill_n(values, components, x[*static_cast<PetscInt*>(axis)]);
  return PetscErrorCode{};
}

// The unknowns of a Lagrange element are values at points, so projecting a coordinate gives their positions.
void projectCoordinates(DM dm, PetscInt dimension, PetscInt fields, Vec values,
                        std::vector<Position>& points) {
  for (PetscInt axis = 0; axis < dimension; ++axis) {
    std::vector functions(fields, &coordinateAlong);
    std::vector<void*> contexts(fields, &axis);
    check(DMProjectFunction(dm, 0, functions.data(), contexts.data(), INSERT_VALUES, values));
    const ReadEntries entries(values);
    for (PetscInt i = 0; i < entries.size(); ++i) points[i][axis] = std::real(entries[i]);
  }
}

// With only a section, an unknown lies amid the vertices of its vertex, edge, face or cell.
void placeAtCentres(DM dm, PetscInt dimension, Vec values, std::vector<Position>& points) {
  PetscSection section = nullptr, coordinateSection = nullptr;
  Vec coordinates = nullptr;
  PetscInt firstRow = 0, first = 0, end = 0;
  check(DMGetGlobalSection(dm, &section));
  check(DMGetCoordinateSection(dm, &coordinateSection));
  check(DMGetCoordinatesLocal(dm, &coordinates));
  check(VecGetOwnershipRange(values, &firstRow, nullptr));
  check(PetscSectionGetChart(section, &first, &end));
  for (PetscInt point = first; point < end; ++point) {
    PetscInt count = 0, held = 0, row = 0, size = 0;
    check(PetscSectionGetDof(section, point, &count));
    check(PetscSectionGetConstraintDof(section, point, &held));
    check(PetscSectionGetOffset(section, point, &row));
    if (count <= held) continue;
    PetscScalar* corners = nullptr;
    Position centre{};
    check(DMPlexVecGetClosure(dm, coordinateSection, coordinates, point, &size, &corners));
    for (PetscInt i = 0; i < size; ++i) centre[i % dimension] += std::real(corners[i]) * dimension / size;
    check(DMPlexVecRestoreClosure(dm, coordinateSection, coordinates, point, &size, &corners));
    std::fill_n(&points[row - firstRow], count - held, centre);
  }
}

std::optional<Positions> positionsOfPlex(DM dm) {
  PetscInt dimension = 0, fields = 0, count = 0;
  check(DMGetCoordinateDim(dm, &dimension));
  check(DMGetNumFields(dm, &fields));
  if (dimension < 1 || dimension > 3) return std::nullopt;
  bool hasElements = fields > 0;
  for (PetscInt field = 0; field < fields; ++field) {
    PetscObject discretisation = nullptr;
    PetscClassId kind = 0;
    check(DMGetField(dm, field, nullptr, &discretisation));
    if (discretisation != nullptr) check(PetscObjectGetClassId(discretisation, &kind));
    hasElements = hasElements && discretisation != nullptr && kind == PETSCFE_CLASSID;
  }
  OwnedVec values;
  check(DMCreateGlobalVector(dm, values.out()));
  check(VecGetLocalSize(values, &count));
  Positions positions{std::vector<Position>(count), "the DMPlex"};
  if (hasElements)
    projectCoordinates(dm, dimension, fields, values, positions.points);
  else
    placeAtCentres(dm, dimension, values, positions.points);
  return positions;
}

}  // namespace

std::optional<Positions> positionsOf(DM dm) {
  if (isOfType(dm, DMDA)) return positionsOfDmda(dm);
  return isOfType(dm, DMPLEX) ? positionsOfPlex(dm) : std::nullopt;
}

std::vector<Position> positionsOfUnknowns(const Positions& positions, const AssembledMatrix& host,
                                          const std::optional<Pairs>& pairs) {
  MPI_Comm comm = host.comm();
  const Index count = sizeOf(positions.points);
  if (!onAnyRank(comm, count != host.localSize()))
    return pairs ? fetchEntries(comm, positions.points, pairs->firstRows) : positions.points;

  const auto total = static_cast<Index>(reduced(comm, MPI_SUM, static_cast<double>(count)));
  if (pairs && 2 * total == host.size()) {
    PetscInt first = 0;
    check(MatGetOwnershipRange(pairs->matrix, &first, nullptr));
    std::vector<PetscInt> own(pairs->firstRows.size());
    std::iota(own.begin(), own.end(), first / 2);
    return fetchEntries(comm, positions.points, own);
  }
  PetscInt blockSize = 1;
  check(MatGetBlockSize(host.handle(), &blockSize));
  for (const Index each : {Index{2}, Index{3}, Index{blockSize}})
    if (each * total == host.size() && each > 1)
      refuseMatrix(
          joined("it has ", each, " rows for each position from ", positions.origin,
                 ", as in elasticity, and only one scalar wave equation is served"),
          "If the rows are one unknown each, give each its position. If they are separate equations, "
          "use -pc_type fieldsplit -fieldsplit_pc_type pseudodiff");
  throw Error(
      PETSC_ERR_ARG_SIZ,
      joined("There are ", total, " positions from ", positions.origin, " for ", host.size(),
             total == host.size() ? " rows, but they are not split among the ranks as the rows are" : " rows",
             ". Give one for each row that a rank owns, without ghosts."));
}

}  // namespace pseudodiff
