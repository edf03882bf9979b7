// How the operator on the pressure, L p = div(buoyancy grad p) + stiffness p, changes with those two.
// The stiffness is k^2 / rho. Arrays hold this rank's slab, and all is collective.
#pragma once

#include "operator/coefficients.hpp"

namespace pseudodiff {

using SlabValues = std::vector<PetscScalar>;

// The weights of the points that make the operator symmetric.
SlabValues measureOf(const Coefficients& c);

// Multiplies by the factor that a sponge gives the stiffness.
void applySponge(const Coefficients& c, SlabValues& values);

// Adds div(change grad p) along one axis, for a change at its midpoints.
void addBuoyancyTerm(const Coefficients& c, int axis, const SlabValues& change, const SlabValues& p,
                     SlabValues& out);

// By midpoint, the derivative of the sum of `weights` times that term.
SlabValues buoyancySensitivity(const Coefficients& c, int axis, const SlabValues& p, SlabValues weights);

}  // namespace pseudodiff
