// The HostMap of a complex equation in real pairs.
#pragma once

#include <memory>

#include "medium/host_map.hpp"
#include "medium/pairs/pairs.hpp"

namespace pseudodiff {

class PairsMap : public HostMap {
 public:
  // `inner` is the map of pairs.matrix, to slabs of which this rank holds `slabSize` points.
  PairsMap(Pairs pairs, std::unique_ptr<HostMap> inner, Index slabSize);

  void apply(const FieldOperator& inverse, Vec in, Vec out, bool transposed) override;
  FieldOperator product() override;

 private:
  // The transpose of a real matrix of pairs is the complex one's conjugate transpose. This turns each into
  // the other.
  void applyConjugated(const FieldOperator& action, const Complex* in, Complex* out, bool transposed,
                       std::vector<Complex>& scratch) const;

  Pairs pairs_;
  std::unique_ptr<HostMap> inner_;
  Index slabSize_;
  OwnedVec in_, out_;
  std::vector<Complex> inverseScratch_, productScratch_;
};

}  // namespace pseudodiff
