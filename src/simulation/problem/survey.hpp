// The frequencies, sources and receivers of a run. Nothing here communicates.
#pragma once

#include "simulation/model/census.hpp"
#include "simulation/model/model.hpp"
#include "simulation/resampling/layout.hpp"
#include "simulation/sources/incident.hpp"
#include "simulation/sources/receiver_table.hpp"
#include "simulation/sources/source_field.hpp"
#include "simulation/traces/trace_plan.hpp"

namespace helmholtz {

// One solve.
struct Task {
  Index frequency = 0, shot = 0;
};

struct Survey {
  std::vector<double> frequencies;
  std::vector<Shot> shots;  // at least one
  std::vector<IncidentWave> waves;
  bool scatteredOnly = false;
  std::shared_ptr<ArrayFile> sourceField;
  std::vector<Position> receivers;
  std::vector<Position> receiversAsGiven;  // in the user's coordinates
  ReceiverRoles receiverRoles;
  std::optional<TracePlan> traces;  // which then chose the frequencies

  // The medium at each source of each shot, and where each wave enters.
  std::vector<std::vector<Material>> atSources;
  std::vector<Material> atWaves;
  // Where the source field is strong, if a result depends on that, and the medium at a few of those places.
  std::vector<Position> sourceFieldPlaces;
  std::vector<Material> atSourceField;

  // Due once. Takes all places and directions from the user's coordinates to the model's.
  void moveInto(const Model& model);
  // Refuses a source or a receiver that has no place in the model.
  void checkPlacements(const Model& model, const GridSettings& settings) const;

  // Where the medium must be looked up, and what was found there.
  std::vector<Position> probes(const ModelGrid& grid) const;
  void adoptProbes(const ModelCensus& census, const ModelGrid& grid);

  // The positions of those that record a shot.
  std::vector<Position> receiversOf(Index shot) const;
  SourceField sourceFieldOn(const ModelGrid& grid) const;

  // With a wave, only that is left out of the scattered field. Otherwise it is the sources' field in a
  // uniform medium, which is the mean of those at the sources.
  bool solvesDirectField() const { return scatteredOnly && waves.empty(); }
  std::vector<Material> mediaAtSources(Index shot) const;

  bool hasSource() const { return !shots[0].sources.empty() || !waves.empty() || sourceField; }
  bool hasOnlyPoints() const;

  // The imaginary part of omega.
  double damping() const { return traces ? traces->damping : 0; }

  // Tasks are numbered by frequency, then by shot.
  Index tasks() const { return sizeOf(frequencies) * sizeOf(shots); }
  Task task(Index number) const { return {number / sizeOf(shots), number % sizeOf(shots)}; }
  void keepOnly(const Task& task);
};

bool liesOnFreeFace(const ModelGrid& grid, const GridSettings& settings, const SourceExtent& box);

}  // namespace helmholtz
