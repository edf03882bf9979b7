#include "operator/coefficients.hpp"

#include <algorithm>
#include <cmath>

#include "operator/stencil_entries.hpp"

namespace pseudodiff {

namespace {

// Calls visit(local index) for this rank's points that lie at `position` along `axis`.
template <class Visit>
void forEachPointOfFace(const Slabs& slabs, int axis, Index position, Visit&& visit) {
  Shape first{0, 0, slabs.firstPlane()}, end{slabs.shape()[0], slabs.shape()[1], first[2] + slabs.planes()};
  first[axis] = std::max(first[axis], position);
  end[axis] = std::min(end[axis], position + 1);
  for (Index z = first[2]; z < end[2]; ++z)
    for (Index y = first[1]; y < end[1]; ++y)
      for (Index x = first[0]; x < end[0]; ++x)
        visit(x + slabs.shape()[0] * (y + slabs.shape()[1] * (z - slabs.firstPlane())));
}

}  // namespace

Coefficients::Coefficients(Slabs slabs, int dimension) : slabs_(std::move(slabs)) {
  for (int axis = 0; axis < dimension; ++axis) axes[shapeAxis(dimension, axis)].present = true;
  for (int axis = 0; axis < 3; ++axis) axes[axis].size = slabs_.shape()[axis];
}

void Coefficients::clearDensity() {
  hasDensity_ = hasRoot_ = false;
  root_ = {};
  buoyancy_ = {};
  held_.clear();
  rootOfHeld_.clear();
}

void Coefficients::setPrecision(bool single) {
  single_ = single;
  wavenumberSquared.setPrecision(single);
  rowScale.setPrecision(single);
  root_.setPrecision(single);
  for (StoredValues<double>& values : buoyancy_) values.setPrecision(single);
}

void Coefficients::setDensity(const PetscScalar* density) {
  clearDensity();
  const Shape& shape = slabs_.shape();
  const PlaneGather next(slabs_, {(slabs_.firstPlane() + slabs_.planes()) % shape[2]});
  std::vector<PetscScalar> nextPlane;
  next.fetch(density, nextPlane);
  root_ = {slabs_.localSize(), single_};
  for (int axis = 0; axis < 3; ++axis)
    if (axes[axis].present) buoyancy_[axis] = {slabs_.localSize(), single_};
  forEachLineOnThreads(slabs_, [&](Index start, Index y, Index z) {
    const Index nx = shape[0];
    const PetscScalar *own = density + start, *beside = own + ((y + 1) % shape[1] - y) * nx;
    const PetscScalar* above = next.plane((z + 1) % shape[2], density, nextPlane) + y * nx;
    for (Index x = 0; x < nx; ++x) {
      const std::array neighbours{own[x + 1 < nx ? x + 1 : 0], beside[x], above[x]};
      root_.set(start + x, std::sqrt(std::real(own[x])));
      for (int axis = 0; axis < 3; ++axis)
        if (axes[axis].present) buoyancy_[axis].set(start + x, 2 / std::real(own[x] + neighbours[axis]));
    }
  });
  hasDensity_ = hasRoot_ = true;
}

void Coefficients::setFaceDensity(int axis, const PetscScalar* density) {
  require(
      hasDensity_, PETSC_ERR_ARG_WRONGSTATE,
      "The density at the points is not set. Call MatHelmholtzSetDensity before MatHelmholtzSetFaceDensity.");
  forEachIndex(slabs_.localSize(), [&](Index i) { buoyancy_[axis].set(i, 1 / std::real(density[i])); });
}

void Coefficients::checkAxis(const OperatorAxis& axis) const {
  const auto& [low, high] = axis.faces;
  require((low.kind == PSEUDODIFF_BOUNDARY_PERIODIC) == (high.kind == PSEUDODIFF_BOUNDARY_PERIODIC),
          PETSC_ERR_ARG_INCOMP,
          "An axis is periodic on one face only. Call MatHelmholtzSetBoundary for both.");
  require(low.layer + high.layer < axis.size, PETSC_ERR_ARG_INCOMP, "Layers of ", low.layer, " and ",
          high.layer, " points fill an axis of ", axis.size, ". Use thinner layers or a larger grid.");
  require(axis.wraps() || axis.size >= 3, PETSC_ERR_ARG_SIZ, "An axis with a free or rigid face has ",
          axis.size, " points. Use at least 3.");
}

double Coefficients::meanWavelength(int axis, Index position) const {
  std::vector<double> sumAndCount(2);
  forEachPointOfFace(slabs_, axis, position, [&](Index local) {
    sumAndCount[0] += std::sqrt(Complex(wavenumberSquared[local])).real();
    ++sumAndCount[1];
  });
  reduceInPlace(slabs_.comm(), MPI_SUM, sumAndCount);
  require(sumAndCount[0] > 0, PETSC_ERR_ARG_OUTOFRANGE,
          "No waves travel at an absorbing face, since k^2 is not positive there. Use another kind of face.");
  return 2 * pi * sumAndCount[1] / sumAndCount[0];
}

void Coefficients::releaseHeldPoints() {
  if (!hasDensity_) return clearDensity();
  for (Index i = 0; i < sizeOf(held_); ++i) root_.set(held_[i], rootOfHeld_[i]);
  held_.clear();
  rootOfHeld_.clear();
}

void Coefficients::holdPoints() {
  releaseHeldPoints();
  held_ = released;
  const double heldWithin = heldDistance(axes);
  for (Index local = 0; local < sizeOf(surfaceDistance); ++local)
    if (surfaceDistance[local] < heldWithin) held_.push_back(local);
  for (int axis = 0; axis < 3; ++axis)
    for (int side = 0; side < 2; ++side) {
      if (axes[axis].faces[side].kind != PSEUDODIFF_BOUNDARY_FREE) continue;
      forEachPointOfFace(slabs_, axis, side * (axes[axis].size - 1),
                         [&](Index local) { held_.push_back(local); });
    }
  std::sort(held_.begin(), held_.end());
  held_.erase(std::unique(held_.begin(), held_.end()), held_.end());
  if (!onAnyRank(slabs_.comm(), !held_.empty())) return;
  if (!hasRoot_) root_ = {slabs_.localSize(), single_, [](Index) { return 1; }};
  hasRoot_ = true;
  for (const Index local : held_) {
    rootOfHeld_.push_back(root_[local]);
    root_.set(local, 0);
  }
}

StoredValues<double> Coefficients::haloOf(const StoredValues<double>& values) const {
  StoredValues<double> halo(halo_.haloSize(), single_);
  halo_.fetchBytes(values.bytes(), halo.bytes(), single_ ? sizeof(float) : sizeof(double));
  return halo;
}

void Coefficients::prepare() {
  require(hasMedium, PETSC_ERR_ARG_WRONGSTATE,
          "The Helmholtz operator has no medium. Call MatHelmholtzSetMedium.");
  for (int index = 0; index < 3; ++index) {
    OperatorAxis& axis = axes[index];
    checkAxis(axis);
    axis.weights = fittedWeights(order, largestWavenumber * axis.spacing);
    std::array<double, 2> wavelengths{};
    for (int side = 0; side < 2; ++side)
      if (axis.faces[side].absorbs()) wavelengths[side] = meanWavelength(index, side * (axis.size - 1));
    axis.layOutLayers(wavelengths);
  }
  holdPoints();

  std::vector<Index> reached;
  for (Index beyond = 1; beyond < order && slabs_.planes() > 0; ++beyond) {
    reached.push_back(axes[2].pointImage(slabs_.firstPlane() - beyond).index);
    reached.push_back(axes[2].pointImage(slabs_.firstPlane() + slabs_.planes() - 1 + beyond).index);
  }
  halo_ = PlaneGather(slabs_, reached);
  if (hasRoot_) rootHalo_ = haloOf(root_);
  if (hasDensity_) buoyancyHalo_ = haloOf(buoyancy_[2]);
  surfaceTerms_ = surfaceTermsOf(*this, ownStencilOf(*this));
}

bool Coefficients::hasSponge() const {
  return std::any_of(axes.begin(), axes.end(),
                     [](const auto& axis) { return axis.has(PSEUDODIFF_BOUNDARY_SPONGE); });
}

double Coefficients::heldDiagonal() const { return -2 / (axes[2].spacing * axes[2].spacing); }

ValuesView<double> Coefficients::root(Index z) const {
  return hasRoot_ ? halo_.planeIn(z, root_.view(), rootHalo_.view()) : ValuesView<double>();
}

ValuesView<double> Coefficients::buoyancy(int axis, Index z) const {
  return hasDensity_ ? halo_.planeIn(z, buoyancy_[axis].view(), buoyancyHalo_.view()) : ValuesView<double>();
}

}  // namespace pseudodiff
