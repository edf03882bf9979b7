// All that the user asked for, read and checked before any solve.
#pragma once

#include "app/results/destinations.hpp"
#include "app/results/focus.hpp"
#include "app/survey/survey.hpp"

namespace helmholtz {

inline constexpr const char* flatAirCure =
    "Where the surface is flat, crop the air and make that face free, as in -boundary_y_low free.";

// The same on all ranks.
struct Job {
  std::string command;
  Model model;
  GridSettings settings;
  Survey survey;
  Census census;  // empty for the paper's models
  FocusRegion focusRegion;
  Destinations destinations;
  int groups = 1;

  SourceGrid gridAt(double frequency) const { return layOutGrid(model.grid(), settings, census, frequency); }
  double highestFrequency() const {
    return *std::max_element(survey.frequencies.begin(), survey.frequencies.end());
  }
};

// All are collective on the whole job.
Model readModel();
// Leaves the destinations empty, and does not ask for a source or for enough memory.
Job examineJob(Model model);
Job readJob(const std::string& command);

}  // namespace helmholtz
