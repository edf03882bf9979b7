#include "simulation/derivatives/medium_derivatives.hpp"

#include "simulation/resampling/band_limit.hpp"

namespace helmholtz {

namespace {

// Replaces x by 1 / max(x, least), and returns the derivative of that.
Values invertAbove(Values& values, double least) {
  Values slopes(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double value = values[i].real();
    slopes[i] = value > least ? -1 / (value * value) : 0;
    values[i] = 1 / std::max(value, least);
  }
  return slopes;
}

// On the model's own grid, the operator takes the mean density of two neighbours.
AxisWeights neighbourMeans(const ModelGrid& model, int axis, SourceAxis points) {
  const Range own{points.first, points.first + points.count};
  points.first = 0;
  points.count = points.size;
  const AxisWeights nearest = cellAverages(model, axis, points, Window::nearest);
  AxisWeights means;
  for (Index i = own.first; i < own.end; ++i) {
    std::map<Index, double> row;
    for (const Index point : {i, (i + 1) % points.size}) row[nearest.inputs[point]] += 0.5;
    means.addRow(row);
  }
  return means;
}

AxisWeights takingOwnPoints(const AxisWeights& weights, const SourceAxis& points) {
  AxisWeights own;
  for (Index row = 0; row < weights.rows(); ++row) {
    std::map<Index, double> taps;
    for (Index tap = weights.starts[row]; tap < weights.starts[row + 1]; ++tap)
      if (const Index local = weights.inputs[tap] - points.first; local >= 0 && local < points.count)
        taps[local] = weights.weights[tap];
    own.addRow(taps);
  }
  return own;
}

}  // namespace

MediumDerivatives::MediumDerivatives(const Problem& problem, const Equation& equation,
                                     const LossDependence& loss)
    : problem_(problem), equation_(equation), loss_(loss) {
  const ModelGrid& model = problem.model.grid();
  materials_.reserve(model.samples());
  problem.model.medium.forEachPlane(Range{0, model.size[0]}, [&](Index, const MaterialPlane& plane) {
    materials_.insert(materials_.end(), plane.begin(), plane.end());
  });
}

template <class Property>
Values MediumDerivatives::sampled(Property property) const {
  Values values(materials_.size());
  std::transform(materials_.begin(), materials_.end(), values.begin(), [&](const Material& material) {
    return property(problem_.census.isAir(material) ? problem_.census.typical : material);
  });
  return values;
}

AxisWeights MediumDerivatives::averages(int axis, Window window, double shift) const {
  return cellAverages(problem_.model.grid(), axis, equation_.grid().axes[axis],
                      problem_.settings.native ? Window::nearest : window, shift);
}

LinearChain MediumDerivatives::toPoints(Window window) const {
  LinearChain chain(problem_.model.grid().size);
  for (int axis = 0; axis < 3; ++axis) chain.filter(axis, averages(axis, window));
  return chain;
}

// `slope` is the derivative of one material's k^2 / rho.
template <class Slope>
LinearChain MediumDerivatives::stiffnessBy(Slope slope) const {
  LinearChain chain(problem_.model.grid().size);
  chain.scale(sampled(slope));
  chain.append(toPoints(Window::lanczos));
  return chain;
}

// The operator's k holds a correction from a table, so its slope is taken by a central difference.
LinearChain MediumDerivatives::stiffnessBySpeed() const {
  constexpr double relativeStep = 1e-5;
  return stiffnessBy([&](const Material& material) {
    const auto squaredAt = [&](double factor) {
      Material changed = material;
      changed.speed *= factor;
      if (loss_.followsSpeed) changed.loss /= factor;
      return std::pow(equation_.wavenumberOf(changed), 2);
    };
    return (squaredAt(1 + relativeStep) - squaredAt(1 - relativeStep)) /
           (2 * relativeStep * material.speed * material.density);
  });
}

LinearChain MediumDerivatives::stiffnessByDensity() const {
  return stiffnessBy([&](const Material& material) {
    return -std::pow(equation_.wavenumberOf(material) / material.density, 2);
  });
}

LinearChain MediumDerivatives::stiffnessByAttenuation() const {
  return stiffnessBy([&](const Material& material) {
    Material withUnit = loss_.unitLoss;
    withUnit.speed = material.speed;
    const Complex perUnit = equation_.wavenumberOf(withUnit) - equation_.wavenumberOf({material.speed});
    return 2.0 * equation_.wavenumberOf(material) * perUnit / material.density;
  });
}

LinearChain MediumDerivatives::faceBuoyancyByDensity(int axis) const {
  const ModelGrid& model = problem_.model.grid();
  const Span& range = problem_.census.density;
  const bool native = problem_.settings.native;
  Values values = sampled([](const Material& material) { return material.density; });
  LinearChain chain(model.size), across(model.size);
  for (int other = 0; other < 3; ++other)
    if (other != axis) across.filter(other, averages(other, Window::lanczos));
  chain.scale(invertAbove(values, 0));
  chain.append(across);
  values = across.apply(std::move(values));
  chain.scale(invertAbove(values, densityFloor / range.most));

  LinearChain along(across.size());
  along.filter(axis, native ? neighbourMeans(model, axis, equation_.grid().axes[axis])
                            : averages(axis, Window::lanczos, 0.5));
  chain.append(along);
  values = along.apply(std::move(values));
  chain.scale(invertAbove(values, densityFloor * range.least));
  return chain;
}

LinearChain MediumDerivatives::pointBuoyancyByDensity() const {
  LinearChain chain = toPoints(Window::hat);
  Values values = chain.apply(sampled([](const Material& material) { return material.density; }));
  chain.scale(invertAbove(values, 0));
  return chain;
}

LinearChain MediumDerivatives::fieldByPressure() const {
  const ModelGrid& model = problem_.model.grid();
  const auto& axes = equation_.grid().axes;
  LinearChain chain({axes[0].count, axes[1].count, axes[2].count});
  for (int axis = 2; axis >= 0; --axis)
    chain.filter(
        axis, takingOwnPoints(sincInterpolation(axes[axis], model, axis, {0, model.size[axis]}), axes[axis]));
  if (problem_.census.airSamples == 0) return chain;
  Values outsideAir(materials_.size());
  std::transform(materials_.begin(), materials_.end(), outsideAir.begin(),
                 [&](const Material& material) { return problem_.census.isAir(material) ? 0.0 : 1.0; });
  chain.scale(std::move(outsideAir));
  return chain;
}

void MediumDerivatives::fillAir(std::vector<double>& change, bool byMean) const {
  const ModelCensus& census = problem_.census;
  double sum = 0;
  for (Index i = 0; i < sizeOf(change) && byMean; ++i) sum += census.isAir(materials_[i]) ? 0 : change[i];
  for (Index i = 0; i < sizeOf(change); ++i)
    if (census.isAir(materials_[i]))
      change[i] = sum / static_cast<double>(sizeOf(change) - census.airSamples);
}

void MediumDerivatives::fillAirTransposed(std::vector<double>& gradient, bool byMean) const {
  const ModelCensus& census = problem_.census;
  double sum = 0;
  for (Index i = 0; i < sizeOf(gradient) && byMean; ++i) sum += census.isAir(materials_[i]) ? gradient[i] : 0;
  const double share = sum / static_cast<double>(sizeOf(materials_) - census.airSamples);
  for (Index i = 0; i < sizeOf(gradient); ++i)
    gradient[i] = census.isAir(materials_[i]) ? 0 : gradient[i] + share;
}

}  // namespace helmholtz
