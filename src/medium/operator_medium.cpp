#include "medium/operator_medium.hpp"

#include "support/huge_pages.hpp"

namespace pseudodiff {

namespace {

std::vector<Complex> complexCopy(const StoredValues<PetscScalar>& values) {
  std::vector<Complex> copy = largeVector<Complex>(values.size());
  forEachIndex(values.size(), [&](Index i) { copy[i] = values[i]; });
  return copy;
}

End endOf(const Face& face) {
  if (face.absorbs()) return End::open;
  return face.kind == PSEUDODIFF_BOUNDARY_FREE ? End::dirichlet
         : face.isWall()                       ? End::neumann
                                               : End::periodic;
}

MediumAxis mediumAxisOf(const OperatorAxis& axis) {
  MediumAxis result;
  if (!axis.present) return result;
  result.low = endOf(axis.faces[0]);
  result.high = endOf(axis.faces[1]);
  result.behind.fill(axis.wraps() ? End::periodic : End::neumann);
  result.first = result.low == End::dirichlet ? 1 : 0;
  result.count = axis.size - result.first - (result.high == End::dirichlet ? 1 : 0);
  result.weights = laplacianWeights(axis.weights);
  for (double& weight : result.weights) weight /= axis.spacing * axis.spacing;
  for (const Complex factor : axis.pointFactor) result.stretch.push_back(1.0 / factor);
  if (axis.has(PSEUDODIFF_BOUNDARY_SPONGE)) result.sponge = axis.sponge;
  return result;
}

double densityContrastOf(const Coefficients& coefficients) {
  const Slabs& slabs = coefficients.slabs();
  double least = HUGE_VAL, most = 0;
  for (Index z = slabs.firstPlane(); z < slabs.firstPlane() + slabs.planes(); ++z) {
    const ValuesView<double> root = coefficients.root(z);
    for (Index i = 0; root && i < slabs.planeSize(); ++i)
      if (root[i] > 0) least = std::min(least, root[i]), most = std::max(most, root[i]);
  }
  return std::max(1.0,
                  std::pow(reduced(slabs.comm(), MPI_MAX, most) / reduced(slabs.comm(), MPI_MIN, least), 2));
}

// Beside a strong jump in density a row is a multiple of the Laplacian's, by rho times the mean 1 / rho
// around it, and its k^2 means little until that is taken out.
void takeOutStiffness(const Coefficients& coefficients, Medium& medium) {
  const Slabs& slabs = coefficients.slabs();
  medium.rowScale.assign(slabs.localSize(), 1);
  medium.columnScale = medium.rowScale;
  const double unit = medium.symbolUnit();
  forEachPointOnThreads(slabs, [&](Index local, const Shape& point) {
    const double root = coefficients.root(point[2])[local % slabs.planeSize()];
    if (root == 0) return;
    double buoyancy = 0;
    for (int index = 0; index < 3; ++index) {
      const OperatorAxis& axis = coefficients.axes[index];
      for (Index back = 0; axis.present && back < 2; ++back) {
        Shape face = point;
        face[index] = axis.midpointImage(point[index] - back).index;
        buoyancy += coefficients.buoyancy(index, face[2])[face[0] + slabs.shape()[0] * face[1]] /
                    (2 * axis.spacing * axis.spacing);
      }
    }
    const double stiffness = root * root * buoyancy / unit;
    medium.rowScale[local] = medium.columnScale[local] = std::sqrt(stiffness);
    medium.wavenumberSquared[local] /= stiffness;
  });
}

// The preconditioner puts the air's surface on the held points. A nearer surface lowers the pressure beside
// it, and without that factor each sweep would leave a larger residual there than it found.
void scaleAlongSurface(const Coefficients& coefficients, Medium& medium) {
  // What a source on the first row of points before a wall makes of the pressure there, over h^2.
  constexpr double responseAtWall = 0.55;
  if (!coefficients.hasSurface) return;
  double step = HUGE_VAL;
  for (const MediumAxis& axis : medium.axes) step = std::min(step, axis.spacing());
  medium.columnScale.resize(medium.slabs().localSize(), 1);
  for (const auto& [local, value] : coefficients.surfaceTerms())
    medium.columnScale[local] *= 1 + responseAtWall * step * step * std::max(-std::real(value), 0.0);
}

}  // namespace

// A sponge stands apart from k^2, since the node sum would give it nodes that cost more than they save.
Medium mediumOf(HelmholtzShell& shell, bool rescaled) {
  const Coefficients& coefficients = shell.prepared();
  Medium medium;
  medium.layout = coefficients.slabs();
  medium.hasRealFields = !complexPetsc;
  medium.isOwnOperator = true;
  for (int axis = 0; axis < 3; ++axis) medium.axes[axis] = mediumAxisOf(coefficients.axes[axis]);
  medium.wavenumberSquared = complexCopy(coefficients.wavenumberSquared);
  medium.rowScale = complexCopy(coefficients.rowScale);
  medium.rowScaleIsSpeedSquared = coefficients.hasRowScale;
  medium.densityContrast = densityContrastOf(coefficients);
  if (rescaled && medium.densityContrast > strongDensityContrast && !coefficients.hasRowScale)
    takeOutStiffness(coefficients, medium);
  for (const Index local : coefficients.held())
    medium.decoupled.push_back({local, coefficients.heldDiagonal()});
  if (rescaled) scaleAlongSurface(coefficients, medium);
  return medium;
}

}  // namespace pseudodiff
