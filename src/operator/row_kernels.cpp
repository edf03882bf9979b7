#include "operator/row_kernels.hpp"

#include "support/packs.hpp"

namespace pseudodiff {

namespace {

// About a line ahead, and so perhaps beyond the array, which a prefetch may be.
PSEUDODIFF_INLINE void prefetchAhead(const double* values) {
  __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(values) + 2048), 0, 2);
}

// Calls finish(at, difference) along the rows. Copies of the weights and pointers stay in registers.
template <int radius, class Finish>
PSEUDODIFF_INLINE void alongRows(const Difference& difference, const RowWindow& window, Index count,
                                 Finish finish) {
  const PetscScalar* upcoming = window.upcoming != nullptr ? window.upcoming : window.rows[0];
  forEachPack(count,
              [weights = difference.weights, rows = window.rows, upcoming, finish](auto at) PSEUDODIFF_BODY {
                __builtin_prefetch(upcoming + at.i, 0, 2);
                auto sum = weights[0] * (at(rows[radius]) - at(rows[radius - 1]));
#pragma GCC unroll 4
                for (int j = 1; j < radius; ++j)
                  sum = sum + weights[j] * (at(rows[radius + j]) - at(rows[radius - 1 - j]));
                finish(at, sum);
              });
}

template <class Finish>
PSEUDODIFF_INLINE void alongRows(const Difference& difference, const RowWindow& rows, Index count,
                                 Finish finish) {
  if (difference.radius == 1) return alongRows<1>(difference, rows, count, finish);
  if (difference.radius == 2) return alongRows<2>(difference, rows, count, finish);
  if (difference.radius == 3) return alongRows<3>(difference, rows, count, finish);
  alongRows<maxRadius>(difference, rows, count, finish);
}

}  // namespace

PSEUDODIFF_VECTORISED void scaleRow(PetscScalar* out, const PetscScalar* in, const double* factors,
                                    double sign, Index count) {
  if (factors == nullptr)
    return forEachPack(count, [=](auto at) PSEUDODIFF_BODY { at.store(out, sign * at(in)); });
  forEachPack(count, [=](auto at) PSEUDODIFF_BODY { at.store(out, sign * at.scaled(factors, at(in))); });
}

PSEUDODIFF_VECTORISED void differenceRows(PetscScalar* out, const Difference& difference,
                                          const RowWindow& rows, const double* factors, Index count) {
  if (factors == nullptr)
    return alongRows(difference, rows, count,
                     [=](auto at, const auto& sum) PSEUDODIFF_BODY { at.store(out, sum); });
  alongRows(difference, rows, count, [=](auto at, const auto& sum) PSEUDODIFF_BODY {
    prefetchAhead(factors + at.i);
    at.store(out, at.scaled(factors, sum));
  });
}

PSEUDODIFF_VECTORISED void addDifferenceOfRows(PetscScalar* out, const Difference& difference,
                                               const RowWindow& rows, Index count) {
  alongRows(difference, rows, count,
            [=](auto at, const auto& sum) PSEUDODIFF_BODY { at.store(out, at(out) + sum); });
}

PSEUDODIFF_VECTORISED void multiplyRow(PetscScalar* row, PetscScalar factor, Index count) {
  forEachPack(count, [=](auto at) PSEUDODIFF_BODY { at.store(row, at.constant(factor) * at(row)); });
}

PSEUDODIFF_VECTORISED void multiplyRow(PetscScalar* row, const PetscScalar* factors, Index count) {
  forEachPack(count, [=](auto at) PSEUDODIFF_BODY { at.store(row, at(factors) * at(row)); });
}

PSEUDODIFF_VECTORISED void addScaledRow(PetscScalar* out, const PetscScalar* in, PetscScalar factor,
                                        Index count) {
  forEachPack(count, [=](auto at) PSEUDODIFF_BODY { at.store(out, at(out) + at.constant(factor) * at(in)); });
}

PSEUDODIFF_VECTORISED void finishRow(PetscScalar* out, const PetscScalar* divergence, const double* root,
                                     const PetscScalar* k2, const PetscScalar* u, Index count) {
  if (root == nullptr)
    return forEachPack(count,
                       [=](auto at) PSEUDODIFF_BODY { at.store(out, at(divergence) + at(k2) * at(u)); });
  forEachPack(count, [=](auto at) PSEUDODIFF_BODY {
    at.store(out, at.scaled(root, at(divergence)) + at(k2) * at(u));
  });
}

}  // namespace pseudodiff
