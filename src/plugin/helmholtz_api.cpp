// The functions of pseudodiff/helmholtz.h.
#include <algorithm>
#include <cmath>

#include "operator/shell.hpp"
#include "plugin/arguments.hpp"
#include "pseudodiff/helmholtz.h"
#include "support/huge_pages.hpp"

namespace pseudodiff {

namespace {

template <class Body>
PetscErrorCode withOperator(Mat matrix, const char* function, Body&& body) {
  return guarded(matrix, function, [&] {
    requireHandle(matrix, MAT_CLASSID, "matrix");
    HelmholtzShell* shell = HelmholtzShell::find(matrix);
    require(shell != nullptr, PETSC_ERR_ARG_WRONG, function, " needs a matrix from MatCreateHelmholtz.");
    body(*shell);
  });
}

std::vector<PetscScalar> checkedSlab(const HelmholtzShell& shell, Vec vector, const char* name, Range range) {
  requireEntries(vector, name, range);
  return shell.map()->toSlab(vector);
}

std::vector<double> realParts(const std::vector<PetscScalar>& slab) {
  std::vector<double> parts = largeVector<double>(slab.size());
  std::transform(slab.begin(), slab.end(), parts.begin(), [](PetscScalar value) { return std::real(value); });
  return parts;
}

template <class Read>
void readChecked(const HelmholtzShell& shell, Vec vector, const char* name, Range range, Read&& read) {
  requireEntries(vector, name, range);
  shell.map()->readSlab(vector, read);
}

bool isSinglePrecision(PseudodiffPrecision precision) {
  require(precision == PSEUDODIFF_PRECISION_SINGLE || precision == PSEUDODIFF_PRECISION_DOUBLE,
          PETSC_ERR_ARG_OUTOFRANGE,
          "Unknown precision. Use PSEUDODIFF_PRECISION_SINGLE or PSEUDODIFF_PRECISION_DOUBLE.");
  return precision == PSEUDODIFF_PRECISION_SINGLE;
}

// i times a loss; zero for a NULL vector.
std::vector<PetscScalar> imaginarySlab(const HelmholtzShell& shell, Vec loss, const char* name) {
  if (loss == nullptr) return std::vector<PetscScalar>(shell.map()->slabs().localSize());
  require(complexPetsc, PETSC_ERR_SUP, "The ", name,
          " needs complex PETSc. Pass NULL, or use a complex build.");
  std::vector<PetscScalar> slab = checkedSlab(shell, loss, name, Range::finite);
  for (PetscScalar& value : slab) value *= toScalar(Complex(0, 1));
  return slab;
}

int checkedAxis(const HelmholtzShell& shell, PetscInt axis) {
  const int dimension = shell.layout().dimension();
  require(axis >= 0 && axis < dimension, PETSC_ERR_ARG_OUTOFRANGE, "There is no axis ", axis, ". Use 0 to ",
          dimension - 1, ".");
  return shapeAxis(dimension, static_cast<int>(axis));
}

void checkOmega(PetscReal omega) {
  require(std::isfinite(omega) && omega >= 0, PETSC_ERR_ARG_OUTOFRANGE, "omega is ", omega,
          ". Give 2 pi times the frequency, not below 0.");
}

void setMedium(HelmholtzShell& shell, const PetscScalar* k2, std::optional<const PetscScalar*> rowScale) {
  Coefficients& c = shell.edit();
  const auto stored = [&](const PetscScalar* values) {
    return StoredValues<PetscScalar>(c.slabs().localSize(), c.isSingle(),
                                     [values](Index i) { return values[i]; });
  };
  c.wavenumberSquared = {};
  c.rowScale = {};
  c.wavenumberSquared = stored(k2);
  if (rowScale) c.rowScale = stored(*rowScale);
  c.hasMedium = true;
  c.hasRowScale = rowScale.has_value();
}

// Replaces each entry by map(entry, sqrt(rho), row scale), and by zero at held points.
template <class Map>
void mapEntries(HelmholtzShell& shell, Vec vector, Map&& map) {
  requireHandle(vector, VEC_CLASSID, "vector");
  const Coefficients& c = shell.prepared();
  const Index size = c.slabs().localSize();
  const ValuesView<double> roots = size > 0 ? c.root(c.slabs().firstPlane()) : ValuesView<double>();
  const auto mapSlab = [&](PetscScalar* slab) {
    forEachIndex(size, [&](Index i) {
      // Zeros are not written, so that the pages of a source stay untouched.
      if (slab[i] == 0.0) return;
      const double root = roots ? roots[i] : 1;
      slab[i] =
          root == 0 ? PetscScalar(0) : map(slab[i], root, c.hasRowScale ? c.rowScale[i] : PetscScalar(1));
    });
  };
  if (!shell.map()->redistributes()) {
    shell.map()->requireLayout(vector);
    return mapSlab(WriteEntries(vector).data());
  }
  std::vector<PetscScalar> slab = shell.map()->toSlab(vector);
  mapSlab(slab.data());
  shell.map()->fromSlab(slab.data(), WriteEntries(vector).data());
}

}  // namespace

}  // namespace pseudodiff

