// A surface of zero pressure that lies between the points.
//
// Near it the pressure is a smooth function times an odd one of the distance, phi. A row reaches points in
// the air, which are held at zero, and should find there its own pressure times phi(there) / phi(here). That
// is a term on the diagonal, so the operator stays symmetric.
#pragma once

#include <functional>

#include "grid/slabs.hpp"
#include "operator/operator_axis.hpp"

namespace pseudodiff {

class Coefficients;

// Gives the entries of div(buoyancy grad) in the row of a point. Values of one column add up.
using EmitEntry = std::function<void(const Shape& column, Complex value)>;
using OperatorStencil = std::function<void(const Shape& point, const EmitEntry& emit)>;

struct SurfaceTerm {
  Index local;
  PetscScalar value;
};

// Points nearer to the air than this are held too, since their terms would grow without bound.
double heldDistance(const std::array<OperatorAxis, 3>& axes);

// For this rank's slab: phi at the points that the surface holds, and 1 / phi at those near it. Elsewhere 0.
struct SurfaceProfile {
  std::vector<double> inAir, inverseBelow;
};
SurfaceProfile surfaceProfileOf(const Coefficients& c);

// Collective. By rising index, for coefficients that are otherwise prepared.
std::vector<SurfaceTerm> surfaceTermsOf(const Coefficients& c, const OperatorStencil& stencil);

// 0 where there is none.
PetscScalar surfaceTermAt(const std::vector<SurfaceTerm>& terms, Index local);

}  // namespace pseudodiff
