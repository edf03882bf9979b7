#include "medium/pairs/pairs_map.hpp"

#include <algorithm>

namespace pseudodiff {

PairsMap::PairsMap(Pairs pairs, std::unique_ptr<HostMap> inner, Index slabSize)
    : pairs_(std::move(pairs)), inner_(std::move(inner)), slabSize_(slabSize) {
  check(MatCreateVecs(pairs_.matrix, out_.out(), in_.out()));
}

void PairsMap::applyConjugated(const FieldOperator& action, const Complex* in, Complex* out, bool transposed,
                               std::vector<Complex>& scratch) const {
  if (!transposed) return action(in, out, false);
  const auto conjugate = [](Complex value) { return std::conj(value); };
  scratch.resize(slabSize_);
  std::transform(in, in + slabSize_, scratch.begin(), conjugate);
  action(scratch.data(), out, true);
  std::transform(out, out + slabSize_, out, conjugate);
}

void PairsMap::apply(const FieldOperator& inverse, Vec in, Vec out, bool transposed) {
  {
    const ReadEntries host(in);
    const WriteEntries paired(in_);
    check(PetscSFBcastBegin(pairs_.order, MPIU_SCALAR, host.data(), paired.data(), MPI_REPLACE));
    check(PetscSFBcastEnd(pairs_.order, MPIU_SCALAR, host.data(), paired.data(), MPI_REPLACE));
  }
  if (!transposed) check(VecPointwiseMult(in_, in_, pairs_.signs));
  const FieldOperator onPairs = [&](const Complex* from, Complex* to, bool transpose) {
    applyConjugated(inverse, from, to, transpose, inverseScratch_);
  };
  inner_->apply(onPairs, in_, out_, transposed);
  if (transposed) check(VecPointwiseMult(out_, out_, pairs_.signs));
  const ReadEntries paired(out_);
  const WriteEntries host(out);
  check(PetscSFReduceBegin(pairs_.order, MPIU_SCALAR, paired.data(), host.data(), MPI_REPLACE));
  check(PetscSFReduceEnd(pairs_.order, MPIU_SCALAR, paired.data(), host.data(), MPI_REPLACE));
}

FieldOperator PairsMap::product() {
  FieldOperator onPairs = inner_->product();
  if (!onPairs) return nullptr;
  return [this, onPairs = std::move(onPairs)](const Complex* in, Complex* out, bool transposed) {
    applyConjugated(onPairs, in, out, transposed, productScratch_);
  };
}

}  // namespace pseudodiff
