#include "tuning/domain.hpp"

#include <algorithm>

#include "tuning/constants.hpp"

namespace pseudodiff {

namespace {

Symmetry symmetryOf(End end, End opposite) {
  const End wall = end == End::open ? opposite : end;
  return wall == End::dirichlet ? Symmetry::odd : wall == End::neumann ? Symmetry::even : Symmetry::periodic;
}

std::array<SpectralAxis, 3> coarseAxes(const Medium& medium, const std::array<SpectralAxis, 3>& fine,
                                       double step) {
  if (step <= 0) return fine;
  std::array<SpectralAxis, 3> coarse = fine;
  double share = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const double needed = std::ceil(fine[axis].length() * medium.axes[axis].spacing() / step);
    if (needed >= static_cast<double>(fine[axis].size)) continue;
    const SpectralAxis smaller =
        fine[axis].resized(std::max(Tuning::leastCoarseSize, static_cast<Index>(needed)));
    if (smaller.size < fine[axis].size) coarse[axis] = smaller;
    share *= static_cast<double>(coarse[axis].size) / static_cast<double>(fine[axis].size);
  }
  return share < 1 - Tuning::leastSaving ? coarse : fine;
}

// Deals out the coarse grid's modes kx evenly, and then the fine grid's other modes to even up the ranks.
void dealModes(Domain& domain, int ranks) {
  const SpectralAxis &fine = domain.fine.axes[0], &coarse = domain.coarse.axes[0];
  const std::vector<Index> coarseStarts = evenStarts(coarse.size, ranks),
                           fineStarts = evenStarts(fine.size, ranks);
  domain.fine.modes.resize(ranks);
  domain.coarse.modes.resize(ranks);
  std::vector<bool> dealt(fine.size);
  for (int rank = 0; rank < ranks; ++rank)
    for (Index mode = coarseStarts[rank]; mode < coarseStarts[rank + 1]; ++mode) {
      // The highest mode is not shared, and its own number is free on the fine grid.
      const Index shared = coarse.modeOn(fine, mode), fineMode = shared >= 0 ? shared : mode;
      domain.coarse.modes[rank].push_back(mode);
      domain.fine.modes[rank].push_back(fineMode);
      dealt[fineMode] = true;
    }
  int rank = 0;
  for (Index mode = 0; mode < fine.size; ++mode) {
    if (dealt[mode]) continue;
    while (sizeOf(domain.fine.modes[rank]) >= fineStarts[rank + 1] - fineStarts[rank]) ++rank;
    domain.fine.modes[rank].push_back(mode);
  }
}

}  // namespace

SpectralAxis spectralAxisOf(const MediumAxis& axis) {
  SpectralAxis spectral{axis.count, symmetryOf(axis.low, axis.high), symmetryOf(axis.high, axis.low),
                        axis.cellCentred};
  if (!axis.isOpen()) return spectral;
  return spectral.resized(axis.count + axis.padding * (axis.low == axis.high ? 2 : 1));
}

Domain domainOf(const Medium& medium, double coarseStep) {
  const Slabs& slabs = medium.slabs();
  Domain domain;
  domain.fine.comm = domain.coarse.comm = slabs.comm();
  for (int index = 0; index < 3; ++index) {
    const MediumAxis& axis = medium.axes[index];
    domain.fine.axes[index] = spectralAxisOf(axis);
    if (axis.low == End::open && axis.high != End::open)
      domain.offset[index] = domain.fine.axes[index].size - axis.count;
  }
  const MediumAxis& z = medium.axes[2];
  for (const Index start : slabs.starts())
    domain.fine.planeStarts.push_back(domain.offset[2] + std::clamp<Index>(start - z.first, 0, z.count));

  domain.coarse.axes = coarseAxes(medium, domain.fine.axes, coarseStep);
  domain.coarse.planeStarts =
      domain.coarsens() ? evenStarts(domain.coarse.axes[2].size, slabs.ranks()) : domain.fine.planeStarts;
  dealModes(domain, slabs.ranks());
  return domain;
}

}  // namespace pseudodiff
