// One axis of the operator: its faces, its absorbing layers, and what lies beyond its ends.
#pragma once

#include <array>

#include "pseudodiff/base.h"
#include "support/numbers.hpp"

namespace pseudodiff {

struct Face {
  PseudodiffBoundary kind = PSEUDODIFF_BOUNDARY_PERIODIC;
  Index layer = 0;  // points

  bool absorbs() const { return kind == PSEUDODIFF_BOUNDARY_PML || kind == PSEUDODIFF_BOUNDARY_SPONGE; }
  bool isWall() const { return kind == PSEUDODIFF_BOUNDARY_FREE || kind == PSEUDODIFF_BOUNDARY_RIGID; }
};

// A value beyond the ends is `sign` times the one at `index`.
struct Image {
  Index index;
  double sign;
};

// Midpoint i lies between points i and i + 1. An axis wraps around behind two layers of one kind, which suits
// the preconditioner's Fourier transform. Opposite any other face, a layer ends rigidly.
struct OperatorAxis {
  bool present = false;
  Index size = 1;
  double spacing = 1;
  std::array<Face, 2> faces;
  std::array<double, 2> leastStretch{};  // of each face's PML: the mean of Im s across it
  std::vector<double> weights;           // of the staggered difference

  // Set by layOutLayers. 1 / s of the PML at points and midpoints, and the sponge's Im k^2 / k^2.
  std::vector<Complex> pointFactor, midpointFactor;
  std::vector<double> sponge;

  bool wraps() const { return !faces[0].isWall() && faces[0].kind == faces[1].kind; }
  bool has(PseudodiffBoundary kind) const { return faces[0].kind == kind || faces[1].kind == kind; }
  Image pointImage(Index i) const;
  // The sign is that of a flux.
  Image midpointImage(Index i) const;
  // The diagonal factor by which this axis's part of the operator differs from a symmetric one.
  Complex measure(Index i) const;

  // `wavelengths` are those of the medium at the two ends.
  void layOutLayers(const std::array<double, 2>& wavelengths);
};

}  // namespace pseudodiff