using namespace pseudodiff;

PetscErrorCode MatCreateHelmholtz(DM da, Mat* A) {
  return guarded(da, __func__, [&] {
    check(PseudodiffInitializePackage());
    requireHandle(da, DM_CLASSID, "DMDA");
    requirePointer(A, "address for the matrix");
    *A = HelmholtzShell::create(da).release();
  });
}

PetscErrorCode MatHelmholtzCreateOnSlabs(MPI_Comm comm, PetscInt dimension, const PetscInt sizes[], Mat* A) {
  return guarded(nullptr, __func__, [&] {
    check(PseudodiffInitializePackage());
    requirePointer(sizes, "array of sizes");
    requirePointer(A, "address for the matrix");
    require(dimension >= 1 && dimension <= 3, PETSC_ERR_ARG_OUTOFRANGE, "A grid cannot have ", dimension,
            " axes. Use 1, 2 or 3.");
    Shape shape{1, 1, 1};
    double points = 1;
    for (int axis = 0; axis < dimension; ++axis) {
      require(sizes[axis] >= 1, PETSC_ERR_ARG_OUTOFRANGE, "Axis ", axis, " has ", sizes[axis],
              " points. Give it at least one.");
      shape[shapeAxis(static_cast<int>(dimension), axis)] = sizes[axis];
      points *= static_cast<double>(sizes[axis]);
    }
    require(points <= static_cast<double>(PETSC_MAX_INT), PETSC_ERR_ARG_OUTOFRANGE,
            "This PETSc cannot number ", points, " points. Use one with 64-bit indices.");
    *A = HelmholtzShell::create(comm, static_cast<int>(dimension), shape).release();
  });
}

PetscErrorCode MatHelmholtzSetSpacing(Mat A, const PetscReal spacing[]) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    requirePointer(spacing, "array of spacings");
    for (int axis = 0; axis < shell.layout().dimension(); ++axis) {
      require(std::isfinite(spacing[axis]) && spacing[axis] > 0, PETSC_ERR_ARG_OUTOFRANGE,
              "The spacing of axis ", axis, " is ", spacing[axis], ". Give a positive length.");
      shell.edit().axes[checkedAxis(shell, axis)].spacing = spacing[axis];
    }
  });
}

PetscErrorCode MatHelmholtzSetOrder(Mat A, PetscInt order) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    require(order >= 2 && order <= 2 * maxRadius && order % 2 == 0, PETSC_ERR_ARG_OUTOFRANGE,
            "There is no stencil of order ", order, ". Use 2, 4, 6 or 8.");
    shell.edit().order = static_cast<int>(order);
  });
}

PetscErrorCode MatHelmholtzSetPrecision(Mat A, PseudodiffPrecision precision) {
  return withOperator(
      A, __func__, [&](HelmholtzShell& shell) { shell.edit().setPrecision(isSinglePrecision(precision)); });
}

PetscErrorCode MatHelmholtzSetVecPrecision(Mat A, PseudodiffPrecision precision) {
  return withOperator(
      A, __func__, [&](HelmholtzShell& shell) { shell.makesSingleVectors = isSinglePrecision(precision); });
}

PetscErrorCode MatHelmholtzSetLargestWavenumber(Mat A, PetscReal k) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    require(std::isfinite(k) && k >= 0, PETSC_ERR_ARG_OUTOFRANGE, "The largest wavenumber is ", k,
            ". Give omega over the least speed, or 0.");
    shell.edit().largestWavenumber = k;
  });
}

PetscErrorCode MatHelmholtzSetBoundary(Mat A, PetscInt axis, PseudodiffSide side, PseudodiffBoundary kind,
                                       PetscInt layer_points) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    Face face{kind, 0};
    require((side == PSEUDODIFF_LOW || side == PSEUDODIFF_HIGH) &&
                (face.absorbs() || face.isWall() || kind == PSEUDODIFF_BOUNDARY_PERIODIC),
            PETSC_ERR_ARG_OUTOFRANGE, "Unknown side or kind of face. Use the names in pseudodiff/base.h.");
    if (face.absorbs()) {
      require(complexPetsc, PETSC_ERR_SUP, "A PML or a sponge needs complex PETSc. Use a complex build.");
      require(layer_points > 0, PETSC_ERR_ARG_OUTOFRANGE, "A layer of ", layer_points,
              " points absorbs nothing. Use about 10 for a PML and 40 for a sponge.");
      face.layer = layer_points;
    }
    shell.edit().axes[checkedAxis(shell, axis)].faces[side] = face;
  });
}

