#include "simulation/resampling/air_mirror.hpp"

#include "simulation/resampling/axis_weights.hpp"
#include "simulation/sources/point_stencil.hpp"

namespace helmholtz {

namespace {

// An image depends on the ghosts around it, so they are found by iteration.
constexpr int mirrorPasses = 4;
// Midway between two surfaces the gradient fades, and a point has no one image.
constexpr double leastGradient = 0.3;
// Shallow points are exact for waves that graze the surface, and for those with this share of the largest
// wavenumber across it.
constexpr double steepShare = 0.8;

std::vector<Index> ranksTouchedBy(SourceAxis axis, double coordinate, const std::vector<int>& ownerOfPlane) {
  axis.first = 0;
  axis.count = axis.size;
  const auto below = static_cast<Index>(std::floor((coordinate - axis.origin) / axis.spacing));
  std::vector<Index> ranks;
  for (Index i = below - sincRadius + 1; i <= below + sincRadius; ++i)
    if (const BoxImage image = imageInBox(axis, i); image.sign != 0)
      ranks.push_back(ownerOfPlane[image.local]);
  return distinctRising(ranks);
}

std::vector<int> startsOfCounts(const std::vector<int>& counts) {
  std::vector<int> starts(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  return starts;
}

}  // namespace

std::vector<DepthAndWeight> imagesOfShallowPoint(double depth, double step, const SourceGrid& grid) {
  // The floor keeps the weights from rounding.
  const double phase = std::max(steepShare * grid.largestWavenumber * step, 0.01);
  const double second =
      (std::sin(phase * depth) - depth * std::sin(phase)) / (std::sin(2 * phase) - 2 * std::sin(phase));
  return {{1, depth - 2 * second}, {2, second}};
}

AirMirror::AirMirror(const SourceGrid& grid, const AirDistance& distance) : grid_(grid) {
  const int ranks = ranksIn(grid.comm);
  std::vector<int> ownerOfPlane;
  for (int rank = 0; rank < ranks; ++rank)
    ownerOfPlane.resize(shareOf(grid.axes[0].size, rank, ranks).end, rank);

  const double step = distance.step();
  std::vector<std::vector<std::pair<Request, Position>>> byRank(ranks);
  grid.forEachPoint([&](Index offset, const Indices& point) {
    const double depth = distance.at(point) / step;
    if (depth >= shallowDepth || depth <= -airReach) return;
    const Position gradient = distance.gradientAt(point);
    const double slope = std::hypot(gradient[0], gradient[1], gradient[2]);
    if (slope < leastGradient) return;
    const std::vector<DepthAndWeight> images = depth > -shallowDepth
                                                   ? imagesOfShallowPoint(depth, step, grid)
                                                   : std::vector<DepthAndWeight>{{-depth, -1}};
    for (const DepthAndWeight& image : images) {
      Position position = grid.positionOf(point);
      for (int a = 0; a < grid.dimensions; ++a)
        position[a] += (image.depth - depth) * step * gradient[a] / slope;
      for (const Index rank : ranksTouchedBy(grid.axes[0], position[0], ownerOfPlane))
        byRank[rank].emplace_back(Request{sizeOf(ghosts_), image.weight}, position);
    }
    double volume = 1;
    for (int a = 0; a < grid.dimensions; ++a)
      volume *= cellLength(grid.axes[a], point[a] - grid.axes[a].first);
    ghosts_.push_back({offset, volume});
  });

  std::vector<Position> images;
  for (const auto& requests : byRank) {
    asked_.counts.push_back(static_cast<int>(requests.size()));
    for (const auto& [request, image] : requests) requests_.push_back(request), images.push_back(image);
  }
  answered_.counts.resize(ranks);
  checkMpi(MPI_Alltoall(asked_.counts.data(), 1, MPI_INT, answered_.counts.data(), 1, MPI_INT, grid.comm));
  asked_.starts = startsOfCounts(asked_.counts);
  answered_.starts = startsOfCounts(answered_.counts);
  images_ = passOn(images, asked_, answered_);
}

template <class Value>
std::vector<Value> AirMirror::passOn(const std::vector<Value>& values, const Route& from,
                                     const Route& to) const {
  std::vector<Value> received(to.starts.back());
  MPI_Datatype type = MPI_DATATYPE_NULL;
  checkMpi(MPI_Type_contiguous(sizeof(Value), MPI_BYTE, &type));
  checkMpi(MPI_Type_commit(&type));
  checkMpi(MPI_Alltoallv(values.data(), from.counts.data(), from.starts.data(), type, received.data(),
                         to.counts.data(), to.starts.data(), type, grid_.comm));
  checkMpi(MPI_Type_free(&type));
  return received;
}

void AirMirror::extend(Complex* pressure) const {
  std::vector<Complex> shares(images_.size());
  for (int pass = 0; pass < mirrorPasses; ++pass) {
    for (Index i = 0; i < sizeOf(images_); ++i) shares[i] = PointStencil(grid_, images_[i]).sample(pressure);
    const std::vector<Complex> answers = passOn(shares, answered_, asked_);
    for (const Ghost& ghost : ghosts_) pressure[ghost.offset] = 0;
    for (Index i = 0; i < sizeOf(requests_); ++i)
      pressure[ghosts_[requests_[i].ghost].offset] += requests_[i].weight * answers[i];
  }
}

void AirMirror::fold(Complex* source) const {
  std::vector<Complex> strengths(requests_.size());
  for (int pass = 0; pass < mirrorPasses; ++pass) {
    for (Index i = 0; i < sizeOf(requests_); ++i) {
      const Ghost& ghost = ghosts_[requests_[i].ghost];
      strengths[i] = requests_[i].weight * ghost.volume * source[ghost.offset];
    }
    for (const Ghost& ghost : ghosts_) source[ghost.offset] = 0;
    const std::vector<Complex> received = passOn(strengths, asked_, answered_);
    for (Index i = 0; i < sizeOf(images_); ++i)
      if (received[i] != 0.0) PointStencil(grid_, images_[i]).spread(received[i], source);
  }
}

}  // namespace helmholtz
