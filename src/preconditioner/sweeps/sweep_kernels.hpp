// The sweeps' loops over one line of values.
#pragma once

#include "preconditioner/sweeps/point_weights.hpp"

namespace pseudodiff {

// out = a b, or out += a b.
template <class Real>
void multiplyLine(std::complex<Real>* out, const std::complex<Real>* a, const std::complex<Real>* b,
                  Index count, bool add);

// out = own + factor neighbour. `own` may be `out`, or null for zero.
template <class Real>
void addNeighbour(std::complex<Real>* out, const std::complex<Real>* own, std::complex<Real> factor,
                  const std::complex<Real>* neighbour, Index count);

// out += hat(position) turn share shares in.
template <class Real>
void addWeighted(std::complex<Real>* out, const std::complex<Real>* in, const NodeHat& hat,
                 const std::uint16_t* positions, const PackedTurn* turns, Real share, const Real* shares,
                 Index count);

// The least and the greatest position of the points that are not held.
std::pair<float, float> positionRange(const std::uint16_t* positions, const PackedTurn* turns, Index count);

// out = factor (in - taken). `taken` may be null.
template <class Real, class Outer>
void loadResidual(std::complex<Real>* out, const Outer* in, const Outer* taken, double factor, Index count);

// out = in, or out += in.
template <class Real, class Outer>
void storeCorrection(Outer* out, const std::complex<Real>* in, Index count, bool add);

// out += weight inverses (in - taken). If `taken` is null, out = weight inverses in.
template <class Real, class Outer>
void relaxLine(Outer* out, const Outer* in, const Outer* taken, const std::complex<Real>* inverses,
               double weight, Index count);

}  // namespace pseudodiff
