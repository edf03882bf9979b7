// All that decides a field: the model, the solver's grid, the sources and receivers, and the solver.
#pragma once

#include "simulation/model/model.hpp"
#include "simulation/problem/focus_region.hpp"
#include "simulation/problem/solver_settings.hpp"
#include "simulation/problem/survey.hpp"

namespace helmholtz {

inline constexpr const char* flatAirCure =
    "Where the surface is flat, crop the air and make that face free, as in -boundary_y_low free.";

// The same on all ranks.
struct Problem {
  Model model;
  GridSettings settings;
  Survey survey;
  FocusRegion focusRegion;
  SolverSettings solver;
  ModelCensus census;  // from examineMedium; empty for the paper's models

  SourceGrid gridAt(double frequency) const { return layOutGrid(model.grid(), settings, census, frequency); }
  double highestFrequency() const {
    return *std::max_element(survey.frequencies.begin(), survey.frequencies.end());
  }
};

// Collective, and due before any solve. Takes the census, and refuses a medium that does not suit the rest.
void examineMedium(MPI_Comm comm, Problem& problem, const Warn& warn);

}  // namespace helmholtz
