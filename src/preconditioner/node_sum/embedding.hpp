// Moves planes between the medium's slab and the transform's grid, and applies the diagonal factors on the
// way.
#pragma once

#include "tuning/domain.hpp"

namespace pseudodiff {

// What the result is multiplied by, for each axis's PML.
Complex layerFactor(Complex stretch);

template <class Real>
class Embedding {
 public:
  using Value = std::complex<Real>;

  // With `paperForm`, rows are scaled to c^2 (k^2 - S) and a PML's stretch is ignored.
  Embedding(const Medium& medium, const Domain& domain, bool paperForm);
  Embedding(const Embedding&) = delete;

  // `plane` counts this rank's planes of the transform's grid.
  void load(bool transposed, const Complex* slab, Index plane, Value* values) const;
  void store(bool transposed, const Value* values, Index plane, Complex* slab) const;
  void solveDecoupled(const Complex* in, Complex* out) const;

 private:
  using AxisFactors = std::array<std::vector<Complex>, 3>;  // by axis and unknown
  // A product of factors along the axes and, unless it is empty, one at each point of the slab.
  struct Factors {
    AxisFactors alongAxes;
    const AlignedArray<Value>* atPoints;
  };

  // Calls visit(start in the slab, start in the plane, factor of y and z) for the lines of unknowns.
  template <class Visit>
  void forEachLine(const Factors& factors, Index plane, Visit&& visit) const;

  Shape shape_, first_{}, count_{}, offset_;
  Index lineLength_, planeSize_;     // of the transform's grid
  Index firstUnknown_, firstLocal_;  // of this rank's planes: among the unknowns, and in the slab
  AlignedArray<Value> rowFactors_, columnFactors_;
  std::array<Factors, 2> loading_, storing_;  // plain, transposed
  std::vector<DecoupledRow> decoupled_;
};

}  // namespace pseudodiff
