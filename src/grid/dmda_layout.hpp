// How a DMDA with one unknown per point splits and numbers its grid.
#pragma once

#include <petscdmda.h>

#include "grid/slabs.hpp"

namespace pseudodiff {

class DmdaLayout {
 public:
  explicit DmdaLayout(DM da);
  // That of a DMDA which cuts only its last axis.
  DmdaLayout(const Slabs& slabs, int dimension);

  int dimension() const { return dimension_; }
  const Shape& shape() const { return shape_; }
  // Where each part along an axis of the Shape starts.
  const std::vector<Index>& starts(int axis) const { return starts_[axis]; }
  bool isSlabs() const { return starts_[0].size() == 2 && starts_[1].size() == 2; }

  // x + nx (y + ny z) for each entry of this rank's part of a global vector.
  std::vector<Index> naturalIndices() const;
  // The row of a point in the DMDA's global vectors and matrices.
  Index globalIndex(const Shape& point) const;

 private:
  int dimension_ = 0;
  Shape shape_{1, 1, 1};
  Shape corner_{};
  Shape extent_{1, 1, 1};
  std::array<std::vector<Index>, 3> starts_{{{0, 1}, {0, 1}, {0, 1}}};
};

}  // namespace pseudodiff
