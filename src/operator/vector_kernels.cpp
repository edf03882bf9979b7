#include "operator/vector_kernels.hpp"

#include "support/packs.hpp"

namespace pseudodiff {

namespace {

template <int size, class Value>
void combineGroup(Value* out, const ScaledValues<Value>* terms, Index first, Index count, bool adds) {
  std::array<ScaledValues<Value>, size> group{};
  for (int j = 0; j < size; ++j) group[j] = {terms[j].factor, terms[j].values + first};
  forEachPack<Value>(count, [group, adds, to = out + first](auto at) PSEUDODIFF_BODY {
    auto sum = at.constant(group[0].factor) * at(group[0].values);
#pragma GCC unroll 4
    for (int j = 1; j < size; ++j) sum = sum + at.constant(group[j].factor) * at(group[j].values);
    at.store(to, adds ? sum + at(to) : sum);
  });
}

}  // namespace

template <class Value>
void combineValues(Value* out, const ScaledValues<Value>* terms, Index termCount, Index first, Index count,
                   bool adds) {
  constexpr std::array kernels{combineGroup<1, Value>, combineGroup<2, Value>, combineGroup<3, Value>,
                               combineGroup<termsPerPass, Value>};
  for (Index done = 0; done < termCount; done += termsPerPass)
    kernels[std::min<Index>(termCount - done, termsPerPass) - 1](out, terms + done, first, count,
                                                                 adds || done > 0);
}

template void combineValues(PetscScalar*, const ScaledValues<PetscScalar>*, Index, Index, Index, bool);
template void combineValues(SingleScalar*, const ScaledValues<SingleScalar>*, Index, Index, Index, bool);

PetscScalar dotOfValues(const PetscScalar* x, const PetscScalar* y, Index count) {
  PetscScalar sum = 0;
  onWidestVectors([x, y, count, &sum](auto bytes) PSEUDODIFF_BODY {
    constexpr int width = bytes / sizeof(PetscScalar);
    // Lane by lane, x y and x y with x's parts swapped. Two sums of each do not wait for one another.
    std::array<Pack<PetscScalar, width>, 2> straight{}, crossed{};
    PackAt<PetscScalar, width> at{0};
    while (at.i + 2 * width <= count) {
#pragma GCC unroll 2
      for (int j = 0; j < 2; ++j, at.i += width) {
        straight[j].lanes += at(x).lanes * at(y).lanes;
        crossed[j].lanes += at(x).withPartsSwapped().lanes * at(y).lanes;
      }
    }
    const auto s = (straight[0] + straight[1]).lanes, c = (crossed[0] + crossed[1]).lanes;
    Complex total = 0;
    for (int lane = 0; lane < bytes / 8; lane += 2)
      total += Complex(s[lane] + s[lane + 1], c[lane] - c[lane + 1]);
    sum = toScalar(total);
    for (Index i = at.i; i < count; ++i) sum += x[i] * PetscConj(y[i]);
  });
  return sum;
}

}  // namespace pseudodiff
