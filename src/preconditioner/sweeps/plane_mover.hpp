// Moves a field from slabs to a sweep's planes, and back.
#pragma once

#include <functional>

#include "preconditioner/sweeps/plane_layout.hpp"
#include "support/aligned_array.hpp"

namespace pseudodiff {

// The large arrays, which the sweeps along all axes use in turn.
template <class Real>
struct SweepSpace {
  AlignedArray<std::complex<Real>> planes;  // this rank's box
  AlignedArray<std::complex<Real>> outbox;  // the parts of its slab that belong to others' boxes
  AlignedArray<std::complex<Real>> chunk;   // a few planes of the slab, which stay in the cache
};

template <class Real>
class PlaneMover {
 public:
  using Value = std::complex<Real>;
  // Fills or takes `count` values of the slab from `first` on.
  using Chunk = std::function<void(Index first, Index count, Value* values)>;

  // Makes `space` large enough. It and `layout` outlive the mover.
  PlaneMover(const Medium& medium, const PlaneLayout& layout, SweepSpace<Real>& space);

  // Both are collective. Points that are no unknowns are dropped, and come back undefined.
  void toPlanes(const Chunk& load) const;
  void toSlab(const Chunk& store) const;
  // What this rank sends in one of them.
  Index bytesSent() const { return sent_ * sizeof(Value); }

 private:
  // A box within an array that is stored as [plane][row][point of the row].
  struct Piece {
    int rank;
    GridBox box, array;
    Index start;  // of the array in the outbox
  };

  Shape stridesOf(const GridBox& array) const;
  void copyChunk(Index firstPlane, Index planes, bool fromChunk) const;
  void exchange(bool toPlanes) const;

  const PlaneLayout& layout_;
  SweepSpace<Real>& space_;
  Shape shape_;
  Shape slabCorner_;  // among the unknowns
  Index slabPlanes_, chunkPlanes_, sent_ = 0;
  std::vector<Piece> ofSlab_, ofOthers_;  // this slab in each rank's box, and others' slabs in this box
};

}  // namespace pseudodiff
