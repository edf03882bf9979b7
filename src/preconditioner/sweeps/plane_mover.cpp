#include "preconditioner/sweeps/plane_mover.hpp"

#include <algorithm>

namespace pseudodiff {

namespace {

constexpr Index chunkPoints = 1 << 15;
// A copy that turns an array works on this many lines at once, so that both sides use whole cache lines.
constexpr Index turnedLines = 8;

GridBox overlapOf(const GridBox& a, const GridBox& b) {
  GridBox box;
  for (int axis = 0; axis < 3; ++axis) {
    box.first[axis] = std::max(a.first[axis], b.first[axis]);
    box.end[axis] = std::max(box.first[axis], std::min(a.end[axis], b.end[axis]));
  }
  return box;
}

Index offsetIn(const Shape& point, const Shape& corner, const Shape& strides) {
  Index offset = 0;
  for (int axis = 0; axis < 3; ++axis) offset += (point[axis] - corner[axis]) * strides[axis];
  return offset;
}

// One side is contiguous along x, and the other along `along`.
template <class Value>
void copyBox(Value* to, Shape toStrides, const Value* from, Shape fromStrides, const GridBox& box,
             int along) {
  const Index width = box.count(0);
  if (along == 0) {
    for (Index z = 0; z < box.count(2); ++z)
      for (Index y = 0; y < box.count(1); ++y)
        std::copy_n(from + y * fromStrides[1] + z * fromStrides[2], width,
                    to + y * toStrides[1] + z * toStrides[2]);
    return;
  }
  const int third = 3 - along;
  const Index length = box.count(along), toStep = toStrides[along], fromStep = fromStrides[along];
  for (Index layer = 0; layer < box.count(third); ++layer)
    for (Index x = 0; x < width; x += turnedLines) {
      Value* target = to + layer * toStrides[third] + x * toStrides[0];
      const Value* source = from + layer * fromStrides[third] + x * fromStrides[0];
      const Index lines = std::min(turnedLines, width - x);
      for (Index i = 0; i < length; ++i)
        for (Index line = 0; line < lines; ++line)
          target[i * toStep + line * toStrides[0]] = source[i * fromStep + line * fromStrides[0]];
    }
}

}  // namespace

template <class Real>
PlaneMover<Real>::PlaneMover(const Medium& medium, const PlaneLayout& layout, SweepSpace<Real>& space)
    : layout_(layout), space_(space), shape_(medium.slabs().shape()), slabPlanes_(medium.slabs().planes()) {
  const Slabs& slabs = medium.slabs();
  const auto slabOf = [&](int rank) {
    GridBox box{{0, 0, slabs.starts()[rank]}, {shape_[0], shape_[1], slabs.starts()[rank + 1]}};
    for (int axis = 0; axis < 3; ++axis)
      box.first[axis] -= medium.axes[axis].first, box.end[axis] -= medium.axes[axis].first;
    return box;
  };
  slabCorner_ = slabOf(layout.rank).first;
  chunkPlanes_ = std::max(chunkPoints / slabs.planeSize(), layout.along == 2 ? 4 * turnedLines : 1);
  chunkPlanes_ = std::min(chunkPlanes_, slabPlanes_);

  for (int rank = 0; rank < slabs.ranks(); ++rank) {
    const bool own = rank == layout.rank;
    if (const GridBox box = overlapOf(slabOf(layout.rank), layout.boxOf(rank)); box.size() > 0) {
      ofSlab_.push_back({rank, box, own ? layout.own : box, own ? 0 : sent_});
      sent_ += own ? 0 : box.size();
    }
    if (const GridBox box = overlapOf(slabOf(rank), layout.own); box.size() > 0 && !own)
      ofOthers_.push_back({rank, box, layout.own, 0});
  }
  for (const auto& [array, size] :
       {std::pair(&space.planes, layout.own.size()), std::pair(&space.outbox, sent_),
        std::pair(&space.chunk, chunkPlanes_ * slabs.planeSize())})
    if (sizeOf(*array) < size) {
      *array = AlignedArray<Value>();
      array->resize(size);
    }
}

template <class Real>
Shape PlaneMover<Real>::stridesOf(const GridBox& array) const {
  Shape strides{};
  strides[layout_.along] = 1;
  strides[layout_.across] = array.count(layout_.along);
  strides[layout_.swept] = strides[layout_.across] * array.count(layout_.across);
  return strides;
}

template <class Real>
void PlaneMover<Real>::copyChunk(Index firstPlane, Index planes, bool fromChunk) const {
  const Shape corner{slabCorner_[0], slabCorner_[1], slabCorner_[2] + firstPlane};
  const GridBox chunk{corner, {corner[0] + shape_[0], corner[1] + shape_[1], corner[2] + planes}};
  const Shape chunkStrides{1, shape_[0], shape_[0] * shape_[1]};
  for (const Piece& piece : ofSlab_) {
    const GridBox box = overlapOf(chunk, piece.box);
    if (box.size() == 0) continue;
    const Shape strides = stridesOf(piece.array);
    Value* inChunk = space_.chunk.data() + offsetIn(box.first, corner, chunkStrides);
    Value* inArray = (piece.rank == layout_.rank ? space_.planes : space_.outbox).data() + piece.start +
                     offsetIn(box.first, piece.array.first, strides);
    if (fromChunk)
      copyBox(inArray, strides, inChunk, chunkStrides, box, layout_.along);
    else
      copyBox(inChunk, chunkStrides, inArray, strides, box, layout_.along);
  }
}

template <class Real>
void PlaneMover<Real>::exchange(bool toPlanes) const {
  std::vector<MPI_Request> requests;
  requests.reserve(ofSlab_.size() + ofOthers_.size());
  const auto post = [&](const Piece& piece, Value* array, bool sends) {
    std::array<int, 3> sizes{}, counts{}, starts{};
    int place = 0;
    for (const int axis : {layout_.swept, layout_.across, layout_.along}) {
      sizes[place] = static_cast<int>(piece.array.count(axis));
      counts[place] = static_cast<int>(piece.box.count(axis));
      starts[place++] = static_cast<int>(piece.box.first[axis] - piece.array.first[axis]);
    }
    MPI_Datatype type = MPI_DATATYPE_NULL;
    checkMpi(MPI_Type_create_subarray(3, sizes.data(), counts.data(), starts.data(), MPI_ORDER_C,
                                      mpiComplex<Real>(), &type));
    checkMpi(MPI_Type_commit(&type));
    MPI_Request* request = &requests.emplace_back();
    checkMpi(sends ? MPI_Isend(array, 1, type, piece.rank, 0, layout_.all, request)
                   : MPI_Irecv(array, 1, type, piece.rank, 0, layout_.all, request));
    checkMpi(MPI_Type_free(&type));
  };
  for (const Piece& piece : ofOthers_) post(piece, space_.planes.data(), !toPlanes);
  for (const Piece& piece : ofSlab_)
    if (piece.rank != layout_.rank) post(piece, space_.outbox.data() + piece.start, toPlanes);
  if (!requests.empty())
    checkMpi(MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE));
}

template <class Real>
void PlaneMover<Real>::toPlanes(const Chunk& load) const {
  const Index planeSize = shape_[0] * shape_[1];
  for (Index first = 0; first < slabPlanes_; first += chunkPlanes_) {
    const Index planes = std::min(chunkPlanes_, slabPlanes_ - first);
    load(first * planeSize, planes * planeSize, space_.chunk.data());
    copyChunk(first, planes, true);
  }
  exchange(true);
}

template <class Real>
void PlaneMover<Real>::toSlab(const Chunk& store) const {
  exchange(false);
  const Index planeSize = shape_[0] * shape_[1];
  for (Index first = 0; first < slabPlanes_; first += chunkPlanes_) {
    const Index planes = std::min(chunkPlanes_, slabPlanes_ - first);
    copyChunk(first, planes, false);
    store(first * planeSize, planes * planeSize, space_.chunk.data());
  }
}

template class PlaneMover<float>;
template class PlaneMover<double>;

}  // namespace pseudodiff
