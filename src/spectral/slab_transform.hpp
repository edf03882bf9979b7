// A distributed transform in two halves, so that callers work on the data while it is in the cache.
//
// In space a rank holds planes. Transforming them along x and y and one transpose by FFTW-MPI give it
// columns: all z for some modes (kx, ky). A block of columns at a time is then transformed along z.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "spectral/line_transform.hpp"
#include "spectral/planning.hpp"
#include "spectral/rank_transpose.hpp"
#include "spectral/whole_transform.hpp"
#include "support/threads.hpp"

namespace pseudodiff {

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
  Index bytesSent() const { return (sizeOf(layout_.modes) - 1) * parcel_ * sizeof(Value); }
  bool isWhole() const { return whole_.has_value(); }

  // From planes to columns, and back, with the planes on several threads. `needed` may exclude planes from
  // the way back.
  void analyse(const Load& load);
  void synthesise(const Store& store, const std::function<bool(Index plane)>& needed = nullptr);

  // Calls visit(first column, count) for each block, on several threads.
  template <class Visit>
  void forEachBlock(Visit&& visit) const {
    const Index blocks = (columnCount_ + blockWidth_ - 1) / blockWidth_;
    forEachRange(blocks, blockWidth_ * layout_.axes[2].size, [&](Index firstBlock, Index endBlock) {
      for (Index first = firstBlock * blockWidth_; first < endBlock * blockWidth_; first += blockWidth_)
        visit(first, std::min(blockWidth_, columnCount_ - first));
    });
  }
  // The spectrum of this thread's block, as [column][kz]: what transformBlock fills and restoreBlock takes.
  Value* blockSpectrum() { return scratch().blockSpectrum.data(); }
  void transformBlock(Index first, Index count);
  void restoreBlock(Index first, Index count);

 private:
  // Consecutive modes kx of one plane, and where the first plane's go.
  struct Run {
    Index from, length;
    Value* to;
    Index planePitch;
  };

  struct Scratch {
    Scratch(const TransformLayout& layout, Index blockWidth);

    AlignedArray<Value> space, halfway, planeModes;  // one plane: [y][x], between the axes, [kx][ky]
    AlignedArray<Value> blockSpace, blockSpectrum;   // one block: [z][column], [column][kz]
  };

  Scratch& scratch() const { return scratch_.own(layout_, blockWidth_); }
  void layOutExchange();
  void plan(bool measure);
  // Calls visit(first plane, planes, their first column) for the planes that each rank holds in space.
  template <class Visit>
  void forEachParcel(Visit&& visit);

  TransformLayout layout_;
  Index planeCount_, columnCount_, blockWidth_;
  PerThread<Scratch> scratch_;
  Index parcel_ = 0;             // room for the most that one rank sends to another
  AlignedArray<Value> outbox_;   // a parcel for each rank: [our plane][its column]
  AlignedArray<Value> columns_;  // a parcel from each rank: [its plane][our column]
  std::vector<Run> runs_;
  RankTranspose<Real> toColumns_, toPlanes_;
  std::array<LineTransform<Real>, 3> forward_, backward_;
  std::optional<WholeTransform<Real>> whole_;  // in place of all that
};

}  // namespace pseudodiff
