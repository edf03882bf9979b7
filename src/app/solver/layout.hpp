// Where the solver's points lie.
#pragma once

#include "app/model/census.hpp"

namespace helmholtz {

struct GridSettings {
  double pointsPerWavelength = 6;
  bool native = false;
  int order = 8;
  std::array<std::array<PseudodiffBoundary, 2>, 3> faces{};
  std::optional<int> layerPoints;

  // The paper's models are periodic, of order 2, and on their own grid.
  static GridSettings fromOptions(int dimensions, bool paper);
};

// The whole grid, not yet shared among ranks. It does not depend on the sources, so that a source and a
// receiver may swap places.
SourceGrid layOutGrid(const ModelGrid& model, const GridSettings& settings, const Census& census,
                      double frequency);

// Warns if -layer_points leaves a layer so thin that it spoils the field by about a percent.
void warnOfThinLayers(const SourceGrid& grid, const Census& census, double frequency);

Shape shapeOf(const SourceGrid& grid);
// A double, since a slip of units can ask for more than an Index holds.
double pointsIn(const SourceGrid& grid);

}  // namespace helmholtz
