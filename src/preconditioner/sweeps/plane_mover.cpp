#include "preconditioner/sweeps/plane_mover.hpp"

#include <algorithm>

#include "support/turned_copy.hpp"

namespace pseudodiff {

namespace {

// A chunk stays in the cache. Where it is turned, this many lines make runs of whole cache lines.
constexpr Index chunkPoints = 1 << 13, leastTurnedLines = 32;
// Enough for a round's messages to be long, and for its chunks to keep several threads busy.
constexpr Index roundPoints = 1 << 18, leastParcelPoints = 1 << 12;

GridBox overlapOf(const GridBox& a, const GridBox& b) {
  GridBox box;
  for (int axis = 0; axis < 3; ++axis) {
    box.first[axis] = std::max(a.first[axis], b.first[axis]);
    box.end[axis] = std::max(box.first[axis], std::min(a.end[axis], b.end[axis]));
  }
  return box;
}

// An array that holds a box.
template <class Value>
struct BoxArray {
  Value* values;
  Shape corner, strides;

  Value* at(const Shape& point) const {
    Index offset = 0;
    for (int axis = 0; axis < 3; ++axis) offset += (point[axis] - corner[axis]) * strides[axis];
    return values + offset;
  }
};

// Each array is contiguous along the axis that goes with it.
template <class Value>
void copyBox(const BoxArray<Value>& to, int toAlong, const BoxArray<Value>& from, int fromAlong,
             const GridBox& box) {
  if (box.size() == 0) return;
  const int second = toAlong != fromAlong ? toAlong : (fromAlong + 1) % 3, third = 3 - fromAlong - second;
  for (Index layer = 0; layer < box.count(third); ++layer) {
    Value* target = to.at(box.first) + layer * to.strides[third];
    const Value* source = from.at(box.first) + layer * from.strides[third];
    if (toAlong != fromAlong)
      turnedCopy(target, to.strides[fromAlong], source, from.strides[toAlong], box.count(toAlong),
                 box.count(fromAlong));
    for (Index line = 0; toAlong == fromAlong && line < box.count(second); ++line)
      std::copy_n(source + line * from.strides[second], box.count(fromAlong),
                  target + line * to.strides[second]);
  }
}

Index multipleOf(Index unit, Index least) { return (least + unit - 1) / unit * unit; }

}  // namespace

template <class Real>
PlaneMover<Real>::PlaneMover(const Medium& medium, const PlaneLayout& layout)
    : layout_(layout),
      slabs_(medium.slabs()),
      corner_{-medium.axes[0].first, -medium.axes[1].first, -medium.axes[2].first} {
  const Shape& shape = slabs_.shape();
  const Index lines =
      multipleOf(layout.along == 0 ? 1 : leastTurnedLines, std::max<Index>(chunkPoints / shape[0], 1));
  chunkLines_ = std::min(lines, shape[1]);
  chunkPlanes_ = lines / chunkLines_;
  Index mostPlanes = 1;
  for (int rank = 0; rank < slabs_.ranks(); ++rank)
    mostPlanes = std::max(mostPlanes, slabs_.starts()[rank + 1] - slabs_.starts()[rank]);
  const Index points = std::max(roundPoints, leastParcelPoints * slabs_.ranks());
  roundPlanes_ = std::min(multipleOf(chunkPlanes_, points / slabs_.planeSize() + 1), mostPlanes);

  std::vector<double> largest((mostPlanes + roundPlanes_ - 1) / roundPlanes_);
  for (Index round = 0; round < sizeOf(largest); ++round)
    for (int rank = 0; rank < slabs_.ranks(); ++rank) {
      const Index size = overlapOf(partOfSlab(layout.rank, round), layout.boxOf(rank)).size();
      if (rank != layout.rank) largest[round] = std::max(largest[round], static_cast<double>(size));
    }
  reduceInPlace(layout.all, MPI_MAX, largest);
  for (const double size : largest) {
    exchanges_.push_back(size > 0);
    parcel_ = std::max(parcel_, static_cast<Index>(size));
  }
  if (parcel_ == 0) return;
  bySlab_ = ZeroedArray<Value>(parcel_ * slabs_.ranks());
  byPlanes_ = ZeroedArray<Value>(bySlab_.size());
  transpose_ = {layout.all, parcel_, bySlab_.data(), byPlanes_.data()};
}

template <class Real>
Index PlaneMover<Real>::bytesSent() const {
  return std::count(exchanges_.begin(), exchanges_.end(), true) * (slabs_.ranks() - 1) * parcel_ *
         sizeof(Value);
}

template <class Real>
GridBox PlaneMover<Real>::partOfSlab(int rank, Index round) const {
  const auto planeAt = [&](Index i) {
    return corner_[2] + std::min(slabs_.starts()[rank] + i * roundPlanes_, slabs_.starts()[rank + 1]);
  };
  return {{corner_[0], corner_[1], planeAt(round)},
          {corner_[0] + slabs_.shape()[0], corner_[1] + slabs_.shape()[1], planeAt(round + 1)}};
}

template <class Real>
Shape PlaneMover<Real>::stridesOf(const GridBox& array) const {
  Shape strides{};
  strides[layout_.along] = 1;
  strides[layout_.across] = array.count(layout_.along);
  strides[layout_.swept] = strides[layout_.across] * array.count(layout_.across);
  return strides;
}

// Between this rank's slab on one side, and its own planes and the parcels on the other.
template <class Real>
void PlaneMover<Real>::moveChunks(Index round, const Chunk& visit, Value* planes, bool toPlanes) const {
  const GridBox part = partOfSlab(layout_.rank, round);
  const Index nx = slabs_.shape()[0], perPlane = (part.count(1) + chunkLines_ - 1) / chunkLines_;
  forEachTask(perPlane * ((part.count(2) + chunkPlanes_ - 1) / chunkPlanes_), part.size(), [&](Index task) {
    const Index y = task % perPlane * chunkLines_, z = task / perPlane * chunkPlanes_;
    const Shape corner{part.first[0], part.first[1] + y, part.first[2] + z};
    const GridBox box =
        overlapOf(part, {corner, {part.end[0], corner[1] + chunkLines_, corner[2] + chunkPlanes_}});
    const BoxArray<Value> chunk{chunks_.own().atLeast(box.size()), corner, {1, nx, nx * box.count(1)}};
    const Index first = (round * roundPlanes_ + z) * slabs_.planeSize() + y * nx;
    if (toPlanes) visit(first, box.size(), chunk.values);
    for (int rank = 0; rank < slabs_.ranks(); ++rank) {
      const bool own = rank == layout_.rank;
      const GridBox held = own ? layout_.own : overlapOf(part, layout_.boxOf(rank));
      if (held.size() == 0) continue;
      const BoxArray<Value> array{own ? planes : &bySlab_[rank * parcel_], held.first, stridesOf(held)};
      if (toPlanes)
        copyBox(array, layout_.along, chunk, 0, overlapOf(box, held));
      else
        copyBox(chunk, 0, array, layout_.along, overlapOf(box, held));
    }
    if (!toPlanes) visit(first, box.size(), chunk.values);
  });
}

// Between this rank's planes and the parcels of the other ranks' slabs.
template <class Real>
void PlaneMover<Real>::moveParcels(Index round, Value* planes, bool toPlanes) const {
  const BoxArray<Value> own{planes, layout_.own.first, stridesOf(layout_.own)};
  const int along = layout_.along, swept = layout_.swept;
  for (int rank = 0; rank < slabs_.ranks(); ++rank) {
    const GridBox held = overlapOf(partOfSlab(rank, round), layout_.own);
    if (rank == layout_.rank || held.size() == 0) continue;
    const BoxArray<Value> parcel{&byPlanes_[rank * parcel_], held.first, stridesOf(held)};
    forEachRange(held.count(swept), parcel.strides[swept], [&](Index first, Index end) {
      GridBox box = held;
      box.first[swept] += first;
      box.end[swept] = held.first[swept] + end;
      copyBox(toPlanes ? own : parcel, along, toPlanes ? parcel : own, along, box);
    });
  }
}

template <class Real>
void PlaneMover<Real>::toPlanes(const Chunk& load, Value* planes, const Round& prepare) const {
  for (Index round = 0; round < sizeOf(exchanges_); ++round) {
    const Index count = partOfSlab(layout_.rank, round).count(2);
    if (prepare && count > 0) prepare(round * roundPlanes_, count);
    moveChunks(round, load, planes, true);
    if (!exchanges_[round]) continue;
    transpose_.execute();
    moveParcels(round, planes, true);
  }
}

template <class Real>
void PlaneMover<Real>::toSlab(Value* planes, const Chunk& store) const {
  for (Index round = 0; round < sizeOf(exchanges_); ++round) {
    if (exchanges_[round]) {
      moveParcels(round, planes, false);
      transpose_.executeBackwards();
    }
    moveChunks(round, store, planes, false);
  }
}

template class PlaneMover<float>;
template class PlaneMover<double>;

}  // namespace pseudodiff
