// The derivatives of resampleMedium and of interpolateToModel. They map between whole arrays of the model and
// this rank's slab of the solver's grid. Nothing here communicates.
#pragma once

#include "simulation/derivatives/linear_chain.hpp"
#include "simulation/solver/equation.hpp"

namespace helmholtz {

// What the loss of a sample is a function of.
struct LossDependence {
  Material unitLoss;          // has one unit of attenuation
  bool followsSpeed = false;  // as it does where Q is given
};

class MediumDerivatives {
 public:
  MediumDerivatives(const Problem& problem, const Equation& equation, const LossDependence& loss);

  // Of k^2 / rho at the points.
  LinearChain stiffnessBySpeed() const;
  LinearChain stiffnessByDensity() const;
  LinearChain stiffnessByAttenuation() const;
  // Of 1 / rho between the points of an axis, and at the points.
  LinearChain faceBuoyancyByDensity(int axis) const;
  LinearChain pointBuoyancyByDensity() const;

  // This rank's part of the pressure at the model's samples.
  LinearChain fieldByPressure() const;

  // Air is resampled as the mean speed and density of the rest, without loss. So its samples change `byMean`
  // of the others, or not at all. This map comes before the chains above, and its transpose after theirs.
  void fillAir(std::vector<double>& change, bool byMean) const;
  void fillAirTransposed(std::vector<double>& gradient, bool byMean) const;

 private:
  template <class Property>
  Values sampled(Property property) const;
  template <class Slope>
  LinearChain stiffnessBy(Slope slope) const;
  AxisWeights averages(int axis, Window window, double shift = 0) const;
  LinearChain toPoints(Window window) const;

  const Problem& problem_;
  const Equation& equation_;
  LossDependence loss_;
  std::vector<Material> materials_;
};

}  // namespace helmholtz
