// All that decides a field: the model, the solver's grid, the sources and receivers, and the solver.
#pragma once

#include "simulation/model/model.hpp"
#include "simulation/problem/focus_region.hpp"
#include "simulation/problem/solver_settings.hpp"
#include "simulation/problem/survey.hpp"

namespace helmholtz {

// What a medium contributes to the layout of the solver's grid.
struct GridBasis {
  double pointsPerWavelength = 0;
  ModelCensus census;
};

// The same on all ranks.
struct Problem {
  Model model;
  GridSettings settings;
  Survey survey;
  FocusRegion focusRegion;
  SolverSettings solver;
  ModelCensus census;  // from examineMedium; empty for the paper's models
  // Of an earlier medium on the same samples, whose grid this one keeps.
  std::shared_ptr<const GridBasis> keptGrid;

  SourceGrid gridAt(double frequency) const {
    GridSettings laidOut = settings;
    if (keptGrid) laidOut.pointsPerWavelength = keptGrid->pointsPerWavelength;
    return layOutGrid(model.grid(), laidOut, keptGrid ? keptGrid->census : census, frequency);
  }
  double highestFrequency() const {
    return *std::max_element(survey.frequencies.begin(), survey.frequencies.end());
  }
};

// Collective, and due before any solve. Takes the census, and refuses a medium that does not suit the rest.
void examineMedium(MPI_Comm comm, Problem& problem, const Warn& warn);
// Collective, once the problem is known to fit the memory.
void warnOfThinAir(MPI_Comm comm, const Problem& problem, const Warn& warn);

}  // namespace helmholtz
