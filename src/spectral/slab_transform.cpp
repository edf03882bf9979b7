#include "spectral/slab_transform.hpp"

#include <algorithm>
#include <cstring>

namespace pseudodiff {

namespace {

// Two cache lines of each plane make a block of columns.
constexpr Index blockBytes = 128;
// Planes lie too far apart for the processor to prefetch them by itself.
constexpr Index prefetchDistance = 12;

void copyBlockRows(void* to, Index toPitch, const void* from, Index fromPitch, Index rows, Index bytes) {
  auto* target = static_cast<char*>(to);
  const auto* source = static_cast<const char*>(from);
  const char* distant = toPitch > fromPitch ? target : source;
  const Index distantPitch = std::max(toPitch, fromPitch);
  for (Index row = 0; row < rows; ++row) {
    const char* ahead = distant + std::min(row + prefetchDistance, rows - 1) * distantPitch;
    __builtin_prefetch(ahead);
    __builtin_prefetch(ahead + bytes / 2);
    __builtin_prefetch(ahead + bytes - 1);
    if (bytes == blockBytes)
      std::memcpy(target + row * toPitch, source + row * fromPitch, blockBytes);
    else
      std::memcpy(target + row * toPitch, source + row * fromPitch, bytes);
  }
}

}  // namespace

int TransformLayout::rank() const {
  int rank = 0;
  checkMpi(MPI_Comm_rank(comm, &rank));
  return rank;
}

template <class Real>
SlabTransform<Real>::SlabTransform(TransformLayout layout, const Planning& planning)
    : layout_(std::move(layout)),
      planeCount_(layout_.planes()),
      columnCount_(layout_.columns()),
      blockWidth_(std::min<Index>(blockBytes / sizeof(Value), layout_.planeSize())),
      space_(layout_.planeSize()),
      planeModes_(layout_.planeSize()),
      blockSpace_(blockWidth_ * layout_.axes[2].size),
      blockSpectrum_(blockSpace_.size()),
      unit_(layout_.axes[1].size * sizeof(Value), MPI_BYTE) {
  const Index nx = layout_.axes[0].size, ny = layout_.axes[1].size;
  if (ny > 1) halfway_.resize(std::max(oddCacheLines<Value>(nx) * ny, oddCacheLines<Value>(ny) * nx));
  layOutExchange();
  planTogether<Real>(layout_.comm, planning, [&] { plan(planning.measure); });
}

template <class Real>
void SlabTransform<Real>::layOutExchange() {
  const std::vector<Index>& starts = layout_.planeStarts;
  const Index ny = layout_.axes[1].size, ourModes = columnCount_ / ny;
  const int self = layout_.rank();
  columns_.resize((starts.back() - starts.front()) * columnCount_);
  outbox_.resize(planeCount_ * (layout_.planeSize() - columnCount_));

  Index sent = 0;
  for (int rank = 0; rank < sizeOf(layout_.modes); ++rank) {
    const std::vector<Index>& modes = layout_.modes[rank];
    const Index heldBefore = starts[rank] - starts.front();
    // Our own share goes straight to its place.
    Value* to = rank == self ? columns_.data() + heldBefore * columnCount_ : outbox_.data() + sent * ny;
    outboxStarts_.push_back(static_cast<int>(sent));
    outboxCounts_.push_back(rank == self ? 0 : static_cast<int>(planeCount_ * sizeOf(modes)));
    columnStarts_.push_back(static_cast<int>(heldBefore * ourModes));
    columnCounts_.push_back(rank == self ? 0
                                         : static_cast<int>((starts[rank + 1] - starts[rank]) * ourModes));
    sent += outboxCounts_.back();
    for (Index j = 0; j < sizeOf(modes) && planeCount_ > 0; ++j) {
      if (j == 0 || modes[j] != modes[j - 1] + 1)
        runs_.push_back({modes[j] * ny, 0, to + j * ny, sizeOf(modes) * ny});
      runs_.back().length += ny;
    }
  }
}

// FFTW reads strided lines at no extra cost but is slow to write them, so each pass leaves its own axis
// contiguous.
template <class Real>
void SlabTransform<Real>::plan(bool measure) {
  const auto& [x, y, z] = layout_.axes;
  const Lines<Real> space{space_.data(), 1, x.size}, modes{planeModes_.data(), 1, y.size};
  if (y.size == 1) {
    const Lines<Real> row{planeModes_.data(), 1, x.size};
    forward_[0] = {x, Direction::forward, 1, space, row, measure};
    backward_[0] = {x, Direction::backward, 1, row, space, measure};
  } else {
    Value* halfway = halfway_.data();
    const Index xPitch = oddCacheLines<Value>(x.size), yPitch = oddCacheLines<Value>(y.size);
    forward_[0] = {x, Direction::forward, y.size, space, {halfway, 1, xPitch}, measure};
    forward_[1] = {y, Direction::forward, x.size, {halfway, xPitch, 1}, modes, measure};
    backward_[1] = {y, Direction::backward, x.size, modes, {halfway, 1, yPitch}, measure};
    backward_[0] = {x, Direction::backward, y.size, {halfway, yPitch, 1}, space, measure};
  }
  const Lines<Real> block{blockSpace_.data(), blockWidth_, 1}, spectrum{blockSpectrum_.data(), 1, z.size};
  forward_[2] = {z, Direction::forward, blockWidth_, block, spectrum, measure};
  backward_[2] = {z, Direction::backward, blockWidth_, spectrum, block, measure};
}

template <class Real>
void SlabTransform<Real>::exchange(Direction direction) {
  if (layout_.modes.size() == 1) return;
  if (direction == Direction::forward)
    checkMpi(MPI_Alltoallv(outbox_.data(), outboxCounts_.data(), outboxStarts_.data(), unit_, columns_.data(),
                           columnCounts_.data(), columnStarts_.data(), unit_, layout_.comm));
  else
    checkMpi(MPI_Alltoallv(columns_.data(), columnCounts_.data(), columnStarts_.data(), unit_, outbox_.data(),
                           outboxCounts_.data(), outboxStarts_.data(), unit_, layout_.comm));
}

template <class Real>
void SlabTransform<Real>::analyse(const Load& load) {
  for (Index plane = 0; plane < planeCount_; ++plane) {
    if (load(plane, space_.data())) {
      forward_[0].execute();
      forward_[1].execute();
    } else {
      std::fill(planeModes_.begin(), planeModes_.end(), Value{});
    }
    for (const Run& run : runs_)
      std::copy_n(&planeModes_[run.from], run.length, run.to + plane * run.planePitch);
  }
  exchange(Direction::forward);
}

template <class Real>
void SlabTransform<Real>::synthesise(const Store& store, const std::function<bool(Index)>& needed) {
  exchange(Direction::backward);
  for (Index plane = 0; plane < planeCount_; ++plane) {
    if (needed && !needed(plane)) continue;
    for (const Run& run : runs_)
      std::copy_n(run.to + plane * run.planePitch, run.length, &planeModes_[run.from]);
    backward_[1].execute();
    backward_[0].execute();
    store(plane, space_.data());
  }
}

template <class Real>
void SlabTransform<Real>::transformBlock(Index first, Index count) {
  constexpr Index bytes = sizeof(Value);
  const Index low = layout_.planeStarts.front(), held = layout_.planeStarts.back() - low;
  if (count < blockWidth_ || held < layout_.axes[2].size)
    std::fill(blockSpace_.begin(), blockSpace_.end(), Value{});
  copyBlockRows(&blockSpace_[low * blockWidth_], blockWidth_ * bytes, &columns_[first], columnCount_ * bytes,
                held, count * bytes);
  forward_[2].execute();
}

template <class Real>
void SlabTransform<Real>::restoreBlock(Index first, Index count) {
  constexpr Index bytes = sizeof(Value);
  const Index low = layout_.planeStarts.front(), held = layout_.planeStarts.back() - low;
  std::fill(blockSpectrum_.begin() + count * layout_.axes[2].size, blockSpectrum_.end(), Value{});
  backward_[2].execute();
  copyBlockRows(&columns_[first], columnCount_ * bytes, &blockSpace_[low * blockWidth_], blockWidth_ * bytes,
                held, count * bytes);
}

template class SlabTransform<float>;
template class SlabTransform<double>;

}  // namespace pseudodiff
