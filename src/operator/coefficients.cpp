#include "operator/coefficients.hpp"

#include <algorithm>
#include <cmath>

#include "operator/stencil.hpp"
#include "support/huge_pages.hpp"

namespace pseudodiff {

Coefficients::Coefficients(Slabs slabs, int dimension) : slabs_(std::move(slabs)) {
  for (int axis = 0; axis < dimension; ++axis) axes[shapeAxis(dimension, axis)].present = true;
  for (int axis = 0; axis < 3; ++axis) axes[axis].size = slabs_.shape()[axis];
}

void Coefficients::clearDensity() {
  hasDensity_ = hasRoot_ = false;
  root_ = std::vector<double>();
  buoyancy_ = {};
  held_.clear();
  rootOfHeld_.clear();
}

void Coefficients::setDensity(std::vector<double> density) {
  clearDensity();
  const Shape& shape = slabs_.shape();
  const PlaneGather next(slabs_, {(slabs_.firstPlane() + slabs_.planes()) % shape[2]});
  std::vector<double> nextPlane;
  next.fetch(density.data(), nextPlane);
  for (int axis = 0; axis < 3; ++axis) {
    if (!axes[axis].present) continue;
    buoyancy_[axis] = largeVector<double>(density.size());
    slabs_.forEachPoint([&](Index local, Shape point) {
      if (++point[axis] == shape[axis]) point[axis] = 0;
      const double neighbour =
          next.plane(point[2], density.data(), nextPlane)[point[0] + shape[0] * point[1]];
      buoyancy_[axis][local] = 2 / (density[local] + neighbour);
    });
  }
  root_ = std::move(density);
  for (double& value : root_) value = std::sqrt(value);
  hasDensity_ = hasRoot_ = true;
}

void Coefficients::setFaceDensity(int axis, std::vector<double> density) {
  require(
      hasDensity_, PETSC_ERR_ARG_WRONGSTATE,
      "The density at the points is not set. Call MatHelmholtzSetDensity before MatHelmholtzSetFaceDensity.");
  buoyancy_[axis] = std::move(density);
  for (double& value : buoyancy_[axis]) value = 1 / value;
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
  slabs_.forEachPoint([&](Index local, const Shape& point) {
    if (point[axis] != position) return;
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
  for (Index i = 0; i < sizeOf(held_); ++i) root_[held_[i]] = rootOfHeld_[i];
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
      slabs_.forEachPoint([&](Index local, const Shape& point) {
        if (point[axis] == side * (axes[axis].size - 1)) held_.push_back(local);
      });
    }
  std::sort(held_.begin(), held_.end());
  held_.erase(std::unique(held_.begin(), held_.end()), held_.end());
  if (!onAnyRank(slabs_.comm(), !held_.empty())) return;
  if (!hasRoot_) root_.assign(slabs_.localSize(), 1);
  hasRoot_ = true;
  for (const Index local : held_) rootOfHeld_.push_back(std::exchange(root_[local], 0));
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
  if (hasRoot_) halo_.fetch(root_.data(), rootHalo_);
  if (hasDensity_) halo_.fetch(buoyancy_[2].data(), buoyancyHalo_);
  surfaceTerms_ = hasSurface ? surfaceTermsOf(*this) : std::vector<SurfaceTerm>();
}

bool Coefficients::hasSponge() const {
  return std::any_of(axes.begin(), axes.end(),
                     [](const auto& axis) { return axis.has(PSEUDODIFF_BOUNDARY_SPONGE); });
}

double Coefficients::heldDiagonal() const { return -2 / (axes[2].spacing * axes[2].spacing); }

const double* Coefficients::root(Index z) const {
  return hasRoot_ ? halo_.plane(z, root_.data(), rootHalo_) : nullptr;
}

const double* Coefficients::buoyancy(int axis, Index z) const {
  return hasDensity_ ? halo_.plane(z, buoyancy_[axis].data(), buoyancyHalo_) : nullptr;
}

}  // namespace pseudodiff
