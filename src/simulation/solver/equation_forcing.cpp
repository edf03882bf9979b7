// What time traces and derivatives need of the equation.
#include <pseudodiff/helmholtz.h>

#include "simulation/solver/equation.hpp"

namespace helmholtz {

using pseudodiff::check;

Complex Equation::trueWavenumberOf(const Material& material) const {
  const double damping = problem_.survey.damping();
  if (damping == 0) return material.wavenumber(frequency_);
  const Complex frequency(frequency_, damping / (2 * pseudodiff::pi));
  return 2 * pseudodiff::pi * frequency / material.speed +
         Complex(0, material.loss) * std::pow(frequency, material.power);
}

// addSources knows only the real part of omega, in a delay and in a transducer's strength.
Source Equation::atComplexFrequency(Source source) const {
  const double damping = problem_.survey.damping();
  source.amplitude *= std::exp(-damping * source.delay);
  if (!source.isGivenAsTerm()) source.amplitude *= Complex(1, damping / (2 * pseudodiff::pi * frequency_));
  return source;
}

void Equation::addForcing(Index shot, const std::vector<Complex>& amplitudes, Complex* f) const {
  std::vector<Source> sources = sourcesOf(shot), active;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    sources[i].amplitude =
        amplitudes[i] / (sources[i].isGivenAsTerm() ? problem_.survey.atSources[shot][i].density : 1);
    if (amplitudes[i] != 0.0) active.push_back(sources[i]);
  }
  std::vector<Complex> own(grid_.localSize());
  addSourcesUnderAir(active, 1, own.data());
  if (air_) air_->fold(own.data());
  std::transform(own.begin(), own.end(), f, f, std::plus<>());
}

pseudodiff::OwnedVec Equation::sourceFieldTerm() const {
  pseudodiff::OwnedVec s = newVector();
  addFieldOfFile(s);
  if (air_) air_->fold(pseudodiff::WriteEntries(s).data());
  return s;
}

void Equation::forcingToRightHandSide(Vec f) const {
  if (problem_.census.uniformDensity()) check(VecScale(f, problem_.census.density.least));
  for (int root = 0; root < 2; ++root) check(MatHelmholtzSolutionToPressure(matrix_, f));
  check(MatHelmholtzSourceToRightHandSide(matrix_, f));
}

}  // namespace helmholtz
