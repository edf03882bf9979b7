// Blurs fields on slabs, and fills their gaps.
#pragma once

#include "grid/plane_gather.hpp"

namespace pseudodiff {

// All of it is collective.
class GridFilter {
 public:
  explicit GridFilter(const Slabs& slabs);

  // Each pass adds a variance of half a squared step along every axis.
  void blur(std::vector<Complex>& field, int passes) const;
  // Replaces NaN by the nearest values. Returns false if there are none.
  bool fillGaps(std::vector<Complex>& field) const;

 private:
  // The value one step along an axis. Beyond the grid's end it is the point's own.
  Complex beside(const std::vector<Complex>& field, const std::vector<Complex>& halo, Index local,
                 const Shape& point, int axis, Index step) const;
  // Of the neighbours that are known; NaN if none is.
  Complex meanAround(const std::vector<Complex>& field, const std::vector<Complex>& halo, Index local) const;

  Slabs slabs_;
  PlaneGather gather_;
};

}  // namespace pseudodiff
