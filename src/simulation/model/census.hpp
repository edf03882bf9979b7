// What one pass over a medium finds out.
#pragma once

#include <cstdint>

#include "simulation/model/material_map.hpp"

namespace helmholtz {

struct Span {
  double least = HUGE_VAL, most = -HUGE_VAL;

  void add(double value) { least = std::min(least, value), most = std::max(most, value); }
};

// Ranges and means leave out air.
struct ModelCensus {
  Span speed, density;
  Material typical;                                  // the mean speed and density
  std::array<std::array<double, 2>, 3> faceSpeed{};  // the mean on each face, air included
  bool lossy = false, hasBrain = false, hasBone = false;
  double airDensity = 0;  // Lighter samples are air. 0 if there is none.
  Index airSamples = 0;
  std::uint64_t checksum = 0;
  std::vector<Material> probed;  // at the positions asked for

  // Without its slowest few samples, the medium would be no slower than `bulkSpeed`.
  double bulkSpeed = 0;
  Index slowSamples = 0, slowestOffset = 0;

  bool isAir(const Material& material) const { return material.density < airDensity; }
  bool uniformDensity() const { return density.least == density.most; }
};

// Collective. Refuses samples that are no material, and says how many there are and where.
ModelCensus censusOf(MPI_Comm comm, const MaterialMap& medium, double airDensity,
                     const std::vector<Position>& probes);

// As "index 3, 4 (at 60 m, 80 m)".
std::string sampleText(const ModelGrid& grid, Index offset);

}  // namespace helmholtz
