#include "simulation/solver/equation.hpp"

#include <pseudodiff/helmholtz.h>

#include "formats/input_error.hpp"
#include "simulation/common/wording.hpp"
#include "simulation/resampling/band_limit.hpp"
#include "simulation/solver/memory.hpp"
#include "simulation/solver/pages.hpp"
#include "simulation/sources/grid_operator.hpp"
#include "simulation/sources/scattering.hpp"
#include "support/threads.hpp"
#include "support/zeroed_array.hpp"

namespace helmholtz {

using pseudodiff::check;
using pseudodiff::OwnedVec;
using pseudodiff::WriteEntries;

Equation::Equation(MPI_Comm comm, const Problem& problem, double frequency)
    : problem_(problem),
      frequency_(frequency),
      grid_(sharedAmong(comm, problem.gridAt(frequency))),
      matrix_(operatorOn(grid_, problem.settings.order)) {
  if (keepsMediumInSingle(problem)) check(MatHelmholtzSetPrecision(matrix_, PSEUDODIFF_PRECISION_SINGLE));
  loadMedium();
}

void Equation::loadMedium() {
  if (problem_.model.paper)
    setPaperMedium();
  else
    setMedium();
  releaseFreedMemory();
  setAirSurface();
  check(MatAssemblyBegin(matrix_, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix_, MAT_FINAL_ASSEMBLY));
}

OwnedVec Equation::newVector() const {
  OwnedVec vector;
  check(MatCreateVecs(matrix_, vector.out(), nullptr));
  return vector;
}

OwnedVec Equation::copyOf(Vec vector) const {
  OwnedVec copy = newVector();
  check(VecCopy(vector, copy));
  return copy;
}

void Equation::setMedium() {
  const bool native = problem_.settings.native, hasDensity = !problem_.census.uniformDensity();
  if (!native && problem_.settings.order == 2) correction_ = DispersionCorrection(grid_);
  using Reals = pseudodiff::ZeroedArray<double>;
  const auto realsIf = [&](bool needed) { return Reals(needed ? grid_.localSize() : 0); };
  const bool hasAir = problem_.census.airSamples > 0 && native;
  Reals density = realsIf(hasDensity), air = realsIf(hasAir);
  std::array<Reals, 3> faces;
  const int facedAxes = hasDensity && !native ? grid_.dimensions : 0;
  const OwnedVec carrier = newVector();
  {
    const WriteEntries wavenumberSquared(carrier);
    GridMedium arrays{wavenumberSquared.data(), density.data(), {}, air.data()};
    for (int axis = 0; axis < facedAxes; ++axis)
      arrays.faceDensity[axis] = (faces[axis] = realsIf(true)).data();
    const MaterialMap& medium = native ? problem_.model.medium : problem_.model.cells;
    const auto wavenumber = [&](const Material& material) { return wavenumberOf(material); };
    collectively(grid_.comm,
                 [&] { resampleMedium(medium, problem_.census, wavenumber, grid_, native, arrays); });
  }
  check(MatHelmholtzSetWavenumberSquared(matrix_, carrier));
  // The operator takes vectors, so one of them carries each array in turn.
  const auto carried = [&](Reals values) -> Vec {
    const WriteEntries entries(carrier);
    pseudodiff::forEachIndex(values.size(), [&](Index i) { entries[i] = values[i]; });
    return carrier;
  };
  check(MatHelmholtzSetDensity(matrix_, hasDensity ? carried(std::move(density)) : nullptr));
  for (int axis = 0; axis < facedAxes; ++axis)
    check(MatHelmholtzSetFaceDensity(matrix_, grid_.dimensions - 1 - axis, carried(std::move(faces[axis]))));
  check(MatHelmholtzSetPressureRelease(matrix_, hasAir ? carried(std::move(air)) : nullptr));
}

void Equation::setPaperMedium() {
  const OwnedVec speed = newVector(), damping = newVector();
  paperRightHandSide_ = newVector();
  {
    const WriteEntries speeds(speed), dampings(damping), forcing(paperRightHandSide_);
    grid_.forEachPoint([&](Index i, const Indices& point) {
      const PaperSample sample = problem_.model.paper->at(grid_.positionOf(point));
      speeds[i] = sample.speed;
      dampings[i] = sample.damping;
      forcing[i] = sample.rightHandSide;
    });
  }
  check(MatHelmholtzSetPaperMedium(matrix_, problem_.model.paper->omega, speed, damping));
}

// The first comes of the same pass as the medium.
OwnedVec Equation::paperRightHandSide() {
  if (paperRightHandSide_ != nullptr) return std::move(paperRightHandSide_);
  OwnedVec b = newVector();
  const WriteEntries entries(b);
  grid_.forEachPoint([&](Index i, const Indices& point) {
    entries[i] = problem_.model.paper->at(grid_.positionOf(point)).rightHandSide;
  });
  return b;
}

std::vector<Source> Equation::sourcesOf(Index shot) const {
  std::vector<Source> sources = problem_.survey.shots[shot].sources;
  for (std::size_t i = 0; i < sources.size(); ++i)
    sources[i].wavenumber = problem_.survey.atSources[shot][i].wavenumber(frequency_);
  for (Source& source : sources) source = atComplexFrequency(source);
  return sources;
}

// What drives the field is s / rho. It is formed with the model's own density at each source, and then
// multiplied by the operator's, so that the blur of the latter cancels and reciprocity is exact.
void Equation::addPointsAndTransducers(Index shot, Vec s) const {
  const ModelCensus& census = problem_.census;
  const double scale = census.uniformDensity() ? census.density.least : 1;
  std::vector<Source> sources = sourcesOf(shot);
  for (std::size_t i = 0; i < sources.size(); ++i)
    if (sources[i].isGivenAsTerm())
      sources[i].amplitude *= scale / problem_.survey.atSources[shot][i].density;
  addSourcesUnderAir(sources, scale, WriteEntries(s).data());
  fitToAir(shot, s);
  if (census.uniformDensity()) return;
  for (int root = 0; root < 2; ++root) check(MatHelmholtzSolutionToPressure(matrix_, s));
}

void Equation::addFieldOfFile(Vec s) const {
  const WriteEntries entries(s);
  collectively(grid_.comm, [&] {
    addSourceField(grid_, problem_.survey.sourceFieldOn(problem_.model.grid()), entries.data());
  });
}

Equation::Direct Equation::directProblem(Index shot) const {
  const std::vector<Material> media = problem_.survey.mediaAtSources(shot);
  Complex wavenumber = 0;
  double density = 0;
  for (const Material& medium : media) {
    wavenumber += trueWavenumberOf(medium) / static_cast<double>(media.size());
    density += medium.density / static_cast<double>(media.size());
  }
  Direct direct{backgroundOperator(grid_, correction_(wavenumber), matrix_, problem_.settings.order),
                newVector()};
  addSources(grid_, sourcesOf(shot), 2 * pseudodiff::pi * frequency_, density,
             WriteEntries(direct.rightHandSide).data());
  if (problem_.survey.sourceField) addFieldOfFile(direct.rightHandSide);
  check(MatHelmholtzSourceToRightHandSide(direct.matrix, direct.rightHandSide));
  return direct;
}

// With L p = -s and L0 q = -s0, the source of p - q is s - s0 + (L - L0) q. Only the last term holds q, so
// the error of its solve shrinks with the echo.
OwnedVec Equation::scatteredRightHandSide(Index shot, const Direct& direct, OwnedVec solution) {
  OwnedVec s = sourceTerm(shot);
  check(VecAXPY(s, 1, direct.rightHandSide));
  const OwnedVec whole = air_ ? copyOf(solution) : OwnedVec();
  addScatteringSource(matrix_, direct.matrix, solution, s);
  if (air_) {
    check(VecAXPY(solution, 1, whole));
    air_->extend(WriteEntries(solution).data());
    check(VecAXPY(solution, -1, whole));
  }
  if (problem_.census.airSamples > 0) incident_ = std::move(solution);
  check(MatHelmholtzSourceToRightHandSide(matrix_, s));
  return s;
}

OwnedVec Equation::sourceTerm(Index shot) const {
  OwnedVec s = newVector();
  addPointsAndTransducers(shot, s);
  if (!problem_.survey.sourceField) return s;
  const OwnedVec field = newVector();
  addFieldOfFile(field);
  fitToAir(shot, field);
  check(VecAXPY(s, 1, field));
  return s;
}

OwnedVec Equation::rightHandSide(Index shot) {
  if (problem_.model.paper) return paperRightHandSide();
  const Survey& survey = problem_.survey;
  OwnedVec s = sourceTerm(shot);
  if (!survey.waves.empty()) incident_ = newVector();
  for (std::size_t i = 0; i < survey.waves.size(); ++i) {
    const Complex k = survey.atWaves[i].wavenumber(frequency_);
    addIncidentWave(grid_, survey.waves[i], k, matrix_, problem_.settings.order, s, incident_,
                    correction_(k));
  }
  if (!survey.waves.empty() && survey.scatteredOnly) continueWavesIntoAir();
  check(MatHelmholtzSourceToRightHandSide(matrix_, s));
  return s;
}

void Equation::solutionToPressure(Vec solution) {
  const auto& paper = problem_.model.paper;
  if (!paper) check(MatHelmholtzSolutionToPressure(matrix_, solution));
  if (problem_.survey.scatteredOnly) return;
  if (incident_ != nullptr) check(VecAXPY(solution, 1, incident_));
  incident_.reset();
  if (!paper || !paper->incident) return;
  const WriteEntries pressure(solution);
  grid_.forEachPoint(
      [&](Index i, const Indices& point) { pressure[i] += paper->incident(grid_.positionOf(point)); });
}

}  // namespace helmholtz
