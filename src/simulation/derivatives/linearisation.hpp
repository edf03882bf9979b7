// The fields of one frequency to first order in the medium and the sources' amplitudes, and the adjoint of
// that.
//
// The pressure solves L p = -f, where f = s / rho. So a change radiates from dL p + df.
#pragma once

#include "simulation/derivatives/medium_derivatives.hpp"

namespace helmholtz {

// A change, or a gradient. Arrays are the whole model's, on every rank. What is empty takes no part.
struct Parameters {
  std::vector<double> speed, density, attenuation;
  std::vector<Values> amplitudes;  // by shot and source
};

// Of one shot, on every rank: at its receivers, and at the model's samples. Either may be empty.
struct Observed {
  Values recorded, field;
};

// Why the problem cannot be linearised. Empty if it can.
std::string obstacleToDerivatives(const Problem& problem);

// All is collective.
class Linearisation {
 public:
  // Turns f into its p, in place.
  using Radiate = std::function<void(Vec)>;

  // `pressures` are those of the problem's shots, on the solver's grid.
  Linearisation(const Problem& problem, const Equation& equation, const LossDependence& loss,
                std::vector<Vec> pressures, Radiate radiate);

  std::vector<Observed> changeBy(Parameters change, bool withField) const;

  // Adds the gradient of Re sum(conj(weights) observed) to the parts of `gradient` that are not empty. That
  // of an amplitude has the derivatives by its real and its imaginary part as its own parts.
  void addGradient(const std::vector<Observed>& weights, Parameters& gradient) const;

 private:
  // On this rank's slab. Buoyancies are by the user's axes, with that at the points last.
  struct Coefficients {
    Values stiffness;
    std::vector<Values> buoyancy;
  };
  Coefficients coefficientsOf(const Parameters& change) const;
  void addTransposed(const Coefficients& sensitivity, Parameters& gradient) const;
  pseudodiff::OwnedVec adjointField(const Observed& weights, Index shot) const;
  void addSourceChange(Index shot, const Parameters& change, const Coefficients& coefficients, Vec f) const;
  void addSourceGradient(Index shot, const Complex* adjoint, Parameters& gradient) const;

  const Problem& problem_;
  const Equation& equation_;
  const SourceGrid& grid_;
  std::unique_ptr<MediumDerivatives> medium_;
  std::vector<Vec> pressures_;
  Radiate radiate_;
};

}  // namespace helmholtz