PetscErrorCode MatHelmholtzSetLeastStretch(Mat A, PetscInt axis, PseudodiffSide side, PetscReal sigma) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    require(side == PSEUDODIFF_LOW || side == PSEUDODIFF_HIGH, PETSC_ERR_ARG_OUTOFRANGE,
            "Unknown side. Use PSEUDODIFF_LOW or PSEUDODIFF_HIGH.");
    require(std::isfinite(sigma) && sigma >= 0, PETSC_ERR_ARG_OUTOFRANGE, "The least stretch is ", sigma,
            ". Give 0 or more; about 1 is usual.");
    shell.edit().axes[checkedAxis(shell, axis)].leastStretch[side] = sigma;
  });
}

PetscErrorCode MatHelmholtzSetMedium(Mat A, PetscReal omega, Vec speed, Vec attenuation) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    checkOmega(omega);
    const std::vector<PetscScalar> c = checkedSlab(shell, speed, "speed", Range::positive);
    std::vector<PetscScalar> k2 = imaginarySlab(shell, attenuation, "attenuation");
    for (Index i = 0; i < sizeOf(k2); ++i) {
      const PetscScalar k = omega / c[i] + k2[i];
      k2[i] = k * k;
    }
    setMedium(shell, k2.data(), std::nullopt);
  });
}

PetscErrorCode MatHelmholtzSetWavenumberSquared(Mat A, Vec k2) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    readChecked(shell, k2, "squared wavenumber", Range::finite,
                [&](const PetscScalar* slab) { setMedium(shell, slab, std::nullopt); });
  });
}

PetscErrorCode MatHelmholtzSetPaperMedium(Mat A, PetscReal omega, Vec speed, Vec damping) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    checkOmega(omega);
    std::vector<PetscScalar> c2 = checkedSlab(shell, speed, "speed", Range::positive);
    std::vector<PetscScalar> k2 = imaginarySlab(shell, damping, "damping");
    for (Index i = 0; i < sizeOf(k2); ++i) {
      c2[i] *= c2[i];
      k2[i] = omega * (omega + k2[i]) / c2[i];
    }
    setMedium(shell, k2.data(), c2.data());
  });
}

PetscErrorCode MatHelmholtzSetDensity(Mat A, Vec density) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    if (density == nullptr) return shell.edit().clearDensity();
    readChecked(shell, density, "density", Range::positive,
                [&](const PetscScalar* slab) { shell.edit().setDensity(slab); });
  });
}

PetscErrorCode MatHelmholtzSetFaceDensity(Mat A, PetscInt axis, Vec density) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    const int checked = checkedAxis(shell, axis);
    readChecked(shell, density, "density", Range::positive,
                [&](const PetscScalar* slab) { shell.edit().setFaceDensity(checked, slab); });
  });
}

PetscErrorCode MatHelmholtzSetPressureRelease(Mat A, Vec mask) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    std::vector<Index> released;
    if (mask != nullptr) {
      const std::vector<PetscScalar> slab = checkedSlab(shell, mask, "mask", Range::finite);
      for (Index i = 0; i < sizeOf(slab); ++i)
        if (slab[i] != 0.0) released.push_back(i);
    }
    shell.edit().released = std::move(released);
  });
}

PetscErrorCode MatHelmholtzSetSurface(Mat A, Vec distance) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    shell.edit().surfaceDistance = distance != nullptr
                                       ? realParts(checkedSlab(shell, distance, "distance", Range::finite))
                                       : std::vector<double>();
    shell.edit().hasSurface = distance != nullptr;
  });
}

PetscErrorCode MatHelmholtzSourceToRightHandSide(Mat A, Vec s) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    mapEntries(shell, s,
               [](PetscScalar source, double root, PetscScalar scale) { return -scale * source / root; });
  });
}

PetscErrorCode MatHelmholtzSolutionToPressure(Mat A, Vec u) {
  return withOperator(A, __func__, [&](HelmholtzShell& shell) {
    mapEntries(shell, u, [](PetscScalar solution, double root, PetscScalar) { return root * solution; });
  });
}
