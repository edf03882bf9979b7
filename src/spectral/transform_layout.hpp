// Which rank holds what, before and after a distributed transform.
#pragma once

#include <array>

#include "spectral/axis.hpp"

namespace pseudodiff {

struct TransformLayout {
  MPI_Comm comm = MPI_COMM_NULL;
  std::array<SpectralAxis, 3> axes;
  // Rank r holds planes planeStarts[r] to planeStarts[r + 1]. Planes that no rank holds are zero padding.
  std::vector<Index> planeStarts;
  // The modes kx of each rank. Its column j has kx = modes[rank][j / ny] and ky = j % ny.
  std::vector<std::vector<Index>> modes;

  int rank() const;
  Index planeSize() const { return axes[0].size * axes[1].size; }
  Index firstPlane() const { return planeStarts[rank()]; }
  Index planes() const { return planeStarts[rank() + 1] - firstPlane(); }
  Index columns() const { return sizeOf(modes[rank()]) * axes[1].size; }
  double gain() const { return axes[0].gain() * axes[1].gain() * axes[2].gain(); }

  bool operator==(const TransformLayout& other) const {
    return comm == other.comm && axes == other.axes && planeStarts == other.planeStarts &&
           modes == other.modes;
  }
};

}  // namespace pseudodiff
