#include "medium/mesh/auxiliary_grid.hpp"

#include "medium/given_medium.hpp"
#include "medium/mesh/constants.hpp"
#include "spectral/axis.hpp"
#include "support/free_memory.hpp"

namespace pseudodiff {

namespace {

Index pointsBeyond(const MeshFace& face) {
  if (face.end != End::open) return 0;
  return MeshTuning::marginPoints + (face.layer > 0 ? 0 : MeshTuning::layerPoints);
}

Complex hostStretchAt(const MeshAxis& axis, double x) {
  if (axis.stretch.empty()) return 1;
  const Index intervals = sizeOf(axis.stretch) - 1;
  const double place = std::clamp(x / axis.length, 0.0, 1.0) * static_cast<double>(intervals);
  const Index below = std::min(static_cast<Index>(place), intervals - 1);
  return axis.stretch[below] +
         (place - static_cast<double>(below)) * (axis.stretch[below + 1] - axis.stretch[below]);
}

// A stretch that rises as a square over the outermost points. `strength` has the sign of loss.
void addOwnLayer(std::vector<Complex>& stretch, int side, double strength) {
  for (Index i = 0; i < MeshTuning::layerPoints; ++i) {
    const double depth = 1 - (static_cast<double>(i) + 0.5) / MeshTuning::layerPoints;
    stretch[side == 0 ? i : sizeOf(stretch) - 1 - i] = {1, strength * depth * depth};
  }
}

}  // namespace

Position AuxiliaryGrid::positionOf(const Shape& point) const {
  Position at{};
  for (int axis = 0; axis < 3; ++axis)
    at[axis] = corner[axis] + (static_cast<double>(point[axis]) + 0.5) * spacing[axis];
  return at;
}

void requireAffordableGrid(const AssembledMatrix& matrix, const RowPoints& points, double step) {
  double count = 1;
  for (const int axis : points.axes()) count *= points.extent()[axis] / step + 2 * MeshTuning::layerPoints;
  const double bytes = count * MeshTuning::bytesPerPoint, perRow = count / static_cast<double>(matrix.size());
  if (bytes > freeBytes(matrix.comm()) ||
      (perRow > MeshTuning::mostPointsPerRow && count > MeshTuning::alwaysAffordablePoints))
    throw BeyondGrid(
        joined("a grid over the box around its mesh would need ", std::ceil(bytes / 1e9),
               " GB of memory for ", std::round(count), " points, ", std::ceil(perRow), " for each unknown"),
        "Turn a thin mesh so that it lies along the axes, and check for stray coordinates");
}

AuxiliaryGrid gridOver(MPI_Comm comm, const MeshBox& box, double step, double wavenumber, double lossSign) {
  AuxiliaryGrid grid;
  Shape shape{1, 1, 1};
  for (int index = 0; index < 3; ++index) {
    if (box[index].length == 0) continue;
    const auto& [low, high] = box[index].faces;
    const double length = high.position - low.position;
    const Index beyond = pointsBeyond(low) + pointsBeyond(high);
    MediumAxis& axis = grid.axes[index];
    // The points that a quick transform adds make the grid finer.
    axis.count = shape[index] =
        fastSize(std::max(MeshTuning::leastPoints, static_cast<Index>(std::ceil(length / step)) + beyond));
    const double spacing = grid.spacing[index] = length / static_cast<double>(axis.count - beyond);
    grid.corner[index] = low.position - static_cast<double>(pointsBeyond(low)) * spacing;
    axis.low = low.end;
    axis.high = high.end;
    axis.cellCentred = low.end != End::open || high.end != End::open;
    axis.weights = centralWeights(MeshTuning::order);
    for (double& weight : axis.weights) weight /= spacing * spacing;
    if (!axis.isOpen()) continue;

    for (Index i = 0; i < axis.count; ++i)
      axis.stretch.push_back(hostStretchAt(box[index], grid.positionOf({i, i, i})[index]));
    const double strength =
        -1.5 * std::log(MeshTuning::layerReflection) / (wavenumber * spacing * MeshTuning::layerPoints);
    for (int side = 0; side < 2; ++side)
      if (const MeshFace& face = box[index].faces[side]; face.end == End::open && face.layer == 0)
        addOwnLayer(axis.stretch, side, lossSign * strength);
  }
  grid.slabs = Slabs(comm, shape);
  return grid;
}

}  // namespace pseudodiff
