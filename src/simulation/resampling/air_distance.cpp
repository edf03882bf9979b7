#include "simulation/resampling/air_distance.hpp"

#include "simulation/resampling/planes.hpp"

namespace helmholtz {

namespace {

// The Gaussian's deviation, in steps. With a narrower one, its tail at `airReach` would be lost to rounding.
constexpr double airBlur = 0.55;
// Per step. A sharper bend is a corner or a thin sheet, of which the blur has left too little to restore.
constexpr double sharpestCurvature = 0.7;

// The x beyond which a standard Gaussian has the weight `tail`, which is at most a half; or else `most`.
double gaussianQuantile(double tail, double most, double tailAtMost) {
  if (tail <= tailAtMost) return most;
  // Newton's method on the tail's logarithm, from above.
  double x = std::sqrt(-2 * std::log(2 * tail));
  for (double change = 1; std::abs(change) > 1e-4; x += change) {
    const double beyond = gaussianTail(x), height = std::exp(-x * x / 2) / std::sqrt(2 * pseudodiff::pi);
    change = std::log(beyond / tail) * beyond / height;
  }
  return x;
}

}  // namespace

AirDistance::AirDistance(const MaterialMap& medium, const ModelCensus& census, const SourceGrid& grid)
    : padded_(grid) {
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    step_ = std::max(step_, grid.axes[axis].spacing);
    padded_.axes[axis].first -= 2;
    padded_.axes[axis].count += 4;
  }
  const ModelGrid& cells = medium.grid();
  const double deviation = airBlur * step_, most = (airReach + 0.1) / airBlur,
               tailAtMost = gaussianTail(most);
  std::array<AxisWeights, 3> weights;
  for (int axis = 0; axis < 3; ++axis)
    weights[axis] = gaussianAverages(cells, axis, padded_.axes[axis], deviation);

  values_.resize(padded_.localSize());
  PlaneStream<double> stream(weights[0], [&](Index row, const Plane<double>& shares) {
    float* next = &values_[row * sizeOf(shares.values)];
    for (const double air : shares.values)
      *next++ = static_cast<float>(
          std::copysign(deviation * gaussianQuantile(std::min(air, 1 - air), most, tailAtMost), 0.5 - air));
  });
  Plane<double> air(cells.size[1], cells.size[2]);
  medium.forEachPlane(distinctRising(weights[0].inputs), [&](Index index, const MaterialPlane& materials) {
    std::transform(materials.begin(), materials.end(), air.values.begin(),
                   [&](const Material& material) { return census.isAir(material) ? 1.0 : 0.0; });
    stream.push(index, filtered(air, weights));
  });
  undoShrinking(deviation);
}

// A blur moves a curved surface towards its centre, by half its variance times the curvature, which is the
// Laplacian of the distance.
void AirDistance::undoShrinking(double deviation) {
  SourceGrid inner = padded_;
  for (int axis = 0; axis < inner.dimensions; ++axis) {
    ++inner.axes[axis].first;
    inner.axes[axis].count -= 2;
  }
  std::vector<float> corrected = values_;
  inner.forEachPoint([&](Index, const Indices& point) {
    if (std::abs(at(point)) > (airReach - 1) * step_) return;
    double curvature = 0;
    for (int axis = 0; axis < inner.dimensions; ++axis) {
      Indices below = point, above = point;
      --below[axis];
      ++above[axis];
      curvature += (at(above) - 2 * at(point) + at(below)) / std::pow(inner.axes[axis].spacing, 2);
    }
    const double most = sharpestCurvature / step_;
    corrected[offsetOf(point)] -=
        static_cast<float>(deviation * deviation / 2 * std::clamp(curvature, -most, most));
  });
  values_ = std::move(corrected);
}

Index AirDistance::offsetOf(const Indices& point) const {
  Index offset = 0;
  for (int axis = 0; axis < 3; ++axis)
    offset = offset * padded_.axes[axis].count + point[axis] - padded_.axes[axis].first;
  return offset;
}

Position AirDistance::gradientAt(const Indices& point) const {
  Position gradient{};
  for (int axis = 0; axis < padded_.dimensions; ++axis) {
    Indices below = point, above = point;
    --below[axis];
    ++above[axis];
    gradient[axis] = (at(above) - at(below)) / (2 * padded_.axes[axis].spacing);
  }
  return gradient;
}

double AirDistance::steepestFallAt(const Indices& point) const {
  double steepest = 0;
  const int neighbours = padded_.dimensions == 1 ? 3 : padded_.dimensions == 2 ? 9 : 27;
  for (int neighbour = 0; neighbour < neighbours; ++neighbour) {
    Indices other = point;
    double squared = 0;
    for (int axis = 0, digits = neighbour; axis < padded_.dimensions; ++axis, digits /= 3) {
      other[axis] += digits % 3 - 1;
      if (other[axis] != point[axis]) squared += std::pow(padded_.axes[axis].spacing, 2);
    }
    if (squared > 0) steepest = std::max(steepest, (at(point) - at(other)) / std::sqrt(squared));
  }
  return steepest;
}

}  // namespace helmholtz
