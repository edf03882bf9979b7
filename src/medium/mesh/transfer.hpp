// Moves values between a mesh's unknowns and the auxiliary grid, through four points along each axis.
#pragma once

#include "medium/mesh/auxiliary_grid.hpp"

namespace pseudodiff {

enum class TransferKernel {
  cubic,   // Lagrange's, for waves, which change sign behind a Dirichlet wall
  spline,  // a B-spline, for the medium: smooth and never negative
};

// A rank works in the box around its own unknowns, and exchanges with the slabs only the points that they
// touch.
class Transfer {
 public:
  // Collective, as are the two moves. Held rows take no part.
  Transfer(const AuxiliaryGrid& grid, const RowPoints& points, const MeshRows& mesh);

  Index slabSize() const { return slabSize_; }
  void interpolate(TransferKernel kernel, const Complex* slab, Complex* rows);
  // The transpose.
  void spread(TransferKernel kernel, const Complex* rows, Complex* slab);

 private:
  struct Site {
    Index row, first;   // `first` is the lowest of its points in the box
    Position fraction;  // of the way between the middle two
  };

  // Calls visit(start in the box, weight of y and z, weights along x) for a site's lines.
  template <class Visit>
  void forEachLine(TransferKernel kernel, const Site& site, Visit&& visit) const;
  void connect(const AuxiliaryGrid& grid, const Shape& low);
  void mirror(TransferKernel kernel);

  Index rows_, slabSize_;
  Index tapsAlongY_;  // 1 in 2D
  Shape boxShape_{};
  std::vector<Site> sites_;  // in the box's order
  std::vector<Complex> box_;
  std::vector<Index> negated_;  // points of the box behind a Dirichlet wall
  OwnedSF forest_;              // roots are the slab's points, and leaves the box's
};

}  // namespace pseudodiff
