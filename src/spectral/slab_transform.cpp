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
SlabTransform<Real>::Scratch::Scratch(const TransformLayout& layout, Index blockWidth)
    : space(layout.planeSize()),
      planeModes(layout.planeSize()),
      blockSpace(blockWidth * layout.axes[2].size),
      blockSpectrum(blockSpace.size()) {
  const Index nx = layout.axes[0].size, ny = layout.axes[1].size;
  if (ny > 1) halfway.resize(std::max(oddCacheLines<Value>(nx) * ny, oddCacheLines<Value>(ny) * nx));
}

template <class Real>
SlabTransform<Real>::SlabTransform(TransformLayout layout, const Planning& planning)
    : layout_(std::move(layout)),
      planeCount_(layout_.planes()),
      columnCount_(layout_.columns()),
      blockWidth_(std::min<Index>(blockBytes / sizeof(Value), layout_.planeSize())) {
  if (planning.wholeTransforms && WholeTransform<Real>::expresses(layout_)) {
    whole_.emplace(layout_);
    return;
  }
  layOutExchange();
  planTogether<Real>(layout_.comm, planning, [&] { plan(planning.measure); });
}

template <class Real>
void SlabTransform<Real>::layOutExchange() {
  const Index ny = layout_.axes[1].size, ranks = sizeOf(layout_.modes);
  Index mostPlanes = 1, mostModes = 1;
  for (Index rank = 0; rank < ranks; ++rank) {
    mostPlanes = std::max(mostPlanes, layout_.planeStarts[rank + 1] - layout_.planeStarts[rank]);
    mostModes = std::max(mostModes, sizeOf(layout_.modes[rank]));
  }
  parcel_ = mostPlanes * mostModes * ny;
  columns_.resize(ranks * parcel_);
  if (ranks > 1) {
    outbox_.resize(columns_.size());
    toColumns_ = {layout_.comm, parcel_, outbox_.data(), columns_.data()};
    toPlanes_ = {layout_.comm, parcel_, columns_.data(), outbox_.data()};
  }
  for (Index rank = 0; rank < ranks; ++rank) {
    const std::vector<Index>& modes = layout_.modes[rank];
    Value* to = ranks > 1 ? &outbox_[rank * parcel_] : columns_.data();
    for (Index j = 0; j < sizeOf(modes); ++j) {
      if (j == 0 || modes[j] != modes[j - 1] + 1)
        runs_.push_back({modes[j] * ny, 0, to + j * ny, sizeOf(modes) * ny});
      runs_.back().length += ny;
    }
  }
}

template <class Real>
template <class Visit>
void SlabTransform<Real>::forEachParcel(Visit&& visit) {
  const std::vector<Index>& starts = layout_.planeStarts;
  for (Index rank = 0; rank + 1 < sizeOf(starts); ++rank)
    visit(starts[rank], starts[rank + 1] - starts[rank], &columns_[rank * parcel_]);
}

// FFTW reads strided lines at no extra cost but is slow to write them, so each pass leaves its own axis
// contiguous.
template <class Real>
void SlabTransform<Real>::plan(bool measure) {
  Scratch& own = scratch();
  const auto& [x, y, z] = layout_.axes;
  const Lines<Real> space{own.space.data(), 1, x.size}, modes{own.planeModes.data(), 1, y.size};
  if (y.size == 1) {
    const Lines<Real> row{own.planeModes.data(), 1, x.size};
    forward_[0] = {x, Direction::forward, 1, space, row, measure};
    backward_[0] = {x, Direction::backward, 1, row, space, measure};
  } else {
    Value* halfway = own.halfway.data();
    const Index xPitch = oddCacheLines<Value>(x.size), yPitch = oddCacheLines<Value>(y.size);
    forward_[0] = {x, Direction::forward, y.size, space, {halfway, 1, xPitch}, measure};
    forward_[1] = {y, Direction::forward, x.size, {halfway, xPitch, 1}, modes, measure};
    backward_[1] = {y, Direction::backward, x.size, modes, {halfway, 1, yPitch}, measure};
    backward_[0] = {x, Direction::backward, y.size, {halfway, yPitch, 1}, space, measure};
  }
  const Lines<Real> block{own.blockSpace.data(), blockWidth_, 1},
      spectrum{own.blockSpectrum.data(), 1, z.size};
  forward_[2] = {z, Direction::forward, blockWidth_, block, spectrum, measure};
  backward_[2] = {z, Direction::backward, blockWidth_, spectrum, block, measure};
}

