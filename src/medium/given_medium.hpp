// A medium that the user describes through setters.
#pragma once

#include <optional>

#include "medium/matrix/host_grid.hpp"
#include "medium/medium.hpp"
#include "pseudodiff/pc.h"

namespace pseudodiff {

struct GivenMedium {
  // Either k^2, or omega / speed and the attenuation, which become k^2 once the sign of time is known.
  OwnedVec wavenumberSquared, realWavenumber, attenuation;
  OwnedVec rowScale;
  int order = 0;
  std::vector<double> spacing;
  std::array<std::optional<std::array<PCPseudodiffEnd, 2>>, 3> ends;  // by the host's axis
  double timeSign = -1;                                               // as in Medium

  bool isSet() const { return wavenumberSquared != nullptr || realWavenumber != nullptr; }
  // Collective. Throws if a required setter was not called.
  Medium on(const HostGrid& grid) const;
};

// The weights of MediumAxis for central differences of an even order, at unit spacing.
std::vector<double> centralWeights(int order);

}  // namespace pseudodiff
