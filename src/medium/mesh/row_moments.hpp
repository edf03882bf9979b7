// What each row of a finite-element matrix does to polynomials around its own unknown.
//
// For A = K - k^2 M with K from -div(b grad), they give the integrals of the row's basis function with b k^2
// and with b. One row may mean little, since those of quadratic elements can be zero, but sums over a region
// do.
#pragma once

#include "medium/mesh/row_points.hpp"

namespace pseudodiff {

enum class RowKind {
  inner,
  held,        // by a Dirichlet condition
  leaking,     // its couplings to held points are missing
  besideLeak,  // so it may lack some too
  reflecting,  // on a Neumann boundary, or on a jump in b
  absorbing,
  wrapping,  // it couples across a periodic box, and its moments are dropped
};

struct RowMoments {
  Complex mass;                      // minus the row's sum: the integral with b k^2
  std::array<Complex, 3> stiffness;  // from the second moments: that with b, by axis
  std::array<Complex, 3> shear;      // the mixed ones, by the axis that they leave out
  std::array<Complex, 3> drift;      // the first moments: that with b times the normal, over the boundary
  Complex weight;                    // the mean stiffness of the axes
  double volume = 0;                 // the same from the entries' sizes, so never negative
  double diagonal = 0;               // its size
  double step = 0, spacing = 0;      // to its neighbours: the strongest, and along the element's long side
  RowKind kind = RowKind::inner;
  bool stretched = false;  // by a PML

  bool showsMedium() const { return kind == RowKind::inner && !stretched; }
};

// The moments are divided by the matrix's overall phase, so that b is positive.
struct MeshRows {
  std::vector<RowMoments> rows;
  // All else is the same on all ranks.
  Complex phase;
  bool hasCurvedLayer = false;
  double largestWavenumberSquared = 0, typicalWavenumberSquared = 0;  // of the real parts
  double finestStep = 0, typicalStep = 0, coarsestSpacing = 0;
};

// Collective. Refuses a matrix whose rows are no Laplacian on these positions.
MeshRows meshRowsOf(const AssembledMatrix& matrix, const RowPoints& points);

// What each row makes of plane waves with its k^2 beyond their second order, averaged over their directions.
std::vector<Complex> dispersionOf(const AssembledMatrix& matrix, const RowPoints& points,
                                  const MeshRows& mesh, const std::vector<Complex>& wavenumbersSquared);

}  // namespace pseudodiff
