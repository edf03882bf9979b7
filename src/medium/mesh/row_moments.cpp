#include "medium/mesh/row_moments.hpp"

#include <cmath>

#include "medium/mesh/constants.hpp"
#include "medium/mesh/curved_layer.hpp"
#include "medium/mesh/quantiles.hpp"
#include "medium/sums.hpp"

namespace pseudodiff {

namespace {

// Positions closer than this share of the box are the same.
constexpr double samePosition = 1e-9;
// Of Bessel's series. They serve up to half a wavelength between coupled unknowns, and a little beyond.
constexpr int besselTerms = 8;

struct MeshCounts {
  double notFinite = 0, empty = 0, coupled = 0, sharing = 0;
};

double squaredLength(const Position& offset) { return dotProduct(offset, offset); }

bool isStretched(const RowMoments& row, const std::vector<int>& axes) {
  const Complex last = std::conj(row.stiffness[2]);
  const double least = MeshTuning::stretchPhase * std::max(std::norm(last), std::pow(row.volume / 4, 2));
  const auto isOutOfPhase = [&](Complex moment) { return std::abs((moment * last).imag()) > least; };
  return std::any_of(axes.begin(), axes.end(), [&](int axis) { return isOutOfPhase(row.stiffness[axis]); }) ||
         std::any_of(row.shear.begin(), row.shear.end(), isOutOfPhase);
}

RowMoments momentsOfRow(const AssembledMatrix& matrix, const RowPoints& points, Index local,
                        MeshCounts& counts) {
  RowMoments row;
  double sizes = 0, firstSizes = 0, secondSizes = 0, nearest = HUGE_VAL, farthest = 0;
  bool spansBox = false;
  points.forEachCoupling(matrix, local, [&](Index column, const Position& offset, Complex value) {
    const double size = std::sqrt(std::norm(value));
    row.mass -= value;
    if (column == matrix.firstRow() + local) {
      row.diagonal = size;
      return;
    }
    const double squared = squaredLength(offset), distance = std::sqrt(squared);
    for (int axis = 0; axis < 3; ++axis) {
      row.drift[axis] += value * offset[axis];
      row.stiffness[axis] -= value * (offset[axis] * offset[axis] / 2);
      row.shear[axis] -= value * (offset[(axis + 1) % 3] * offset[(axis + 2) % 3] / 2);
      spansBox = spansBox || 2 * std::abs(offset[axis]) > points.extent()[axis];
    }
    sizes += size, firstSizes += size * distance, secondSizes += size * squared;
    nearest = std::min(nearest, distance), farthest = std::max(farthest, distance);
  });
  counts.notFinite += !std::isfinite(row.mass.real() + row.mass.imag());
  counts.empty += sizes + row.diagonal == 0;
  RowMoments dropped;
  dropped.kind = RowKind::held;
  if (!(sizes > penaltyRatio * row.diagonal)) return dropped;
  ++counts.coupled;
  const bool shares = nearest * nearest < samePosition * samePosition * squaredLength(points.extent());
  counts.sharing += shares;
  dropped.kind = RowKind::wrapping;
  if (secondSizes == 0 || (!shares && spansBox && farthest > MeshTuning::wrapRatio * nearest)) return dropped;

  row.weight =
      (row.stiffness[0] + row.stiffness[1] + row.stiffness[2]) / static_cast<double>(points.dimension());
  row.volume = secondSizes / (2 * points.dimension());
  row.step = std::sqrt(secondSizes / sizes);
  row.spacing = std::max(row.step, MeshTuning::spacingPerReach * farthest);
  row.stretched = isStretched(row, points.axes());
  const double drift = std::sqrt(std::norm(row.drift[0]) + std::norm(row.drift[1]) + std::norm(row.drift[2]));
  if (drift > MeshTuning::boundaryDrift * firstSizes) row.kind = RowKind::reflecting;
  return row;
}

void divideByPhase(MPI_Comm comm, MeshRows& mesh) {
  Complex weight;
  for (const RowMoments& row : mesh.rows) weight += row.showsMedium() ? row.weight : 0;
  sumOverRanks(comm, &weight);
  mesh.phase = std::polar(1.0, std::arg(weight));
  const Complex inverse = std::conj(mesh.phase);
  for (RowMoments& row : mesh.rows) {
    row.mass *= inverse;
    row.weight *= inverse;
    for (auto* moments : {&row.stiffness, &row.shear, &row.drift})
      for (Complex& moment : *moments) moment *= inverse;
  }
}

// A row that has lost only a weak coupling looks like an inner one, but a neighbour has lost a strong one.
void markLeaks(const AssembledMatrix& matrix, const RowPoints& points, std::vector<RowMoments>& rows) {
  std::vector<double> leaks;
  for (RowMoments& row : rows) {
    if (row.kind == RowKind::reflecting && !row.stretched &&
        -row.mass.real() > MeshTuning::leastLeak * row.diagonal)
      row.kind = RowKind::leaking;
    leaks.push_back(row.kind == RowKind::leaking ? 1 : 0);
  }
  if (!onAnyRank(matrix.comm(), std::count(leaks.begin(), leaks.end(), 1.0) > 0)) return;
  points.appendGhosts(leaks);
  for (Index local = 0; local < sizeOf(rows); ++local) {
    if (rows[local].kind != RowKind::inner) continue;
    matrix.forEachEntry(matrix.firstRow() + local, [&](Index column, Complex) {
      if (leaks[points.slotOf(column)] > 0) rows[local].kind = RowKind::besideLeak;
    });
  }
}

void summarise(MPI_Comm comm, MeshRows& mesh) {
  Quantiles wavenumbers, steps, spacings;
  for (const RowMoments& row : mesh.rows) {
    if (row.volume == 0) continue;
    steps.add(row.step, 1);
    spacings.add(row.spacing, 1);
    // Where the row's terms cancel, its own ratio means little.
    if (row.showsMedium() && row.weight.real() > 0)
      wavenumbers.add((row.mass / row.weight).real(), std::pow(row.weight.real() / row.volume, 2));
  }
  mesh.largestWavenumberSquared = wavenumbers.at(comm, 1 - MeshTuning::strayShare);
  mesh.typicalWavenumberSquared = wavenumbers.at(comm, 0.5);
  mesh.finestStep = steps.at(comm, MeshTuning::strayShare);
  mesh.typicalStep = steps.at(comm, 0.5);
  mesh.coarsestSpacing = spacings.at(comm, 1 - MeshTuning::strayShare);
}

}  // namespace

MeshRows meshRowsOf(const AssembledMatrix& matrix, const RowPoints& points) {
  MeshRows mesh;
  MeshCounts counts;
  mesh.rows.reserve(matrix.localSize());
  for (Index local = 0; local < matrix.localSize(); ++local)
    mesh.rows.push_back(momentsOfRow(matrix, points, local, counts));
  sumOverRanks(matrix.comm(), &counts);
  requireSoundRows(counts.notFinite, counts.empty);
  if (counts.coupled == 0) refuseMatrix("it is diagonal", "Use -pc_type jacobi");
  if (counts.sharing > MeshTuning::mostSharedShare * counts.coupled)
    refuseMatrix(
        "several of its unknowns share each position, as in elasticity or discontinuous elements, and "
        "only one continuous scalar field is served",
        "If they are separate equations, use -pc_type fieldsplit -fieldsplit_pc_type pseudodiff");

  mesh.hasCurvedLayer = findCurvedLayer(matrix, points, mesh);
  divideByPhase(matrix.comm(), mesh);
  markLeaks(matrix, points, mesh.rows);
  double innerSurplus = 0;  // a curved layer may hold nearly all rows, so it is left out
  for (const RowMoments& row : mesh.rows)
    if (row.kind != RowKind::held && !(mesh.hasCurvedLayer && row.stretched))
      innerSurplus += (row.showsMedium() ? 1 : 0) - MeshTuning::leastInnerShare;
  if (reduced(matrix.comm(), MPI_SUM, innerSurplus) < 0)
    refuseMatrix(
        joined("hardly any row is a Laplacian on the coordinates from ", points.origin(),
               ". Either those are not in the order of the rows, or the elements are not Lagrange's, as "
               "for Maxwell's equations, or the mesh is only an element or two thick"),
        "Give x, y[, z] of the first unknown, then those of the second, and so on");

  summarise(matrix.comm(), mesh);
  const double least = std::pow(MeshTuning::leastAdmittance, 2) * mesh.largestWavenumberSquared;
  for (RowMoments& row : mesh.rows)
    if (row.kind == RowKind::reflecting &&
        std::pow(row.mass.imag(), 2) >
            least * (std::norm(row.drift[0]) + std::norm(row.drift[1]) + std::norm(row.drift[2])))
      row.kind = RowKind::absorbing;
  return mesh;
}

// The mean of exp(i k . r) over all directions is J0(k r) in 2D and sinc(k r) in 3D.
std::vector<Complex> dispersionOf(const AssembledMatrix& matrix, const RowPoints& points,
                                  const MeshRows& mesh, const std::vector<Complex>& wavenumbersSquared) {
  std::array<double, besselTerms> series{1};
  for (int n = 1; n < besselTerms; ++n)
    series[n] = -series[n - 1] / (2 * n * (2 * n - 2 + points.dimension()));
  std::vector<Complex> remainders(matrix.localSize());
  for (Index local = 0; local < matrix.localSize(); ++local) {
    const double k2 = wavenumbersSquared[local].real();
    if (k2 <= 0) continue;
    points.forEachCoupling(matrix, local, [&](Index, const Position& offset, Complex value) {
      const double phase = k2 * squaredLength(offset);
      double sum = 0;
      for (int n = besselTerms - 1; n >= 2; --n) sum = sum * phase + series[n];
      remainders[local] += value * (sum * phase * phase);
    });
    remainders[local] *= std::conj(mesh.phase);
  }
  return remainders;
}

}  // namespace pseudodiff
