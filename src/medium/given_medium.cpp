#include "medium/given_medium.hpp"

#include "medium/sums.hpp"

namespace pseudodiff {

namespace {

constexpr double roundingOfLoss = 1e-12;  // relative to Re k^2

End endOfKind(PCPseudodiffEnd kind) {
  switch (kind) {
    case PC_PSEUDODIFF_END_PERIODIC:
      return End::periodic;
    case PC_PSEUDODIFF_END_DIRICHLET:
    case PC_PSEUDODIFF_END_CELL_DIRICHLET:
      return End::dirichlet;
    case PC_PSEUDODIFF_END_NEUMANN:
    case PC_PSEUDODIFF_END_CELL_NEUMANN:
      return End::neumann;
    default:
      return End::open;
  }
}

std::vector<Complex> complexSlabOf(Vec vector, const SlabMap& map) {
  const std::vector<PetscScalar> slab = map.toSlab(vector);
  return {slab.begin(), slab.end()};
}

std::vector<Complex> givenWavenumbersSquared(const GivenMedium& given, const SlabMap& map) {
  if (given.wavenumberSquared != nullptr) return complexSlabOf(given.wavenumberSquared, map);
  std::vector<Complex> k = complexSlabOf(given.realWavenumber, map);
  if (given.attenuation != nullptr) {
    const std::vector<PetscScalar> loss = map.toSlab(given.attenuation);
    for (Index i = 0; i < sizeOf(k); ++i) k[i] -= Complex(0, given.timeSign) * loss[i];
  }
  for (Complex& value : k) value *= value;
  return k;
}

// The mean of k^2.
Complex meanOverGrid(const Medium& medium) {
  Mean mean;
  for (const Complex value : medium.wavenumberSquared) mean.add(value);
  sumOverRanks(medium.slabs().comm(), &mean);
  return mean.value();
}

}  // namespace

std::vector<double> centralWeights(int order) {
  const int reach = order / 2;
  std::vector<double> weights;
  double factor = -2;
  for (int j = 1; j <= reach; ++j) {
    factor *= -static_cast<double>(reach - j + 1) / (reach + j);
    weights.push_back(factor / (j * j));
  }
  return weights;
}

Medium GivenMedium::on(const HostGrid& grid) const {
  require(sizeOf(spacing) == grid.dimension(), PETSC_ERR_ARG_WRONGSTATE,
          "The medium needs a spacing for each of the grid's ", grid.dimension(),
          " axes. Call PCPseudodiffSetStencil.");
  Medium medium;
  medium.layout = grid.map()->slabs();
  medium.hasRealFields = !complexPetsc;
  medium.timeSign = timeSign;
  medium.wavenumberSquared = givenWavenumbersSquared(*this, *grid.map());
  if (rowScale != nullptr) medium.rowScale = complexSlabOf(rowScale, *grid.map());
  const Complex mean = meanOverGrid(medium);
  require(mean.real() <= 0 || mean.imag() * medium.lossSign() >= -roundingOfLoss * mean.real(),
          PETSC_ERR_ARG_INCOMP,
          "The sign of Im k^2 makes waves grow. Mend it, or call PCPseudodiffSetTimeSign for the other "
          "convention.");

  for (int hostAxis = 0; hostAxis < grid.dimension(); ++hostAxis) {
    if (grid.placeOf(hostAxis) < 0) continue;
    const auto& kinds = ends[hostAxis];
    if (!kinds)
      throw Error(PETSC_ERR_ARG_WRONGSTATE,
                  joined("The medium needs the ends of axis ", hostAxis, ". Call PCPseudodiffSetEnds."));
    MediumAxis& axis = medium.axes[grid.placeOf(hostAxis)];
    axis.count = grid.shape()[grid.placeOf(hostAxis)];
    axis.weights = centralWeights(order);
    for (double& weight : axis.weights) weight /= spacing[hostAxis] * spacing[hostAxis];
    axis.low = endOfKind((*kinds)[0]);
    axis.high = endOfKind((*kinds)[1]);
    for (const PCPseudodiffEnd kind : *kinds) {
      if (kind == PC_PSEUDODIFF_END_CELL_DIRICHLET || kind == PC_PSEUDODIFF_END_CELL_NEUMANN)
        axis.cellCentred = true;
      if (kind == PC_PSEUDODIFF_END_ABSORBING) axis.padding = paddingBehindAbsorbingRows(axis, mean.real());
    }
  }
  return medium;
}

}  // namespace pseudodiff
