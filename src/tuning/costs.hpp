// What a plan would cost, from a model and not from the clock, so that a run repeats exactly on any ranks.
#pragma once

#include "grid/slabs.hpp"

namespace pseudodiff {

// Of symmetric factors, or of both triangles of others.
struct FactorSize {
  double rows = 0, entries = 0;
  double operations = 0;  // on scalars, as MUMPS counts them
};

// Seconds are those of one core.
struct DirectCost {
  double seconds, secondsOfIteration, bytes;
};

// By nested dissection of a grid whose stencil reaches so far along each axis.
FactorSize factorSizeOnGrid(const Shape& shape, const std::array<bool, 3>& wraps, Index reach);
// `matrixEntries` are those of the matrix that is factored.
DirectCost costOfFactors(const FactorSize& size, double matrixEntries);

// With so many transforms of a grid of `points`, and products with a host's matrix of so many entries.
// A mesh has more of those, and moves its vectors to the grid and back.
double secondsOfIteration(double points, double transforms, double matrixEntries, bool isMesh);

}  // namespace pseudodiff
