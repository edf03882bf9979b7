#include "plugin/idr/kernels.hpp"

#include <array>

#include "support/packs.hpp"

namespace pseudodiff::idr {

namespace {

// So many vectors stream from memory at once.
constexpr int termsPerPass = 4;

template <int size, bool adds>
PSEUDODIFF_INLINE void combineGroup(PetscScalar* out, const Term* terms, Index first, Index count) {
  std::array<Term, size> group{};
  for (int j = 0; j < size; ++j) group[j] = {terms[j].factor, terms[j].values + first};
  forEachPack(count, [group, to = out + first](auto at) PSEUDODIFF_BODY {
    auto sum = at.constant(group[0].factor) * at(group[0].values);
#pragma GCC unroll 4
    for (int j = 1; j < size; ++j) sum = sum + at.constant(group[j].factor) * at(group[j].values);
    if constexpr (adds) sum = sum + at(to);
    at.store(to, sum);
  });
}

template <bool adds>
PSEUDODIFF_INLINE void combineSome(PetscScalar* out, const Term* terms, Index left, Index first,
                                   Index count) {
  if (left == 1) return combineGroup<1, adds>(out, terms, first, count);
  if (left == 2) return combineGroup<2, adds>(out, terms, first, count);
  if (left == 3) return combineGroup<3, adds>(out, terms, first, count);
  combineGroup<termsPerPass, adds>(out, terms, first, count);
}

}  // namespace

PSEUDODIFF_VECTORISED void combine(PetscScalar* out, const std::vector<Term>& terms, Index first,
                                   Index count) {
  combineSome<false>(out, terms.data(), sizeOf(terms), first, count);
  for (Index done = termsPerPass; done < sizeOf(terms); done += termsPerPass)
    combineSome<true>(out, &terms[done], sizeOf(terms) - done, first, count);
}

PSEUDODIFF_VECTORISED PetscScalar dot(const PetscScalar* x, const PetscScalar* y, Index count) {
  // Lane by lane, x y and x y with x's parts swapped. Two sums of each do not wait for one another.
  std::array<Pack::Doubles, 2> straight{}, crossed{};
  PackAt at{0};
  while (at.i + 2 * Pack::width <= count) {
#pragma GCC unroll 2
    for (int j = 0; j < 2; ++j, at.i += Pack::width) {
      const Pack::Doubles values = at(x).parts;
      straight[j] += values * at(y).parts;
      crossed[j] += __builtin_shufflevector(values, values, 1, 0, 3, 2) * at(y).parts;
    }
  }
  const Pack::Doubles s = straight[0] + straight[1], c = crossed[0] + crossed[1];
  PetscScalar sum = toScalar(Complex(s[0] + s[1] + s[2] + s[3], c[0] - c[1] + c[2] - c[3]));
  for (Index i = at.i; i < count; ++i) sum += x[i] * PetscConj(y[i]);
  return sum;
}

}  // namespace pseudodiff::idr
