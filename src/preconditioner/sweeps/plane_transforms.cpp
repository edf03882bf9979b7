#include "preconditioner/sweeps/plane_transforms.hpp"

#include "support/aligned_array.hpp"

namespace pseudodiff {

namespace {

// One cache line of each row or column, in single precision.
constexpr Index linesInBatch = 8;

Index roundedUp(Index count, Index unit) { return (count + unit - 1) / unit * unit; }

}  // namespace

template <class Real>
PlaneTransforms<Real>::PlaneTransforms(Index rowLength, Index rowCount, bool measure)
    : length(rowLength),
      rows(rowCount),
      batch(rows == 1 ? 1 : linesInBatch),
      rowPitch(oddCacheLines<std::complex<Real>>(roundedUp(length, batch))),
      columnPitch(rows == 1 ? 1 : oddCacheLines<std::complex<Real>>(roundedUp(rows, batch))),
      sizeByRows(roundedUp(rows, batch) * rowPitch),
      sizeByColumns(rows == 1 ? rowPitch : roundedUp(length, batch) * columnPitch) {
  AlignedArray<std::complex<Real>> from(std::max(sizeByRows, sizeByColumns)), to(from.size());
  const auto plan = [&](Index size, Direction direction, Index step, Index pitch, Index pitchOfResult) {
    return LineTransform<Real>({size}, direction, batch, {from.data(), step, pitch},
                               {to.data(), 1, pitchOfResult}, measure);
  };
  rowsForward = plan(length, Direction::forward, 1, rowPitch, rowPitch);
  rowsBackward = plan(length, Direction::backward, columnPitch, 1, rowPitch);
  if (rows == 1) return;
  columnsForward = plan(rows, Direction::forward, rowPitch, 1, columnPitch);
  columnsBackward = plan(rows, Direction::backward, 1, columnPitch, columnPitch);
}

template <class Real>
auto TransformStore<Real>::get(MPI_Comm comm, const Planning& planning, Index rowLength, Index rows)
    -> Shared {
  Shared& transforms = bySize_[{rowLength, rows}];
  if (transforms == nullptr)
    planTogether<Real>(comm, planning, [&] {
      transforms = std::make_shared<PlaneTransforms<Real>>(rowLength, rows, planning.measure);
    });
  return transforms;
}

template <class Real>
void TransformStore<Real>::dropUnused() {
  for (auto entry = bySize_.begin(); entry != bySize_.end();)
    entry = entry->second.use_count() > 1 ? std::next(entry) : bySize_.erase(entry);
}

template struct PlaneTransforms<float>;
template struct PlaneTransforms<double>;
template class TransformStore<float>;
template class TransformStore<double>;

}  // namespace pseudodiff
