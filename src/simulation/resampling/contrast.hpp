// The resolution that a medium's jumps call for.
#pragma once

#include "simulation/model/census.hpp"

namespace helmholtz {

// Enough for the waves themselves, and for a jump from water to the densest bone.
inline constexpr double usualPointsPerWavelength = 6;

// Collective. Points per shortest wavelength, at least the usual, with which a wave crosses each jump to
// within about 2%. Air does not count.
double pointsForContrast(MPI_Comm comm, const MaterialMap& medium, const ModelCensus& census);

// For a warning.
std::string contrastShortfall(double needed, double given);

}  // namespace helmholtz
