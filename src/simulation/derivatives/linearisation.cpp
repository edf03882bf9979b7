#include "simulation/derivatives/linearisation.hpp"

#include <pseudodiff/derivative.h>

#include "formats/input_error.hpp"

namespace helmholtz {

using pseudodiff::check;
using pseudodiff::OwnedVec;
using pseudodiff::ReadEntries;
using pseudodiff::WriteEntries;

namespace {

OwnedVec vectorWith(const Equation& equation, const Values& values) {
  OwnedVec vector = equation.newVector();
  std::copy(values.begin(), values.end(), WriteEntries(vector).data());
  return vector;
}

Values valuesIn(Vec vector) {
  const ReadEntries entries(vector);
  return {entries.begin(), entries.end()};
}

void addInto(Values& sum, const Values& values) {
  std::transform(values.begin(), values.end(), sum.begin(), sum.begin(), std::plus<>());
}

Values conjugated(Values values) {
  for (Complex& value : values) value = std::conj(value);
  return values;
}

void sumOverRanks(MPI_Comm comm, Values& values) {
  checkMpi(MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_C_DOUBLE_COMPLEX,
                         MPI_SUM, comm));
}

// One vector for each axis of the operator, whose order is the reverse of the user's.
struct FaceVectors {
  std::vector<OwnedVec> byUserAxis;
  std::vector<Vec> byOperatorAxis;

  FaceVectors(const Equation& equation, const std::vector<Values>& buoyancy) {
    for (int axis = 0; !buoyancy.empty() && axis < equation.grid().dimensions; ++axis)
      byOperatorAxis.insert(byOperatorAxis.begin(),
                            byUserAxis.emplace_back(vectorWith(equation, buoyancy[axis])));
  }
  const Vec* list() const { return byOperatorAxis.empty() ? nullptr : byOperatorAxis.data(); }
};

}  // namespace

std::string obstacleToDerivatives(const Problem& problem) {
  if (problem.model.paper) return "The paper's models have no derivatives.";
  if (problem.survey.scatteredOnly)
    return "-scattered has no derivatives. Subtract the direct field yourself.";
  if (!problem.model.own) return "";
  return "A model that is sheared or extended has no derivatives. Resample or pad it to hold all sources.";
}

Linearisation::Linearisation(const Problem& problem, const Equation& equation, const LossDependence& loss,
                             std::vector<Vec> pressures, Radiate radiate)
    : problem_(problem),
      equation_(equation),
      grid_(equation.grid()),
      pressures_(std::move(pressures)),
      radiate_(std::move(radiate)) {
  collectively(grid_.comm, [&] { medium_ = std::make_unique<MediumDerivatives>(problem, equation, loss); });
}

Linearisation::Coefficients Linearisation::coefficientsOf(const Parameters& change) const {
  Coefficients result{Values(grid_.localSize()), {}};
  const auto through = [](const LinearChain& chain, const std::vector<double>& values) {
    return chain.apply({values.begin(), values.end()});
  };
  if (!change.speed.empty()) addInto(result.stiffness, through(medium_->stiffnessBySpeed(), change.speed));
  if (!change.attenuation.empty())
    addInto(result.stiffness, through(medium_->stiffnessByAttenuation(), change.attenuation));
  if (change.density.empty()) return result;
  addInto(result.stiffness, through(medium_->stiffnessByDensity(), change.density));
  for (int axis = 0; axis < grid_.dimensions; ++axis)
    result.buoyancy.push_back(through(medium_->faceBuoyancyByDensity(axis), change.density));
  result.buoyancy.push_back(through(medium_->pointBuoyancyByDensity(), change.density));
  return result;
}

void Linearisation::addTransposed(const Coefficients& sensitivity, Parameters& gradient) const {
  const auto back = [&](const LinearChain& chain, const Values& values, std::vector<double>& sum,
                        bool airIsMean) {
    Values whole = chain.applyTransposed(values);
    std::vector<double> part(whole.size());
    std::transform(whole.begin(), whole.end(), part.begin(), [](Complex value) { return value.real(); });
    pseudodiff::reduceInPlace(grid_.comm, MPI_SUM, part);
    medium_->fillAirTransposed(part, airIsMean);
    std::transform(part.begin(), part.end(), sum.begin(), sum.begin(), std::plus<>());
  };
  if (!gradient.speed.empty()) back(medium_->stiffnessBySpeed(), sensitivity.stiffness, gradient.speed, true);
  if (!gradient.attenuation.empty())
    back(medium_->stiffnessByAttenuation(), sensitivity.stiffness, gradient.attenuation, false);
  if (gradient.density.empty()) return;
  back(medium_->stiffnessByDensity(), sensitivity.stiffness, gradient.density, true);
  for (int axis = 0; axis < grid_.dimensions; ++axis)
    back(medium_->faceBuoyancyByDensity(axis), sensitivity.buoyancy[axis], gradient.density, true);
  back(medium_->pointBuoyancyByDensity(), sensitivity.buoyancy.back(), gradient.density, true);
}

