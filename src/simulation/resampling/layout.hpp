// Where the solver's points lie.
#pragma once

#include "simulation/common/wording.hpp"
#include "simulation/model/census.hpp"
#include "simulation/resampling/contrast.hpp"

namespace helmholtz {

// No order of differences carries a wave on fewer points per wavelength.
inline constexpr double leastUsablePoints = 2.5;

struct GridSettings {
  double pointsPerWavelength = usualPointsPerWavelength;
  bool followsContrast = true;  // whether the medium may raise that
  bool native = false;
  bool needsMildLayers = false;  // for a solver that stalls in a strong PML
  int order = 8;
  std::array<std::array<PseudodiffBoundary, 2>, 3> faces{};
  std::optional<int> layerPoints;
};

// The whole grid, not yet shared among ranks. It does not depend on the sources, so that a source and a
// receiver may swap places.
SourceGrid layOutGrid(const ModelGrid& model, const GridSettings& settings, const ModelCensus& census,
                      double frequency);

// This rank's planes of it.
SourceGrid sharedAmong(MPI_Comm comm, SourceGrid grid);

// Warns if -layer_points leaves a layer so thin that it spoils the field by about a percent.
void warnOfThinLayers(const SourceGrid& grid, const ModelCensus& census, double frequency, const Warn& warn);

ArrayShape shapeOf(const SourceGrid& grid);
// A double, since a slip of units can ask for more than an Index holds.
double pointsIn(const SourceGrid& grid);

}  // namespace helmholtz
