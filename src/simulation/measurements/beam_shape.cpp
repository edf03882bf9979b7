#include "simulation/measurements/beam_shape.hpp"

#include <algorithm>

#include "simulation/sources/geometry.hpp"

namespace helmholtz {

namespace {

using Triad = std::array<Position, 3>;

// Spread evenly over the sphere or the circle, and symmetric in each axis.
std::vector<Position> evenDirections(int dimensions) {
  constexpr int rings = 8, perRing = 16;
  std::vector<Position> directions;
  for (int ring = 0; ring < (dimensions == 3 ? rings : 1); ++ring) {
    const double z = dimensions == 3 ? (2 * ring + 1.0) / rings - 1 : 0;
    for (int i = 0; i < perRing; ++i) {
      const Complex across = std::polar(std::sqrt(1 - z * z), 2 * pseudodiff::pi * (i + 0.5) / perRing);
      directions.push_back({across.real(), across.imag(), z});
    }
  }
  return directions;
}

// Jacobi's rotations. Leaves the eigenvalues on the diagonal, and returns the eigenvectors.
Triad diagonalise(Triad& matrix) {
  constexpr int rounds = 8;
  Triad vectors{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (int turn = 0; turn < 3 * rounds; ++turn) {
    const int p = turn % 3, q = (turn + 1) % 3;
    if (std::abs(matrix[p][q]) <= 1e-6 * std::sqrt(matrix[p][p] * matrix[q][q])) continue;
    const Complex rotation = std::polar(1.0, std::atan(2 * matrix[p][q] / (matrix[p][p] - matrix[q][q])) / 2);
    const auto rotate = [&](double& a, double& b) {
      const Complex turned = Complex(a, b) * std::conj(rotation);
      a = turned.real(), b = turned.imag();
    };
    for (int i = 0; i < 3; ++i) rotate(matrix[p][i], matrix[q][i]), rotate(vectors[p][i], vectors[q][i]);
    for (int i = 0; i < 3; ++i) rotate(matrix[i][p], matrix[i][q]);
  }
  return vectors;
}

}  // namespace

std::vector<BeamShape::Reach> BeamShape::reachesAlong(const std::vector<Position>& directions,
                                                      double growth) const {
  // One exchange among the ranks serves this many steps of all rays.
  constexpr int stepsAtOnce = 8;
  const double half = amplitude_ / 2;
  std::vector<Reach> reaches(directions.size());
  std::vector<double> last(directions.size(), amplitude_);
  for (double covered = 0;;) {
    std::vector<Position> points;
    std::vector<std::pair<std::size_t, double>> rayAndDistance;
    for (int i = 0; i < stepsAtOnce; ++i) {
      covered += std::max(field_.step / 4, growth * covered);
      for (std::size_t ray = 0; ray < directions.size(); ++ray)
        if (const Position point = moved(peak_, covered, directions[ray]);
            !reaches[ray].halved && field_.covers(point)) {
          points.push_back(point);
          rayAndDistance.emplace_back(ray, covered);
        }
    }
    if (points.empty()) return reaches;
    const std::vector<Complex> values = field_.at(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto [ray, distance] = rayAndDistance[i];
      Reach& reach = reaches[ray];
      if (reach.halved) continue;
      const double here = std::abs(values[i]);
      reach.halved = here < half;
      reach.distance +=
          (distance - reach.distance) * (reach.halved ? (last[ray] - half) / (last[ray] - here) : 1);
      last[ray] = here;
    }
  }
}

std::vector<double> BeamShape::widthsAlong(const std::vector<Position>& directions) const {
  std::vector<Position> both;
  for (const Position& direction : directions) both.insert(both.end(), {direction, moved({}, -1, direction)});
  const std::vector<Reach> reaches = reachesAlong(both, 0);
  std::vector<double> widths;
  for (std::size_t i = 0; i < both.size(); i += 2)
    widths.push_back(
        reaches[i].halved && reaches[i + 1].halved ? reaches[i].distance + reaches[i + 1].distance : NAN);
  return widths;
}

// Rays from the peak give the region's second moments. A focus is a needle that few even rays would meet, so
// each round spreads them evenly over the ellipsoid that the last one found.
std::vector<Position> BeamShape::principalAxes() const {
  constexpr int rounds = 5;
  constexpr double growth = 0.12;
  const int dimensions = field_.dimensions;
  if (dimensions == 1) return {{1, 0, 0}};
  const std::vector<Position> even = evenDirections(dimensions);
  Triad axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Position radii{1, 1, 1};
  for (int round = 0; round < rounds; ++round) {
    std::vector<Position> rays(even.size()), directions(even.size());
    for (std::size_t i = 0; i < even.size(); ++i)
      for (int a = 0; a < dimensions; ++a) rays[i] = moved(rays[i], even[i][a] * radii[a], axes[a]);
    std::transform(rays.begin(), rays.end(), directions.begin(), unitVector);
    const std::vector<Reach> reaches = reachesAlong(directions, growth);
    Triad moments{};
    for (std::size_t i = 0; i < rays.size(); ++i) {
      const double distance = std::max(reaches[i].distance, field_.step / 4);
      const double weight = std::pow(distance / lengthOf(rays[i]), dimensions) * distance * distance;
      for (int a = 0; a < 3; ++a) moments[a] = moved(moments[a], weight * directions[i][a], directions[i]);
    }
    const Triad vectors = diagonalise(moments);
    std::array<int, 3> order{0, 1, 2};
    std::sort(order.begin(), order.end(), [&](int a, int b) { return moments[a][a] > moments[b][b]; });
    for (int a = 0; a < 3; ++a) {
      axes[a] = vectors[order[a]];
      radii[a] = std::sqrt(moments[order[a]][order[a]] / moments[order[0]][order[0]]);
    }
  }
  return {axes.begin(), axes.begin() + dimensions};
}

}  // namespace helmholtz
