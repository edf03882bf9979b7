#include "spectral/whole_transform.hpp"

#include <algorithm>

#include "spectral/fftw_mpi.hpp"
#include "spectral/real_kinds.hpp"

namespace pseudodiff {

namespace {

std::vector<SpectralAxis> axesInFftwOrder(const TransformLayout& layout) {
  const auto& [x, y, z] = layout.axes;
  return y.size > 1 ? std::vector{z, x, y} : std::vector{z, x};
}

template <class Value>
void transposePlane(const Value* in, Index rows, Index columns, Value* out) {
  for (Index row = 0; row < rows; ++row)
    for (Index column = 0; column < columns; ++column) out[column * rows + row] = in[row * columns + column];
}

}  // namespace

template <class Real>
bool WholeTransform<Real>::expresses(const TransformLayout& layout) {
  const std::vector<SpectralAxis> axes = axesInFftwOrder(layout);
  const bool lacksY = layout.axes[1].size == 1;
  return (!lacksY || layout.axes[1].periodic()) &&
         std::all_of(axes.begin(), axes.end(), [&](const auto& axis) {
           return axis.size > 1 && axis.periodic() == axes[0].periodic();
         });
}

template <class Real>
WholeTransform<Real>::WholeTransform(TransformLayout layout)
    : layout_(std::move(layout)),
      axes_(axesInFftwOrder(layout_)),
      ourPlanes_(axes_[0].size),
      ourSlices_(axes_[1].size),
      plane_(layout_.planeSize()),
      planes_(layout_.planes() * layout_.planeSize()),
      slices_(layout_.columns() * axes_[0].size) {
  for (const SpectralAxis& axis : axes_) sizes_.push_back(axis.size);
  for (int rank = 0; rank < sizeOf(layout_.modes); ++rank) {
    const Index first = layout_.planeStarts[rank];
    for (Index z = first; z < layout_.planeStarts[rank + 1]; ++z) ourPlanes_[z] = {rank, z - first};
    for (Index j = 0; j < sizeOf(layout_.modes[rank]); ++j) ourSlices_[layout_.modes[rank][j]] = {rank, j};
  }
  FftwMpi<Real>::initialise();
  std::ptrdiff_t planes = 0, slices = 0, start = 0;
  const Index room =
      FftwMpi<Real>::localSizes(static_cast<int>(sizes_.size()), sizes_.data(), 1, FFTW_MPI_DEFAULT_BLOCK,
                                FFTW_MPI_DEFAULT_BLOCK, layout_.comm, &planes, &start, &slices, &start);
  work_.resize(std::max<Index>(room, 1));
  fftwPlanes_ = placesOfBlocks(planes);
  fftwSlices_ = placesOfBlocks(slices);
}

template <class Real>
typename WholeTransform<Real>::Places WholeTransform<Real>::placesOfBlocks(Index own) const {
  std::vector<Index> counts(layout_.modes.size());
  checkMpi(MPI_Allgather(&own, 1, MPI_INT64_T, counts.data(), 1, MPI_INT64_T, layout_.comm));
  Places places;
  for (int rank = 0; rank < sizeOf(counts); ++rank)
    for (Index slot = 0; slot < counts[rank]; ++slot) places.push_back({rank, slot});
  return places;
}

template <class Real>
void WholeTransform<Real>::move(const Places& from, const Value* in, const Places& to, Value* out,
                                Index size) const {
  const int self = layout_.rank(), count = static_cast<int>(size);
  MPI_Datatype type = std::is_same_v<Real, float> ? MPI_C_FLOAT_COMPLEX : MPI_C_DOUBLE_COMPLEX;
  std::vector<MPI_Request> requests;
  for (Index i = 0; i < sizeOf(from); ++i) {
    if (to[i].rank == self && from[i].rank < 0) std::fill_n(out + to[i].slot * size, size, Value{});
    if (to[i].rank == self && from[i].rank >= 0)
      checkMpi(MPI_Irecv(out + to[i].slot * size, count, type, from[i].rank, 0, layout_.comm,
                         &requests.emplace_back()));
    if (from[i].rank == self && to[i].rank >= 0)
      checkMpi(MPI_Isend(in + from[i].slot * size, count, type, to[i].rank, 0, layout_.comm,
                         &requests.emplace_back()));
  }
  checkMpi(MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE));
}

// The plan is made for each call, since the host's fftw_mpi_cleanup would end one that we kept.
template <class Real>
void WholeTransform<Real>::transform(Direction direction) {
  using Library = FftwMpi<Real>;
  Library::initialise();
  const bool forward = direction == Direction::forward;
  const unsigned flags = FFTW_ESTIMATE | (forward ? FFTW_MPI_TRANSPOSED_OUT : FFTW_MPI_TRANSPOSED_IN);
  const auto dimension = static_cast<int>(sizes_.size());
  constexpr std::ptrdiff_t block = FFTW_MPI_DEFAULT_BLOCK;
  if (axes_[0].periodic()) {
    auto* data = reinterpret_cast<typename Fftw<Real>::Pair*>(work_.data());
    const auto plan =
        ownedMpiPlan<Real>(Library::planFourier(dimension, sizes_.data(), 1, block, block, data, data,
                                                layout_.comm, forward ? FFTW_FORWARD : FFTW_BACKWARD, flags));
    return Library::executeFourier(plan.get(), data, data);
  }
  std::vector<fftw_r2r_kind> kinds(dimension);
  for (int i = 0; i < dimension; ++i) kinds[i] = sineOrCosineKind(axes_[i], direction);
  auto* data = reinterpret_cast<Real*>(work_.data());
  const auto plan = ownedMpiPlan<Real>(Library::planReal(dimension, sizes_.data(), 2, block, block, data,
                                                         data, layout_.comm, kinds.data(), flags));
  Library::executeReal(plan.get(), data, data);
}

template <class Real>
void WholeTransform<Real>::analyse(const std::function<bool(Index, Value*)>& load) {
  const auto& [x, y, z] = layout_.axes;
  for (Index plane = 0; plane < layout_.planes(); ++plane) {
    if (!load(plane, plane_.data())) std::fill(plane_.begin(), plane_.end(), Value{});
    transposePlane(plane_.data(), y.size, x.size, &planes_[plane * layout_.planeSize()]);
  }
  move(ourPlanes_, planes_.data(), fftwPlanes_, work_.data(), layout_.planeSize());
  transform(Direction::forward);
  move(fftwSlices_, work_.data(), ourSlices_, slices_.data(), z.size * y.size);
}

template <class Real>
void WholeTransform<Real>::synthesise(const std::function<void(Index, const Value*)>& store,
                                      const std::function<bool(Index)>& needed) {
  const auto& [x, y, z] = layout_.axes;
  move(ourSlices_, slices_.data(), fftwSlices_, work_.data(), z.size * y.size);
  transform(Direction::backward);
  move(fftwPlanes_, work_.data(), ourPlanes_, planes_.data(), layout_.planeSize());
  for (Index plane = 0; plane < layout_.planes(); ++plane) {
    if (needed && !needed(plane)) continue;
    transposePlane(&planes_[plane * layout_.planeSize()], x.size, y.size, plane_.data());
    store(plane, plane_.data());
  }
}

template <class Real>
typename WholeTransform<Real>::Value& WholeTransform<Real>::mode(Index column, Index kz) {
  const Index ny = layout_.axes[1].size;
  return slices_[(column / ny * layout_.axes[2].size + kz) * ny + column % ny];
}

template class WholeTransform<float>;
template class WholeTransform<double>;

}  // namespace pseudodiff
