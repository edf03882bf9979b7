#include "preconditioner/sweeps/plane_transforms.hpp"

#include "support/aligned_array.hpp"

namespace pseudodiff {

namespace {

// FFTW vectorises across lines this short. Longer ones go singly, and so stay in the nearest cache.
constexpr Index longestBatchedLine = 64;

}  // namespace

template <class Real>
LinePlans<Real>::LinePlans(Index size, bool alone, bool measure)
    : length(size),
      pitch(oddCacheLines<std::complex<Real>>(size)),
      linesAtOnce(alone || size > longestBatchedLine ? 1 : linesInBatch) {
  AlignedArray<std::complex<Real>> from(linesAtOnce * pitch), to(from.size());
  forward = {{size}, Direction::forward, linesAtOnce, {from.data(), 1, pitch}, {to.data(), 1, pitch},
             measure};
  backward = {{size}, Direction::backward, linesAtOnce, {from.data(), 1, pitch}, {to.data(), 1, pitch},
              measure};
}

template <class Real>
auto TransformStore<Real>::get(MPI_Comm comm, const Planning& planning, Index length, bool alone) -> Shared {
  Shared& plans = bySize_[{length, alone}];
  if (plans == nullptr)
    planTogether<Real>(comm, planning,
                       [&] { plans = std::make_shared<LinePlans<Real>>(length, alone, planning.measure); });
  return plans;
}

template <class Real>
void TransformStore<Real>::dropUnused() {
  for (auto entry = bySize_.begin(); entry != bySize_.end();)
    entry = entry->second.use_count() > 1 ? std::next(entry) : bySize_.erase(entry);
}

template struct LinePlans<float>;
template struct LinePlans<double>;
template class TransformStore<float>;
template class TransformStore<double>;

}  // namespace pseudodiff
