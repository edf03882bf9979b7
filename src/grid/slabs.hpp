// A grid cut into slabs of whole planes, one slab per rank.
#pragma once

#include <array>
#include <vector>

#include "support/numbers.hpp"

namespace pseudodiff {

// Points along x, y and z, with x fastest in memory. So that one code path serves every dimension, z is
// always the slowest real axis: a 2D grid is (nx, 1, ny) and a 1D grid is (1, 1, n).
using Shape = std::array<Index, 3>;

// Where axis `axis` of a grid of `dimension` axes lies in a Shape.
inline int shapeAxis(int dimension, int axis) { return axis == dimension - 1 ? 2 : axis; }

// starts[r] to starts[r + 1] is part r of `count` things, split as evenly as a DMDA does.
std::vector<Index> evenStarts(Index count, int parts);

class Slabs {
 public:
  Slabs() = default;
  // Rank r holds planes starts[r] to starts[r + 1], which may be none. `comm` is borrowed.
  Slabs(MPI_Comm comm, const Shape& shape, std::vector<Index> starts);
  Slabs(MPI_Comm comm, const Shape& shape);

  MPI_Comm comm() const { return comm_; }
  int rank() const { return rank_; }
  int ranks() const { return static_cast<int>(starts_.size()) - 1; }
  const Shape& shape() const { return shape_; }
  const std::vector<Index>& starts() const { return starts_; }

  Index firstPlane() const { return starts_[rank_]; }
  Index planes() const { return starts_[rank_ + 1] - starts_[rank_]; }
  Index planeSize() const { return shape_[0] * shape_[1]; }
  Index localSize() const { return planes() * planeSize(); }
  bool holds(Index plane) const { return plane >= firstPlane() && plane < starts_[rank_ + 1]; }
  int ownerOf(Index plane) const;

  // Calls visit(local index, {x, y, z}) for this rank's points, in memory order.
  template <class Visit>
  void forEachPoint(Visit&& visit) const {
    Index local = 0;
    for (Index z = firstPlane(); z < firstPlane() + planes(); ++z)
      for (Index y = 0; y < shape_[1]; ++y)
        for (Index x = 0; x < shape_[0]; ++x) visit(local++, Shape{x, y, z});
  }

  bool operator==(const Slabs& other) const {
    return comm_ == other.comm_ && shape_ == other.shape_ && starts_ == other.starts_;
  }

 private:
  MPI_Comm comm_ = MPI_COMM_NULL;
  int rank_ = 0;
  Shape shape_{};
  std::vector<Index> starts_;
};

}  // namespace pseudodiff
