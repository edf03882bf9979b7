// The problem's equation at one frequency: its operator and its right-hand sides. All is collective.
#pragma once

#include "simulation/problem/problem.hpp"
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

  pseudodiff::OwnedVec rightHandSide(Index shot);
  // In place, for the last right-hand side.
  void solutionToPressure(Vec solution);

 private:
  void createOperator();
  void setMedium();
  void setPaperMedium();
  pseudodiff::OwnedVec paperRightHandSide();
  void addPointsAndTransducers(Index shot, Vec s) const;
  void refuseIfLostInAir(Index shot, Vec s) const;
  void addFieldOfFile(Vec s) const;

  const Problem& problem_;
  double frequency_;
  SourceGrid grid_;
  DispersionCorrection correction_;
  pseudodiff::OwnedDM da_;
  pseudodiff::OwnedMat matrix_;
  pseudodiff::OwnedVec paperRightHandSide_, incident_;
};

}  // namespace helmholtz
