#include "operator/row_kernels.hpp"

#include "support/packs.hpp"

namespace pseudodiff {

namespace {

// The address may lie beyond the array, which a prefetch allows.
PSEUDODIFF_INLINE void prefetchBeyond(const void* start, std::size_t bytes) {
  __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(start) + bytes), 0, 2);
}
constexpr std::size_t bytesOfAboutALine = 2048;

// Calls finish(at, difference) along the rows.
template <int radius, class Kernels, class Finish>
void alongRowsOfRadius(const typename Kernels::Difference& difference, const typename Kernels::Window& window,
                       Index count, Finish finish) {
  using Value = typename Kernels::Value;
  const void* upcoming = window.upcoming != nullptr ? window.upcoming : window.rows[0];
  forEachPack<Value>(
      count, [weights = difference.weights, rows = window.rows, upcoming, finish](auto at) PSEUDODIFF_BODY {
        prefetchBeyond(upcoming, at.i * sizeof(Value));
        auto sum = (at(rows[radius]) - at(rows[radius - 1])) * weights[0];
#pragma GCC unroll 4
        for (int j = 1; j < radius; ++j)
          sum = sum + (at(rows[radius + j]) - at(rows[radius - 1 - j])) * weights[j];
        finish(at, sum);
      });
}

template <class Kernels, class Finish>
void alongRows(const typename Kernels::Difference& difference, const typename Kernels::Window& rows,
               Index count, Finish finish) {
  if (difference.radius == 1) return alongRowsOfRadius<1, Kernels>(difference, rows, count, finish);
  if (difference.radius == 2) return alongRowsOfRadius<2, Kernels>(difference, rows, count, finish);
  if (difference.radius == 3) return alongRowsOfRadius<3, Kernels>(difference, rows, count, finish);
  alongRowsOfRadius<maxRadius, Kernels>(difference, rows, count, finish);
}

}  // namespace

template <class Real>
void RowKernels<Real>::scale(Value* out, const Value* in, const Real* factors, Real sign, Index count) {
  if (factors == nullptr)
    return forEachPack<Value>(count, [=](auto at) PSEUDODIFF_BODY { at.store(out, at(in) * sign); });
  forEachPack<Value>(count,
                     [=](auto at) PSEUDODIFF_BODY { at.store(out, at.scaled(factors, at(in)) * sign); });
}

template <class Real>
void RowKernels<Real>::setDifference(Value* out, const Difference& difference, const Window& rows,
                                     const Real* factors, Index count) {
  if (factors == nullptr)
    return alongRows<RowKernels>(difference, rows, count,
                                 [=](auto at, const auto& sum) PSEUDODIFF_BODY { at.store(out, sum); });
  alongRows<RowKernels>(difference, rows, count, [=](auto at, const auto& sum) PSEUDODIFF_BODY {
    prefetchBeyond(factors + at.i, bytesOfAboutALine);
    at.store(out, at.scaled(factors, sum));
  });
}

template <class Real>
void RowKernels<Real>::addDifference(Value* out, const Difference& difference, const Window& rows,
                                     Index count) {
  alongRows<RowKernels>(difference, rows, count,
                        [=](auto at, const auto& sum) PSEUDODIFF_BODY { at.store(out, at(out) + sum); });
}

template <class Real>
void RowKernels<Real>::multiply(Value* row, Value factor, Index count) {
  forEachPack<Value>(count, [=](auto at) PSEUDODIFF_BODY { at.store(row, at.constant(factor) * at(row)); });
}

template <class Real>
void RowKernels<Real>::multiply(Value* row, const Value* factors, Index count) {
  forEachPack<Value>(count, [=](auto at) PSEUDODIFF_BODY { at.store(row, at(factors) * at(row)); });
}

template <class Real>
void RowKernels<Real>::addScaled(Value* out, const Value* in, Value factor, Index count) {
  forEachPack<Value>(count,
                     [=](auto at) PSEUDODIFF_BODY { at.store(out, at(out) + at.constant(factor) * at(in)); });
}

template <class Real>
void RowKernels<Real>::finish(Value* out, const Value* divergence, const Real* root, const Value* k2,
                              const Value* u, Index count) {
  if (root == nullptr)
    return forEachPack<Value>(
        count, [=](auto at) PSEUDODIFF_BODY { at.store(out, at(divergence) + at(k2) * at(u)); });
  forEachPack<Value>(count, [=](auto at) PSEUDODIFF_BODY {
    at.store(out, at.scaled(root, at(divergence)) + at(k2) * at(u));
  });
}

template struct RowKernels<float>;
template struct RowKernels<double>;

}  // namespace pseudodiff
