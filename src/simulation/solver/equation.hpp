// The problem's equation at one frequency: its operator and its right-hand sides. All is collective.
#pragma once

#include "simulation/problem/problem.hpp"
#include "simulation/resampling/air_surface.hpp"
#include "simulation/resampling/dispersion.hpp"
#include "support/handles.hpp"

namespace helmholtz {

class Equation {
 public:
  // `comm` has no more ranks than the grid has planes.
  Equation(MPI_Comm comm, const Problem& problem, double frequency);

  const SourceGrid& grid() const { return grid_; }
  Mat matrix() const { return matrix_; }
  pseudodiff::OwnedVec newVector() const;
  pseudodiff::OwnedVec copyOf(Vec vector) const;

  // Takes the problem's medium anew, on the same grid.
  void loadMedium();
  // As the operator holds it.
  Complex wavenumberOf(const Material& material) const { return correction_(trueWavenumberOf(material)); }

  pseudodiff::OwnedVec rightHandSide(Index shot);

  // The shot's equation in the uniform medium of its sources. Its solution is the direct pressure.
  struct Direct {
    pseudodiff::OwnedMat matrix;
    pseudodiff::OwnedVec rightHandSide;
  };
  Direct directProblem(Index shot) const;
  // That of the pressure less the direct one.
  pseudodiff::OwnedVec scatteredRightHandSide(Index shot, const Direct& direct,
                                              pseudodiff::OwnedVec solution);

  // In place, for the last right-hand side.
  void solutionToPressure(Vec solution);
  // After that, and before it is interpolated: continues it into the air.
  void finishPressure(Vec pressure);
  // The linear part of that, and its transpose.
  void extendIntoAir(Vec pressure) const;
  void extendIntoAirTransposed(Complex* weights) const;

  // What receivers record of a finished pressure, and the transpose of that.
  std::vector<Complex> recordedAt(const std::vector<Position>& receivers, Vec pressure) const;
  std::vector<Complex> recordedAtTransposed(const std::vector<Position>& receivers,
                                            const std::vector<Complex>& weights) const;

  // For derivatives, which work with the forcing f = s / rho.
  // Adds that of the shot's sources at other amplitudes.
  void addForcing(Index shot, const std::vector<Complex>& amplitudes, Complex* f) const;
  // The s of the source field.
  pseudodiff::OwnedVec sourceFieldTerm() const;
  void forcingToRightHandSide(Vec f) const;

 private:
  Complex trueWavenumberOf(const Material& material) const;
  Source atComplexFrequency(Source source) const;
  void setMedium();
  void setAirSurface();
  void setPaperMedium();
  pseudodiff::OwnedVec paperRightHandSide();
  std::vector<Source> sourcesOf(Index shot) const;
  pseudodiff::OwnedVec sourceTerm(Index shot) const;
  void addPointsAndTransducers(Index shot, Vec s) const;
  std::vector<StandIn> standInsFor(const std::vector<Position>& positions) const;
  // Point sources in air are left out.
  void addSourcesUnderAir(const std::vector<Source>& sources, double density, Complex* s) const;
  void fitToAir(Index shot, Vec s) const;
  void continueWavesIntoAir();
  void addFieldOfFile(Vec s) const;

  const Problem& problem_;
  double frequency_;
  SourceGrid grid_;
  DispersionCorrection correction_;
  std::optional<AirSurface> air_;  // unless the grid is native
  pseudodiff::OwnedMat matrix_;
  pseudodiff::OwnedVec paperRightHandSide_, incident_;
};

}  // namespace helmholtz
