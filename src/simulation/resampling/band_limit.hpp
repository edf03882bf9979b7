// Puts a medium on the solver's grid.
#pragma once

#include "simulation/model/census.hpp"

namespace helmholtz {

// Arrays to fill, on this rank's slab. Those that the medium does not need are null.
struct GridMedium {
  Complex* wavenumberSquared = nullptr;
  Complex* density = nullptr;
  std::array<Complex*, 3> faceDensity{};  // by the user's axes
  Complex* air = nullptr;                 // 1 or 0
};

using WavenumberOf = std::function<Complex(const Material&)>;

// Band-limits the medium, or on a `native` grid copies its samples. Does not communicate.
void resampleMedium(const MaterialMap& medium, const ModelCensus& census, const WavenumberOf& wavenumber,
                    const SourceGrid& grid, bool native, const GridMedium& result);

}  // namespace helmholtz
