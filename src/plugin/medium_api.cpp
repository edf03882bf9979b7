// The setters of pseudodiff/pc.h that describe a user's own operator.
#include <algorithm>
#include <cmath>

#include "plugin/pc.hpp"

namespace pseudodiff {

namespace {

// Nothing for NULL.
OwnedVec checkedCopy(Vec vector, const char* name, Range range) {
  OwnedVec copy;
  if (vector == nullptr) return copy;
  requireEntries(vector, name, range);
  check(VecDuplicate(vector, copy.out()));
  check(VecCopy(vector, copy));
  return copy;
}

bool isVertexWall(PCPseudodiffEnd end) {
  return end == PC_PSEUDODIFF_END_DIRICHLET || end == PC_PSEUDODIFF_END_NEUMANN;
}

bool isCellWall(PCPseudodiffEnd end) {
  return end == PC_PSEUDODIFF_END_CELL_DIRICHLET || end == PC_PSEUDODIFF_END_CELL_NEUMANN;
}

}  // namespace

// The values are checked at set-up, where all ranks are sure to meet.
PetscErrorCode setPcCoordinates(PC pc, PetscInt dimension, PetscInt count, PetscReal* coordinates) {
  return changePc(pc, "PCSetCoordinates", [&](PcData& data) {
    require(dimension >= 1 && dimension <= 3 && count >= 0, PETSC_ERR_ARG_OUTOFRANGE, "PCSetCoordinates got ",
            count, " points of ", dimension,
            " coordinates each. Give the dimension, from 1 to 3, and then the number of points.");
    if (count > 0) requirePointer(coordinates, "array of coordinates");
    Positions& positions =
        data.coordinates.emplace(Positions{std::vector<Position>(count), "PCSetCoordinates"});
    for (Index i = 0; i < count; ++i)
      std::copy_n(coordinates + i * dimension, dimension, positions.points[i].begin());
  });
}

}  // namespace pseudodiff

using namespace pseudodiff;

PetscErrorCode PCPseudodiffSetMedium(PC pc, PetscReal omega, Vec speed, Vec attenuation) {
  return changePc(pc, __func__, [&](PcData& data) {
    require(std::isfinite(omega) && omega >= 0 && speed != nullptr, PETSC_ERR_ARG_OUTOFRANGE,
            "The medium needs a vector of speeds, and omega as 2 pi times the frequency, not below 0.");
    require(complexPetsc || attenuation == nullptr, PETSC_ERR_SUP,
            "The attenuation needs complex PETSc. Pass NULL, or use a complex build.");
    OwnedVec k = checkedCopy(speed, "speed", Range::positive);
    data.given.attenuation = checkedCopy(attenuation, "attenuation", Range::finite);
    for (PetscScalar& value : WriteEntries(k)) value = omega / value;
    data.given.realWavenumber = std::move(k);
    data.given.wavenumberSquared.reset();
  });
}

PetscErrorCode PCPseudodiffSetWavenumberSquared(PC pc, Vec k2) {
  return changePc(pc, __func__, [&](PcData& data) {
    data.given.wavenumberSquared = checkedCopy(k2, "squared wavenumber", Range::finite);
    data.given.realWavenumber.reset();
    data.given.attenuation.reset();
  });
}

PetscErrorCode PCPseudodiffSetRowScale(PC pc, Vec scale) {
  return changePc(pc, __func__, [&](PcData& data) {
    data.given.rowScale = checkedCopy(scale, "row scale", Range::nonZero);
  });
}

PetscErrorCode PCPseudodiffSetStencil(PC pc, PetscInt order, PetscInt dimension, const PetscReal spacing[]) {
  return changePc(pc, __func__, [&](PcData& data) {
    require(order >= 2 && order <= 8 && order % 2 == 0, PETSC_ERR_ARG_OUTOFRANGE,
            "There is no stencil of order ", order, ". Use 2, 4, 6 or 8.");
    const auto isLength = [](double step) { return std::isfinite(step) && step > 0; };
    require(dimension >= 1 && dimension <= 3 && spacing != nullptr &&
                std::all_of(spacing, spacing + dimension, isLength),
            PETSC_ERR_ARG_OUTOFRANGE,
            "The stencil needs one to three spacings. Give a positive length for each axis.");
    data.given.order = static_cast<int>(order);
    data.given.spacing.assign(spacing, spacing + dimension);
  });
}

PetscErrorCode PCPseudodiffSetEnds(PC pc, PetscInt axis, PCPseudodiffEnd low, PCPseudodiffEnd high) {
  return changePc(pc, __func__, [&](PcData& data) {
    require(axis >= 0 && axis < 3, PETSC_ERR_ARG_OUTOFRANGE, "There is no axis ", axis, ". Use 0, 1 or 2.");
    for (const PCPseudodiffEnd end : {low, high})
      requireEnum(end, PC_PSEUDODIFF_END_ABSORBING, "kind of end");
    require((low == PC_PSEUDODIFF_END_PERIODIC) == (high == PC_PSEUDODIFF_END_PERIODIC), PETSC_ERR_ARG_INCOMP,
            "Only one end of axis ", axis, " is periodic. Make both so, or neither.");
    require(!(isVertexWall(low) && isCellWall(high)) && !(isCellWall(low) && isVertexWall(high)),
            PETSC_ERR_ARG_INCOMP, "Only one wall of axis ", axis,
            " is cell-centred. Give both the centring of its Neumann wall.");
    data.given.ends[axis] = {{low, high}};
  });
}

PetscErrorCode PCPseudodiffSetTimeSign(PC pc, PetscInt sign) {
  return changePc(pc, __func__, [&](PcData& data) {
    require(sign == 1 || sign == -1, PETSC_ERR_ARG_OUTOFRANGE, "The sign of time is ", sign,
            ". Use -1 for exp(-i omega t), or +1.");
    data.given.timeSign = static_cast<double>(sign);
  });
}
