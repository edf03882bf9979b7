// The recurrences of IDR(s) with biorthogonal vectors, after van Gijzen and Sonneveld, ACM TOMS 38 (2011).
// A cycle has s steps that each make the residual orthogonal to one more shadow vector, and one that damps
// it.
#pragma once

#include <petscksp.h>

#include "plugin/idr/shadow_space.hpp"

namespace pseudodiff::idr {

// All is collective. With the preconditioner on the left, the residual is the preconditioned one.
class Recurrence {
 public:
  static int workVectors(int s) { return 2 * s + 3; }

  // Works on the solution and the work vectors of `ksp`, which is inside a solve.
  Recurrence(KSP ksp, int s);

  double residualNorm() const { return norm_; }
  // Computes the residual from the solution, where step() only updates it, and forgets all directions.
  void start(bool solutionIsZero);
  // Applies the matrix and the preconditioner once. False at a breakdown, which leaves the solution as it
  // was.
  bool step();

 private:
  bool orthogonalise(int k);
  bool damp();
  // Into the space of solutions, and back to that of residuals. The first may return `in` itself.
  Vec direction(Vec in);
  void applySystem(Vec in, Vec out);
  // Solves with the rows and columns from `first` to `end` of the triangle.
  std::vector<PetscScalar> solveTriangle(std::vector<PetscScalar> values, int first, int end) const;

  KSP ksp_;
  int s_;
  Vec x_, r_, scratch_, image_;
  const Vec *u_, *g_;  // s directions, and the system's matrix times each
  ShadowSpace shadow_;
  std::vector<std::vector<PetscScalar>> triangle_;  // the shadow's products with each g, by columns
  std::vector<PetscScalar> residualProducts_;
  PetscScalar omega_ = 1;
  int position_ = 0;
  double norm_ = 0;
};

}  // namespace pseudodiff::idr
