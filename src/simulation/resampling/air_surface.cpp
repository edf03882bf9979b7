#include "simulation/resampling/air_surface.hpp"

#include "formats/input_error.hpp"

namespace helmholtz {

namespace {

// Near a surface that the grid resolves, the distance falls towards some neighbour at 0.88 or more.
constexpr double leastFall = 0.6;
// In steps. Holding the points this near to a thin sheet of air leaves no hole in it.
constexpr double thinAirHolds = 0.62;
// In steps. A point that is no deeper lies on the surface.
constexpr double onSurface = 0.002;
// Interpolation misplaces a point by about that much, which at this depth is over 1% of its strength.
constexpr double standInDepth = 0.15;
// A source below the surface has less than `mostInAir` of its energy farther than `deepInAir` steps above it.
constexpr double deepInAir = 1.5, mostInAir = 0.05;

bool isNearThinAir(const AirDistance& distance, const Indices& point, double steps) {
  return distance.at(point) > 0 && distance.at(point) < steps * distance.step() &&
         distance.steepestFallAt(point) < leastFall;
}

AirDistance distanceOnAllRanks(const MaterialMap& medium, const ModelCensus& census, const SourceGrid& grid) {
  AirDistance distance;
  collectively(grid.comm, [&] { distance = {medium, census, grid}; });
  return distance;
}

}  // namespace

AirSurface::AirSurface(const MaterialMap& medium, const ModelCensus& census, const SourceGrid& grid)
    : grid_(grid), distance_(distanceOnAllRanks(medium, census, grid)), mirror_(grid, distance_) {}

void AirSurface::storeDistances(Complex* slab) const {
  grid_.forEachPoint([&](Index i, const Indices& point) {
    slab[i] = isNearThinAir(distance_, point, thinAirHolds) ? 0 : distance_.at(point);
  });
}

std::vector<StandIn> AirSurface::standInsFor(const std::vector<Position>& positions) const {
  // For each position, the gradient and then the distance.
  std::vector<double> found(4 * positions.size());
  for (Index i = 0; i < sizeOf(positions); ++i) {
    Indices nearest{};
    for (int a = 0; a < grid_.dimensions; ++a) {
      const SourceAxis& axis = grid_.axes[a];
      nearest[a] =
          std::clamp<Index>(std::llround((positions[i][a] - axis.origin) / axis.spacing), 0, axis.size - 1);
    }
    if (!Range{0, grid_.axes[0].count}.holds(nearest[0] - grid_.axes[0].first)) continue;
    const Position gradient = distance_.gradientAt(nearest), from = grid_.positionOf(nearest);
    std::copy(gradient.begin(), gradient.end(), &found[4 * i]);
    found[4 * i + 3] = distance_.at(nearest);
    for (int a = 0; a < grid_.dimensions; ++a) found[4 * i + 3] += gradient[a] * (positions[i][a] - from[a]);
  }
  pseudodiff::reduceInPlace(grid_.comm, MPI_SUM, found);

  std::vector<StandIn> standIns;
  const double step = distance_.step();
  for (Index i = 0; i < sizeOf(positions); ++i) {
    const double* gradient = &found[4 * i];
    const double depth = found[4 * i + 3] / step, slope = std::hypot(gradient[0], gradient[1], gradient[2]);
    if (depth <= onSurface || depth >= standInDepth || slope < leastFall) {
      standIns.push_back({i, positions[i], depth > onSurface ? 1.0 : 0.0});
      continue;
    }
    for (const DepthAndWeight& image : imagesOfShallowPoint(depth, step, grid_)) {
      Position& position = standIns.emplace_back(StandIn{i, positions[i], image.weight}).position;
      for (int a = 0; a < grid_.dimensions; ++a)
        position[a] += (image.depth - depth) * step * gradient[a] / slope;
    }
  }
  return standIns;
}

bool AirSurface::fold(Complex* source) const {
  std::vector<double> inAirAndAll(2);
  grid_.forEachPoint([&](Index i, const Indices& point) {
    if (source[i] == 0.0) return;
    if (distance_.at(point) < -deepInAir * distance_.step() || isNearThinAir(distance_, point, thinAirHolds))
      inAirAndAll[0] += std::norm(source[i]);
    inAirAndAll[1] += std::norm(source[i]);
  });
  pseudodiff::reduceInPlace(grid_.comm, MPI_SUM, inAirAndAll);
  if (inAirAndAll[0] > mostInAir * inAirAndAll[1]) return false;
  mirror_.fold(source);
  return true;
}

double thinAirShare(const MaterialMap& medium, const ModelCensus& census, const SourceGrid& grid) {
  const AirDistance distance = distanceOnAllRanks(medium, census, grid);
  std::vector<double> thinAndAll(2);
  grid.forEachPoint([&](Index, const Indices& point) {
    if (isNearThinAir(distance, point, 1)) ++thinAndAll[0];
    if (std::abs(distance.at(point) / distance.step() - 0.5) <= 0.5) ++thinAndAll[1];
  });
  pseudodiff::reduceInPlace(grid.comm, MPI_SUM, thinAndAll);
  // Air so thin that no point is near it is lost altogether.
  return thinAndAll[1] > 0 ? thinAndAll[0] / thinAndAll[1] : 1;
}

}  // namespace helmholtz
