// Water around a model, for the transducers that lie beyond its edge. Nothing here communicates.
#pragma once

#include "simulation/problem/problem.hpp"

namespace helmholtz {

// Pads a scan so that it holds the transducers that face it. With `forAll`, pads any model for all sources
// and receivers. What it leaves outside is for Survey::checkPlacements to refuse.
void extendForSources(Problem& problem, bool forAll, const Warn& warn);

}  // namespace helmholtz
