// A few patches along each axis of a mesh's box. Sums over them are free of the single rows' noise.
#pragma once

#include "medium/mesh/constants.hpp"
#include "medium/mesh/row_moments.hpp"
#include "medium/sums.hpp"

namespace pseudodiff {

inline constexpr Index patchCount =
    MeshTuning::patchesPerAxis * MeshTuning::patchesPerAxis * MeshTuning::patchesPerAxis;

inline Index patchOfRow(const RowPoints& points, Index local) {
  constexpr Index count = MeshTuning::patchesPerAxis;
  Index patch = 0;
  for (const int axis : points.axes())
    patch = patch * count +
            std::min(count - 1, static_cast<Index>(points[local][axis] / points.extent()[axis] * count));
  return patch;
}

struct StiffnessPatch {
  Complex weight;
  std::array<Complex, 3> excess, shear;  // the first is by how much each axis's stiffness exceeds the weight
};

// Collective. Of the rows for which counts(local) holds.
template <class Counts>
std::vector<StiffnessPatch> stiffnessPatches(MPI_Comm comm, const RowPoints& points, const MeshRows& mesh,
                                             Counts&& counts) {
  std::vector<StiffnessPatch> patches(patchCount);
  for (Index local = 0; local < sizeOf(mesh.rows); ++local) {
    if (!counts(local)) continue;
    const RowMoments& row = mesh.rows[local];
    StiffnessPatch& patch = patches[patchOfRow(points, local)];
    patch.weight += row.weight;
    for (const int axis : points.axes()) patch.excess[axis] += row.stiffness[axis] - row.weight;
    for (int axis = 0; axis < 3; ++axis) patch.shear[axis] += row.shear[axis];
  }
  sumOverRanks(comm, patches.data(), sizeOf(patches));
  return patches;
}

}  // namespace pseudodiff
