// Puts a medium on the solver's grid.
#pragma once

#include "simulation/model/census.hpp"

namespace helmholtz {

// The window overshoots by 8.5% of a jump, which turns a density negative from a contrast of 13 on. k^2/rho
// has no such floor: it may be negative, and clipping it would move the interface.
inline constexpr double densityFloor = 0.1;

// Arrays to fill, on this rank's slab. Those that the medium does not need are null.
struct GridMedium {
  Complex* wavenumberSquared = nullptr;
  double* density = nullptr;
  std::array<double*, 3> faceDensity{};  // by the user's axes
  double* air = nullptr;                 // 1 or 0, on a native grid
};

using WavenumberOf = std::function<Complex(const Material&)>;

// Band-limits the medium, or on a `native` grid copies its samples. Does not communicate.
void resampleMedium(const MaterialMap& medium, const ModelCensus& census, const WavenumberOf& wavenumber,
                    const SourceGrid& grid, bool native, const GridMedium& result);

}  // namespace helmholtz
