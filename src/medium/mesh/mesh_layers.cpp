// In a PML along one axis, the stiffness along that axis is divided by the stretch s, and the others'
// multiplied.
#include "medium/mesh/constants.hpp"
#include "medium/mesh/faces.hpp"
#include "medium/sums.hpp"

namespace pseudodiff {

namespace {

struct PlaneStiffness {
  Complex along, across;
};

// From the middle third of the other axes, which is clear of their layers.
std::vector<PlaneStiffness> stiffnessProfile(MPI_Comm comm, const RowPoints& points, const MeshRows& mesh,
                                             int axis, Index intervals) {
  std::vector<PlaneStiffness> profile(intervals + 1);
  const Position& extent = points.extent();
  for (Index local = 0; local < sizeOf(mesh.rows); ++local) {
    const RowMoments& row = mesh.rows[local];
    const Position& at = points[local];
    const auto isCentral = [&](int other) {
      return 6 * std::abs(at[other] - extent[other] / 2) <= extent[other];
    };
    if (row.kind == RowKind::absorbing || !isCentral((axis + 1) % 3) || !isCentral((axis + 2) % 3) ||
        std::min(at[axis], extent[axis] - at[axis]) <= MeshTuning::onFace * row.step)
      continue;
    const Complex along = row.stiffness[axis];
    const Complex across =
        (row.stiffness[(axis + 1) % 3] + row.stiffness[(axis + 2) % 3]) / (points.dimension() - 1.0);
    const double place = at[axis] / extent[axis] * static_cast<double>(intervals);
    const Index below = std::min(static_cast<Index>(place), intervals - 1);
    for (const Index plane : {below, below + 1}) {
      const double share = 1 - std::abs(place - static_cast<double>(plane));
      profile[plane].along += share * along;
      profile[plane].across += share * across;
    }
  }
  sumOverRanks(comm, profile.data(), sizeOf(profile));
  return profile;
}

Complex stretchOf(const PlaneStiffness& plane) {
  const double phase = std::arg(plane.across);
  const Complex inverseSquare = plane.along / plane.across;
  const double sizeSquared = -std::sin(2 * phase) / inverseSquare.imag();
  if (std::abs(phase) > MeshTuning::deepPhase && sizeSquared > 0 && std::isfinite(sizeSquared))
    return std::polar(std::sqrt(sizeSquared), phase);
  return 1.0 / std::sqrt(inverseSquare);
}

// A curved absorbing boundary also gives a phase to the planes that touch it, but only across them.
bool isStretchedPlane(const PlaneStiffness& plane) {
  return plane.along.imag() * plane.across.imag() < 0 &&
         std::abs(std::sin(std::arg(plane.along))) > MeshTuning::leastLayerPhase / 2;
}

// The stretch at the planes from one face inwards, for as long as there is one.
std::vector<Complex> layerFrom(const std::vector<PlaneStiffness>& profile, int side) {
  std::vector<Complex> layer;
  Index empty = 0;  // planes that a coarse mesh has no rows near
  bool isDeep = false;
  for (Index depth = 0; 2 * depth + 2 < sizeOf(profile); ++depth) {
    const PlaneStiffness& plane = profile[side == 0 ? depth : sizeOf(profile) - 1 - depth];
    if (plane.along == 0.0 || plane.across == 0.0) {
      ++empty;
      continue;
    }
    const Complex stretch = stretchOf(plane);
    if (std::abs(std::arg(stretch)) < MeshTuning::layerOnset) break;
    // Without the stretch in the other axes' stiffness, the matrix is not in the symmetric form.
    isDeep = isDeep || (isStretchedPlane(plane) &&
                        std::min(std::abs(std::arg(stretch)), std::abs(std::arg(plane.across))) >
                            MeshTuning::leastLayerPhase);
    layer.insert(layer.end(), 1 + std::exchange(empty, 0), stretch);
  }
  if (!isDeep) layer.clear();
  return layer;
}

}  // namespace

void findMeshLayers(MPI_Comm comm, const RowPoints& points, const MeshRows& mesh, double step, MeshBox& box) {
  for (const int index : points.axes()) {
    MeshAxis& axis = box[index];
    const auto intervals = static_cast<Index>(std::ceil(axis.length / step));
    const std::vector<PlaneStiffness> profile = stiffnessProfile(comm, points, mesh, index, intervals);
    for (int side = 0; side < 2; ++side) {
      const std::vector<Complex> layer = layerFrom(profile, side);
      if (layer.empty()) continue;
      axis.stretch.resize(profile.size(), 1);
      if (side == 0)
        std::copy(layer.begin(), layer.end(), axis.stretch.begin());
      else
        std::copy(layer.begin(), layer.end(), axis.stretch.rbegin());
      axis.faces[side].layer =
          axis.length * static_cast<double>(layer.size()) / static_cast<double>(intervals);
    }
  }
}

}  // namespace pseudodiff
