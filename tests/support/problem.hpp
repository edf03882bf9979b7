// Small Helmholtz problems for the library's tests. Nothing here depends on the number of ranks.
#pragma once

#include <array>
#include <functional>
#include <string>

#include "pseudodiff.h"
#include "support/error_of.hpp"
#include "support/handles.hpp"
#include "support/numbers.hpp"

namespace pseudodiff::testing {

// A point's indices along the DMDA's axes; 0 along those that are not there.
using Point = std::array<double, 3>;
using Field = std::function<PetscScalar(const Point&)>;

enum class Split { slabs, byPetsc, firstAxis };

class Problem {
 public:
  explicit Problem(const std::vector<PetscInt>& sizes, Split split = Split::slabs,
                   MPI_Comm comm = PETSC_COMM_WORLD);

  Mat matrix() const { return matrix_; }
  int dimension() const { return dimension_; }
  OwnedVec vector(const Field& field) const;
  // Values in [-1, 1] + i [-1, 1] that depend on the seed and the point alone.
  OwnedVec noise(unsigned seed) const;

  void setFaces(int axis, PseudodiffBoundary low, PseudodiffBoundary high, PetscInt layer = 3) const;
  void setAllFaces(PseudodiffBoundary kind, PetscInt layer) const;
  void setWavenumber(const Field& k) const;

  // A PC of our type, not yet set up.
  OwnedPC preconditioner() const;
  OwnedVec solveDirectly(Vec b) const;
  double relativeResidual(Vec b, Vec x) const;

  struct Solution {
    OwnedVec x;
    PetscInt iterations = 0;
  };
  // Solves to 1e-8 with our PC and `options`. There is no trial, so no other plan can hide a poor one.
  Solution solve(Vec b, const std::string& options) const;

 private:
  int dimension_;
  OwnedDM da_;
  OwnedMat matrix_;
};

// The library has so many threads while this lives.
class ThreadsInForce {
 public:
  explicit ThreadsInForce(PetscInt threads) {
    check(PseudodiffGetThreads(&earlier_));
    check(PseudodiffSetThreads(threads));
  }
  ThreadsInForce(const ThreadsInForce&) = delete;
  ThreadsInForce& operator=(const ThreadsInForce&) = delete;
  ~ThreadsInForce() { static_cast<void>(PseudodiffSetThreads(earlier_)); }

 private:
  PetscInt earlier_ = 1;
};

// action(object, in, out) into a new vector, as for MatMult or PCApply.
template <class Action, class Object>
OwnedVec applied(Action action, const Object& object, Vec in) {
  OwnedVec out;
  check(VecDuplicate(in, out.out()));
  check(action(object, in, out));
  return out;
}

double normOf(Vec x);
double relativeDifference(Vec x, Vec reference);
// Without conjugation.
Complex bilinear(Vec x, Vec y);

}  // namespace pseudodiff::testing