template <class Real>
void SlabTransform<Real>::analyse(const Load& load) {
  if (whole_) return whole_->analyse(load);
  forEachTask(planeCount_, planeCount_ * layout_.planeSize(), [&](Index plane) {
    Scratch& own = scratch();
    if (load(plane, own.space.data())) {
      forward_[0].execute(own.space.data(), (own.halfway.empty() ? own.planeModes : own.halfway).data());
      forward_[1].execute(own.halfway.data(), own.planeModes.data());
    } else {
      std::fill(own.planeModes.begin(), own.planeModes.end(), Value{});
    }
    for (const Run& run : runs_)
      std::copy_n(&own.planeModes[run.from], run.length, run.to + plane * run.planePitch);
  });
  toColumns_.execute();
}

template <class Real>
void SlabTransform<Real>::synthesise(const Store& store, const std::function<bool(Index)>& needed) {
  if (whole_) return whole_->synthesise(store, needed);
  toPlanes_.execute();
  forEachTask(planeCount_, planeCount_ * layout_.planeSize(), [&](Index plane) {
    if (needed && !needed(plane)) return;
    Scratch& own = scratch();
    for (const Run& run : runs_)
      std::copy_n(run.to + plane * run.planePitch, run.length, &own.planeModes[run.from]);
    backward_[1].execute(own.planeModes.data(), own.halfway.data());
    backward_[0].execute((own.halfway.empty() ? own.planeModes : own.halfway).data(), own.space.data());
    store(plane, own.space.data());
  });
}

template <class Real>
void SlabTransform<Real>::transformBlock(Index first, Index count) {
  Scratch& own = scratch();
  constexpr Index bytes = sizeof(Value);
  const Index size = layout_.axes[2].size;
  if (whole_) {
    for (Index i = 0; i < count * size; ++i) own.blockSpectrum[i] = whole_->mode(first + i / size, i % size);
    return;
  }
  if (count < blockWidth_ || layout_.planeStarts.back() - layout_.planeStarts.front() < size)
    std::fill(own.blockSpace.begin(), own.blockSpace.end(), Value{});
  forEachParcel([&](Index low, Index planes, const Value* columns) {
    copyBlockRows(own.blockSpace.data() + low * blockWidth_, blockWidth_ * bytes, columns + first,
                  columnCount_ * bytes, planes, count * bytes);
  });
  forward_[2].execute(own.blockSpace.data(), own.blockSpectrum.data());
}

template <class Real>
void SlabTransform<Real>::restoreBlock(Index first, Index count) {
  Scratch& own = scratch();
  constexpr Index bytes = sizeof(Value);
  const Index size = layout_.axes[2].size;
  if (whole_) {
    for (Index i = 0; i < count * size; ++i) whole_->mode(first + i / size, i % size) = own.blockSpectrum[i];
    return;
  }
  std::fill(own.blockSpectrum.begin() + count * size, own.blockSpectrum.end(), Value{});
  backward_[2].execute(own.blockSpectrum.data(), own.blockSpace.data());
  forEachParcel([&](Index low, Index planes, Value* columns) {
    copyBlockRows(columns + first, columnCount_ * bytes, own.blockSpace.data() + low * blockWidth_,
                  blockWidth_ * bytes, planes, count * bytes);
  });
}

template class SlabTransform<float>;
template class SlabTransform<double>;

}  // namespace pseudodiff
