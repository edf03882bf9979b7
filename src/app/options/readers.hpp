// From options to the simulation's structs. Each refuses options that contradict one another.
#pragma once

#include "app/options/options.hpp"
#include "simulation/model/inputs.hpp"
#include "simulation/problem/problem.hpp"
#include "simulation/solver/memory.hpp"

namespace helmholtz {

// These two are collective, and make no pass over the medium.
Model readModel(const Options& options, const Warn& warn);
Problem readProblem(const Options& options, Model model, const Warn& warn);

// The rest do not communicate.
GridInputs readGridInputs(const Options& options);
// The paper's models are periodic, of order 2, and on their own grid.
GridSettings readGridSettings(const Options& options, const Model& model);
Survey readSurvey(const Options& options, const Model& model);
// A table's shots, placed as the options say. One empty shot without a table.
std::vector<Shot> readSourceTable(const Options& options, int dimensions);
std::optional<Source> readSourcePlane(const Options& options, int dimensions);
// The metres in the unit that an option names.
std::optional<double> lengthUnitOption(const Options& options, const std::string& name);
// Nothing without -duration.
std::optional<TracePlan> readTracePlan(const Options& options, const Model& model);
AttenuationLaw readAttenuationLaw(const Options& options);
SolverSettings readSolverSettings(const Options& options);
// Collective. Sets this rank's number of threads.
void chooseThreads(const Options& options);
Resources readResources(const Options& options, Index tasks);

// One coordinate per axis.
std::optional<Position> positionOption(const Options& options, const std::string& name, int dimensions);

}  // namespace helmholtz
