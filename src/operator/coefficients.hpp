// What defines the Helmholtz operator, laid out in slabs:
//
//   A u = rowScale (root div(buoyancy grad(root u)) + (k^2 + surface terms) u),
//
// except at held points, where the pressure is zero and the row is heldDiagonal() u.
#pragma once

#include "grid/plane_gather.hpp"
#include "grid/threaded_points.hpp"
#include "operator/operator_axis.hpp"
#include "operator/stored_values.hpp"
#include "operator/surface.hpp"

namespace pseudodiff {

class Coefficients {
 public:
  Coefficients(Slabs slabs, int dimension);

  // Arrays hold this rank's slab. Call prepare() after any change.
  int order = 8;
  double largestWavenumber = 0;      // that the stencil is fitted to; 0 for the weights of its order
  std::array<OperatorAxis, 3> axes;  // as in a Shape
  StoredValues<PetscScalar> wavenumberSquared;
  StoredValues<PetscScalar> rowScale;  // the paper's c^2
  bool hasMedium = false;
  bool hasRowScale = false;
  std::vector<Index> released;          // the user's points of zero pressure
  std::vector<double> surfaceDistance;  // from the air, and negative in it
  bool hasSurface = false;

  // Of the arrays of the medium and the density, present and future.
  void setPrecision(bool single);
  bool isSingle() const { return single_; }
  // These two take the real parts.
  void setDensity(const PetscScalar* density);
  void setFaceDensity(int axis, const PetscScalar* density);
  void clearDensity();

  // Collective. Checks the set-up and derives what follows.
  void prepare();

  const Slabs& slabs() const { return slabs_; }
  const PlaneGather& halo() const { return halo_; }
  int radius() const { return order / 2; }
  bool hasSponge() const;
  const std::vector<Index>& held() const { return held_; }
  double heldDiagonal() const;
  const std::vector<SurfaceTerm>& surfaceTerms() const { return surfaceTerms_; }

  // Plane z of sqrt(rho), which is 0 at held points, and of 1 / rho at an axis's midpoints; null for 1.
  // Along z, both reach as far beyond the slab as the stencil does.
  ValuesView<double> root(Index z) const;
  ValuesView<double> buoyancy(int axis, Index z) const;

 private:
  void checkAxis(const OperatorAxis& axis) const;
  double meanWavelength(int axis, Index position) const;
  void holdPoints();
  void releaseHeldPoints();
  StoredValues<double> haloOf(const StoredValues<double>& values) const;

  Slabs slabs_;
  PlaneGather halo_;
  bool single_ = false;
  bool hasDensity_ = false;
  bool hasRoot_ = false;
  StoredValues<double> root_, rootHalo_;
  std::array<StoredValues<double>, 3> buoyancy_;
  StoredValues<double> buoyancyHalo_;
  std::vector<Index> held_;
  std::vector<double> rootOfHeld_;
  std::vector<SurfaceTerm> surfaceTerms_;
};

}  // namespace pseudodiff