// A source that is given as s is divided by the density of its own sample, and a source field by the points'.
void Linearisation::addSourceChange(Index shot, const Parameters& change, const Coefficients& coefficients,
                                    Vec f) const {
  const std::vector<Source>& sources = problem_.survey.shots[shot].sources;
  Values amplitudes = change.amplitudes.empty() ? Values(sources.size()) : change.amplitudes[shot];
  for (std::size_t i = 0; i < sources.size() && !change.density.empty(); ++i)
    if (sources[i].isGivenAsTerm())
      amplitudes[i] -= sources[i].amplitude *
                       change.density[problem_.model.grid().offsetNearest(sources[i].position)] /
                       problem_.survey.atSources[shot][i].density;
  const WriteEntries entries(f);
  equation_.addForcing(shot, amplitudes, entries.data());
  if (!problem_.survey.sourceField || change.density.empty()) return;
  const Values s = valuesIn(equation_.sourceFieldTerm());
  for (Index i = 0; i < sizeOf(s); ++i) entries[i] += s[i] * coefficients.buoyancy.back()[i];
}

void Linearisation::addSourceGradient(Index shot, const Complex* adjoint, Parameters& gradient) const {
  const std::vector<Source>& sources = problem_.survey.shots[shot].sources;
  Values slopes(sources.size());
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (gradient.amplitudes.empty() && (gradient.density.empty() || !sources[i].isGivenAsTerm())) continue;
    Values amplitudes(sources.size()), f(grid_.localSize());
    amplitudes[i] = 1;
    equation_.addForcing(shot, amplitudes, f.data());
    slopes[i] = std::inner_product(f.begin(), f.end(), adjoint, Complex());
  }
  sumOverRanks(grid_.comm, slopes);
  if (!gradient.amplitudes.empty()) addInto(gradient.amplitudes[shot], conjugated(slopes));
  for (std::size_t i = 0; i < sources.size() && !gradient.density.empty(); ++i)
    if (sources[i].isGivenAsTerm())
      gradient.density[problem_.model.grid().offsetNearest(sources[i].position)] -=
          (slopes[i] * sources[i].amplitude).real() / problem_.survey.atSources[shot][i].density;
}

std::vector<Observed> Linearisation::changeBy(Parameters change, bool withField) const {
  medium_->fillAir(change.speed, true);
  medium_->fillAir(change.density, true);
  medium_->fillAir(change.attenuation, false);
  const Coefficients coefficients = coefficientsOf(change);
  const OwnedVec stiffness = vectorWith(equation_, coefficients.stiffness), f = equation_.newVector();
  const FaceVectors faces(equation_, coefficients.buoyancy);
  std::vector<Observed> changes(pressures_.size());
  for (Index shot = 0; shot < sizeOf(changes); ++shot) {
    check(MatHelmholtzMultDerivative(equation_.matrix(), pressures_[shot], stiffness, faces.list(), f));
    addSourceChange(shot, change, coefficients, f);
    radiate_(f);
    equation_.extendIntoAir(f);
    changes[shot].recorded = equation_.recordedAt(problem_.survey.receiversOf(shot), f);
    if (!withField) continue;
    changes[shot].field = medium_->fieldByPressure().apply(valuesIn(f));
    sumOverRanks(grid_.comm, changes[shot].field);
  }
  return changes;
}

// The operator is symmetric under its measure M, so its transposed solve is M solve(g / M).
OwnedVec Linearisation::adjointField(const Observed& weights, Index shot) const {
  Values g = equation_.recordedAtTransposed(problem_.survey.receiversOf(shot), conjugated(weights.recorded));
  if (!weights.field.empty())
    addInto(g, medium_->fieldByPressure().applyTransposed(conjugated(weights.field)));
  equation_.extendIntoAirTransposed(g.data());
  OwnedVec field = vectorWith(equation_, g);
  const OwnedVec measure = equation_.newVector();
  check(MatHelmholtzGetMeasure(equation_.matrix(), measure));
  check(VecPointwiseDivide(field, field, measure));
  radiate_(field);
  check(VecPointwiseMult(field, field, measure));
  return field;
}

void Linearisation::addGradient(const std::vector<Observed>& weights, Parameters& gradient) const {
  const Values zeros(grid_.localSize());
  Coefficients sum{zeros, std::vector(gradient.density.empty() ? 0 : grid_.dimensions + 1, zeros)};
  const OwnedVec stiffness = equation_.newVector();
  const FaceVectors faces(equation_, sum.buoyancy);
  for (Index shot = 0; shot < sizeOf(weights); ++shot) {
    const OwnedVec adjoint = adjointField(weights[shot], shot);
    check(MatHelmholtzMultDerivativeTranspose(equation_.matrix(), pressures_[shot], adjoint, stiffness,
                                              faces.list()));
    addInto(sum.stiffness, valuesIn(stiffness));
    for (Index axis = 0; axis < sizeOf(faces.byUserAxis); ++axis)
      addInto(sum.buoyancy[axis], valuesIn(faces.byUserAxis[axis]));
    addSourceGradient(shot, ReadEntries(adjoint).data(), gradient);
    if (!problem_.survey.sourceField || gradient.density.empty()) continue;
    const OwnedVec s = equation_.sourceFieldTerm();
    check(VecPointwiseMult(s, s, adjoint));
    addInto(sum.buoyancy.back(), valuesIn(s));
  }
  addTransposed(sum, gradient);
}

}  // namespace helmholtz
