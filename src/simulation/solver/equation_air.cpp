// What the surface of air changes of the equation's sources and results.
#include <pseudodiff/helmholtz.h>

#include "formats/input_error.hpp"
#include "simulation/solver/equation.hpp"
#include "simulation/sources/point_stencil.hpp"

namespace helmholtz {

using pseudodiff::check;
using pseudodiff::OwnedVec;
using pseudodiff::ReadEntries;
using pseudodiff::WriteEntries;

namespace {

double cellVolumeAt(const SourceGrid& grid, const Indices& point) {
  double volume = 1;
  for (int axis = 0; axis < 3; ++axis)
    volume *= cellLength(grid.axes[axis], point[axis] - grid.axes[axis].first);
  return volume;
}

}  // namespace

void Equation::setAirSurface() {
  air_.reset();
  if (problem_.census.airSamples == 0 || problem_.settings.native)
    return check(MatHelmholtzSetSurface(matrix_, nullptr));
  const OwnedVec distance = newVector();
  air_.emplace(problem_.model.cells, problem_.census, grid_).storeDistances(WriteEntries(distance).data());
  check(MatHelmholtzSetSurface(matrix_, distance));
}

// The surface of air is smoother than the model's cells, and may cover a source that lay just under them.
void Equation::fitToAir(Index shot, Vec s) const {
  // Of a source's norm. The surface itself cancels most of a shallow source, and all of one that lies on it.
  constexpr double leastLeftByCut = 0.5, leastLeftByMirror = 0.02;
  if (problem_.census.airSamples == 0) return;
  PetscReal whole = 0, left = 0;
  check(VecNorm(s, NORM_2, &whole));
  const bool isMirrored = air_ && air_->fold(WriteEntries(s).data());
  const OwnedVec outsideAir = copyOf(s);
  check(MatHelmholtzSourceToRightHandSide(matrix_, outsideAir));
  check(MatHelmholtzSolutionToPressure(matrix_, outsideAir));
  check(VecNorm(outsideAir, NORM_2, &left));
  bool isLost = left < whole * (isMirrored ? leastLeftByMirror : leastLeftByCut);
  std::vector<Position> points;
  for (const Source& source : problem_.survey.shots[shot].sources)
    if (source.kind == SourceKind::point) points.push_back(source.position);
  for (const StandIn& standIn : standInsFor(points)) isLost = isLost || standIn.weight == 0;
  if (isLost)
    refuse("At ", quantityText(frequency_, "Hz"), ", the source",
           problem_.survey.shots.size() > 1 ? " of shot " + problem_.survey.shots[shot].name : "",
           " lies in the air of the solver's grid, or on its surface, where the pressure is zero. Move it "
           "away from the air, or raise -ppw.");
}

// It is the total pressure that has a mirror image in the air. This leaves what the scattered one lacks of
// that.
void Equation::continueWavesIntoAir() {
  const Survey& survey = problem_.survey;
  if (!air_) return incident_.reset();
  const OwnedVec before = copyOf(incident_);
  const ReadEntries outsideAir(before);
  const WriteEntries values(incident_);
  air_->extend(values.data());
  grid_.forEachPoint([&](Index i, const Indices& point) {
    values[i] -= outsideAir[i];
    for (std::size_t w = 0; w < survey.waves.size() && outsideAir[i] == 0.0; ++w)
      values[i] -= incidentPressure(survey.waves[w], grid_.dimensions,
                                    survey.atWaves[w].wavenumber(frequency_), grid_.positionOf(point));
  });
}

std::vector<StandIn> Equation::standInsFor(const std::vector<Position>& positions) const {
  if (air_) return air_->standInsFor(positions);
  std::vector<StandIn> themselves(positions.size());
  for (Index i = 0; i < sizeOf(positions); ++i) themselves[i] = {i, positions[i], 1};
  return themselves;
}

void Equation::addSourcesUnderAir(const std::vector<Source>& sources, double density, Complex* s) const {
  std::vector<Source> points, placed;
  std::vector<Position> positions;
  for (const Source& source : sources) {
    (source.kind == SourceKind::point ? points : placed).push_back(source);
    if (source.kind == SourceKind::point) positions.push_back(source.position);
  }
  for (const StandIn& standIn : standInsFor(positions)) {
    Source& source = placed.emplace_back(points[standIn.original]);
    source.position = standIn.position;
    source.amplitude *= standIn.weight;
  }
  addSources(grid_, placed, 2 * pseudodiff::pi * frequency_, density, s);
}

void Equation::extendIntoAir(Vec pressure) const {
  if (air_) air_->extend(WriteEntries(pressure).data());
}

// Folding is the transpose for sources, which are densities.
void Equation::extendIntoAirTransposed(Complex* weights) const {
  if (!air_) return;
  grid_.forEachPoint([&](Index i, const Indices& point) { weights[i] /= cellVolumeAt(grid_, point); });
  air_->mirror().fold(weights);
  grid_.forEachPoint([&](Index i, const Indices& point) { weights[i] *= cellVolumeAt(grid_, point); });
}

void Equation::finishPressure(Vec pressure) {
  extendIntoAir(pressure);
  if (incident_ != nullptr) check(VecAXPY(pressure, 1, incident_));
  incident_.reset();
}

std::vector<Complex> Equation::recordedAt(const std::vector<Position>& receivers, Vec pressure) const {
  const std::vector<StandIn> standIns = standInsFor(receivers);
  std::vector<Position> positions(standIns.size());
  for (Index i = 0; i < sizeOf(standIns); ++i) positions[i] = standIns[i].position;
  const std::vector<Complex> values = sampleField(grid_, positions, ReadEntries(pressure).data());
  std::vector<Complex> recorded(receivers.size());
  for (Index i = 0; i < sizeOf(standIns); ++i)
    recorded[standIns[i].original] += standIns[i].weight * values[i];
  return recorded;
}

std::vector<Complex> Equation::recordedAtTransposed(const std::vector<Position>& receivers,
                                                    const std::vector<Complex>& weights) const {
  std::vector<Complex> result(grid_.localSize());
  for (const StandIn& standIn : standInsFor(receivers))
    if (standIn.original < sizeOf(weights))
      PointStencil(grid_, standIn.position).spread(standIn.weight * weights[standIn.original], result.data());
  // Spreading divides by the size of each cell, which the transpose of sampling does not.
  grid_.forEachPoint([&](Index i, const Indices& point) { result[i] *= cellVolumeAt(grid_, point); });
  return result;
}

}  // namespace helmholtz
