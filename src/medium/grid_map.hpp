// The HostMap of a matrix whose unknowns are the points of the grid, in any order.
#pragma once

#include "grid/slab_map.hpp"
#include "medium/complex_entries.hpp"
#include "medium/host_map.hpp"

namespace pseudodiff {

// A shell that only stands for a described medium may have no product.
bool multiplies(Mat matrix);

// Complex vectors that already are slabs are never copied.
class GridMap : public HostMap {
 public:
  // With `paired`, the real vectors hold interleaved pairs.
  GridMap(Mat matrix, std::shared_ptr<const SlabMap> order, bool paired = false);

  void apply(const FieldOperator& inverse, Vec in, Vec out, bool transposed) override;
  FieldOperator product() override;

 private:
  void applyToEntries(const FieldOperator& inverse, const Complex* in, Complex* out, bool transposed);
  void multiplyEntries(const Complex* in, Complex* out, bool transposed);

  OwnedMat matrix_;
  std::shared_ptr<const SlabMap> order_;
  ComplexEntries entries_;
  std::vector<Complex> slabIn_, slabOut_, entriesIn_, entriesOut_;
  OwnedVec borrowedIn_, borrowedOut_;  // hold no entries of their own
};

}  // namespace pseudodiff
