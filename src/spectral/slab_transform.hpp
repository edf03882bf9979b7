// A distributed transform in two halves, so that callers work on the data while it is in the cache.
//
// In space a rank holds planes. Transforming them along x and y and one all-to-all give it columns: all z
// for some modes (kx, ky). A block of columns at a time is then transformed along z.
#pragma once

#include <array>
#include <functional>

#include "grid/mpi_block.hpp"
#include "spectral/line_transform.hpp"
#include "spectral/planning.hpp"
#include "support/aligned_array.hpp"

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

template <class Real>
class SlabTransform {
 public:
  using Value = std::complex<Real>;
  // Fills this rank's plane number `plane`, as [y][x]; or returns false if it is all zero.
  using Load = std::function<bool(Index plane, Value* values)>;
  using Store = std::function<void(Index plane, const Value* values)>;

  // Collective, as are analyse and synthesise.
  SlabTransform(TransformLayout layout, const Planning& planning);

  const TransformLayout& layout() const { return layout_; }
  // What this rank sends in one analyse.
  Index bytesSent() const { return sizeOf(outbox_) * sizeof(Value); }

  // From planes to columns, and back. `needed` may exclude planes from the way back.
  void analyse(const Load& load);
  void synthesise(const Store& store, const std::function<bool(Index plane)>& needed = nullptr);

  // Calls visit(first column, count) for each block.
  template <class Visit>
  void forEachBlock(Visit&& visit) const {
    for (Index first = 0; first < columnCount_; first += blockWidth_)
      visit(first, std::min(blockWidth_, columnCount_ - first));
  }
  // The spectrum of one block, as [column][kz]: what transformBlock fills and restoreBlock takes.
  Value* blockSpectrum() { return blockSpectrum_.data(); }
  void transformBlock(Index first, Index count);
  void restoreBlock(Index first, Index count);

 private:
  // Consecutive modes kx of one plane, and where the first plane's go.
  struct Run {
    Index from, length;
    Value* to;
    Index planePitch;
  };

  void layOutExchange();
  void plan(bool measure);
  void exchange(Direction direction);

  TransformLayout layout_;
  Index planeCount_, columnCount_, blockWidth_;
  AlignedArray<Value> space_, halfway_, planeModes_;  // one plane: [y][x], scratch, [kx][ky]
  AlignedArray<Value> blockSpace_, blockSpectrum_;    // one block: [z][column], [column][kz]
  AlignedArray<Value> outbox_;                        // [other rank][our plane][its column]
  AlignedArray<Value> columns_;                       // [held plane][our column]
  std::vector<Run> runs_;
  std::vector<int> outboxCounts_, outboxStarts_, columnCounts_, columnStarts_;  // in units of ny
  MpiBlock unit_;
  std::array<LineTransform<Real>, 3> forward_, backward_;
};

}  // namespace pseudodiff
