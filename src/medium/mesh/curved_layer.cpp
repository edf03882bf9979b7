#include "medium/mesh/curved_layer.hpp"

#include "medium/mesh/patches.hpp"

namespace pseudodiff {

namespace {

// Whether the second moments stand out from their terms.
bool isTelling(const RowMoments& row) {
  return std::abs(row.weight) > MeshTuning::leastTellingWeight * row.volume;
}

// Deep in a strong PML, the stiffness along the stretch is too small for its phase to show.
bool isDeepInLayer(const RowMoments& row, const std::vector<int>& axes) {
  double deviation = 0;
  for (const int axis : axes) deviation += std::norm(row.stiffness[axis] - row.weight);
  for (const Complex shear : row.shear) deviation += 2 * std::norm(shear);
  return isTelling(row) && deviation > std::pow(MeshTuning::deepAnisotropy, 2) * std::norm(row.weight) &&
         std::abs(std::sin(std::arg(row.mass * std::conj(row.weight)))) > MeshTuning::layerOnset;
}

// For each row, the share of the unknowns that it couples to for which isMarked(local) holds.
template <class IsMarked>
std::vector<double> markedShares(const AssembledMatrix& matrix, const RowPoints& points,
                                 IsMarked&& isMarked) {
  std::vector<double> marks(matrix.localSize()), shares(marks.size());
  for (Index local = 0; local < matrix.localSize(); ++local) marks[local] = isMarked(local) ? 1 : 0;
  points.appendGhosts(marks);
  for (Index local = 0; local < matrix.localSize(); ++local) {
    double count = 0;
    matrix.forEachEntry(matrix.firstRow() + local, [&](Index column, Complex) {
      ++count, shares[local] += marks[points.slotOf(column)];
    });
    shares[local] /= count;
  }
  return shares;
}

// The mixed derivatives over the stiffness. A layer along the axes has none.
double shearOf(const std::vector<StiffnessPatch>& patches) {
  double shear = 0, total = 0;
  for (const StiffnessPatch& patch : patches) {
    shear += std::hypot(std::abs(patch.shear[0]), std::abs(patch.shear[1]), std::abs(patch.shear[2]));
    total += std::abs(patch.weight);
  }
  return total > 0 ? shear / total : 0;
}

}  // namespace

bool findCurvedLayer(const AssembledMatrix& matrix, const RowPoints& points, MeshRows& mesh) {
  MPI_Comm comm = matrix.comm();
  std::vector<RowMoments>& rows = mesh.rows;
  const auto countOf = [&](const auto& holds) {
    double count = 0;
    for (Index local = 0; local < sizeOf(rows); ++local) count += holds(local) ? 1 : 0;
    return reduced(comm, MPI_SUM, count);
  };
  std::vector<bool> inLayer(rows.size());
  for (Index local = 0; local < sizeOf(rows); ++local)
    inLayer[local] = rows[local].stretched || isDeepInLayer(rows[local], points.axes());
  const auto isInside = [&](Index local) -> bool { return inLayer[local]; };

  // Rows on an absorbing boundary look stretched too, but their inner neighbours do not.
  const std::vector<double> around =
      markedShares(matrix, points, [&](Index local) { return isInside(local) || !isTelling(rows[local]); });
  const auto isBuried = [&](Index local) { return isInside(local) && around[local] == 1; };
  if (countOf(isBuried) <= MeshTuning::leastBuriedShare * countOf(isInside) ||
      shearOf(stiffnessPatches(comm, points, mesh, isBuried)) < MeshTuning::leastCurvedShear)
    return false;

  const std::vector<double> buried = markedShares(matrix, points, isBuried);
  for (Index local = 0; local < sizeOf(rows); ++local) inLayer[local] = isInside(local) && buried[local] > 0;
  // A row that does not show its stretch goes with most of its neighbours.
  for (int pass = 0; pass < MeshTuning::layerClosingPasses; ++pass) {
    const std::vector<double> inside = markedShares(matrix, points, isInside);
    for (Index local = 0; local < sizeOf(rows); ++local)
      inLayer[local] = isInside(local) || inside[local] > 0.5;
  }
  // With nothing to enclose, it is a lossy, anisotropic medium.
  if (countOf([&](Index local) { return rows[local].kind == RowKind::inner && !isInside(local); }) == 0)
    return false;
  for (Index local = 0; local < sizeOf(rows); ++local) rows[local].stretched = isInside(local);
  return true;
}

}  // namespace pseudodiff
