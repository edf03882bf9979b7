// Moves a field from slabs to a sweep's planes, and back. It goes in rounds of a few planes of each slab, so
// that what passes between ranks stays in the cache and takes no memory to speak of.
#pragma once

#include <functional>

#include "preconditioner/sweeps/plane_layout.hpp"
#include "spectral/rank_transpose.hpp"
#include "support/threads.hpp"
#include "support/zeroed_array.hpp"

namespace pseudodiff {

template <class Real>
class PlaneMover {
 public:
  using Value = std::complex<Real>;
  // Fills or takes `count` values of the slab from `first` on, which are whole lines. Threads share these.
  using Chunk = std::function<void(Index first, Index count, Value* values)>;
  // Comes before the chunks of some of the slab's planes.
  using Round = std::function<void(Index firstPlane, Index planes)>;

  // Collective. `layout` outlives the mover.
  PlaneMover(const Medium& medium, const PlaneLayout& layout);

  // Both are collective. Points that are no unknowns are dropped, and come back undefined.
  void toPlanes(const Chunk& load, Value* planes, const Round& prepare = nullptr) const;
  void toSlab(Value* planes, const Chunk& store) const;
  Index planesInRound() const { return roundPlanes_; }
  // What this rank sends in one of them.
  Index bytesSent() const;

 private:
  // Among the unknowns.
  GridBox partOfSlab(int rank, Index round) const;
  Shape stridesOf(const GridBox& array) const;
  void moveChunks(Index round, const Chunk& visit, Value* planes, bool toPlanes) const;
  void moveParcels(Index round, Value* planes, bool toPlanes) const;

  const PlaneLayout& layout_;
  Slabs slabs_;
  Shape corner_;  // of the whole grid, among the unknowns
  Index chunkLines_, chunkPlanes_, roundPlanes_;
  std::vector<bool> exchanges_;  // by round
  Index parcel_ = 0;
  ZeroedArray<Value> bySlab_,
      byPlanes_;  // a parcel for each rank, as the slabs' and the planes' ranks see it
  RankTranspose<Real> transpose_;
  PerThread<ZeroedArray<Value>> chunks_;
};

}  // namespace pseudodiff
