// The job's equation at one frequency: its operator and its right-hand sides. All is collective.
#pragma once

#include "app/job.hpp"
#include "app/resampling/dispersion.hpp"
#include "support/handles.hpp"

namespace helmholtz {

class Equation {
 public:
  // `comm` has no more ranks than the grid has planes.
  Equation(MPI_Comm comm, const Job& job, double frequency);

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
  void addPointsAndTransducers(Index shot, Vec s) const;
  void refuseIfLostInAir(Index shot, Vec s) const;
  void addFieldOfFile(Vec s) const;

  const Job& job_;
  double frequency_;
  SourceGrid grid_;
  DispersionCorrection correction_;
  pseudodiff::OwnedDM da_;
  pseudodiff::OwnedMat matrix_;
  pseudodiff::OwnedVec paperRightHandSide_, incident_;
};

}  // namespace helmholtz
