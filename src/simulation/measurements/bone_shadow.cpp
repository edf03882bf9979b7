#include "simulation/measurements/bone_shadow.hpp"

#include "simulation/sources/geometry.hpp"

namespace helmholtz {

BoneShadow::BoneShadow(const ModelGrid& grid, Illumination illumination)
    : grid_(grid), illumination_(std::move(illumination)), bits_(grid.samples() / 64 + 1) {}

void BoneShadow::share(MPI_Comm comm) {
  checkMpi(
      MPI_Allreduce(MPI_IN_PLACE, bits_.data(), static_cast<int>(bits_.size()), MPI_UINT64_T, MPI_BOR, comm));
}

bool BoneShadow::isBone(const Position& place) const {
  const Index offset = grid_.offsetNearest(place);
  return (bits_[offset / 64] >> offset % 64 & 1) != 0;
}

double BoneShadow::distanceToBone(const Position& from, const Position& direction, double length) const {
  double enters = 0, cellsPerMetre = 0;
  for (int a = 0; a < grid_.dimensions; ++a) {
    const double low = (grid_.coordinate(a, 0) - grid_.spacing[a] / 2 - from[a]) / direction[a];
    const double high = (grid_.coordinate(a, grid_.size[a]) - grid_.spacing[a] / 2 - from[a]) / direction[a];
    enters = std::max(enters, std::min(low, high));
    length = std::min(length, std::max(low, high));
    cellsPerMetre += std::abs(direction[a]) / grid_.spacing[a];
  }
  for (Index step = 0;; ++step) {
    const double distance = enters + static_cast<double>(step) / cellsPerMetre;
    if (!(distance < length)) return HUGE_VAL;
    if (isBone(moved(from, distance, direction))) return distance;
  }
}

// An array that wraps round a head sees the water beside it with its nearest elements alone, so those decide.
// Where they look through a hole, the others may outvote them.
BoneShadow::Side BoneShadow::sideOf(const Position& place) const {
  constexpr Index nearestVoters = 3;
  constexpr double outvotingShare = 0.8;
  // Wider than the marrow between a skull's tables, and narrower than a mouse's brain.
  constexpr double widestPore = 5e-3;
  std::vector<Position> ways;
  for (const Position& viewpoint : illumination_.viewpoints) {
    ways.push_back(displacement(place, viewpoint));
    if (lengthOf(ways.back()) == 0) return Side::before;
  }
  std::sort(ways.begin(), ways.end(),
            [](const auto& a, const auto& b) { return dotProduct(a, a) < dotProduct(b, b); });
  const Index voters = std::min(nearestVoters, sizeOf(ways));
  Index clear = 0;
  for (Index i = 0; i < sizeOf(ways); ++i) {
    if (std::isinf(distanceToBone(place, unitVector(ways[i]), lengthOf(ways[i])))) ++clear;
    if (i + 1 == voters && 2 * clear < voters) break;
    if (i + 1 >= voters && clear > (1 - outvotingShare) * sizeOf(ways)) return Side::before;
  }
  const Position back = unitVector(ways[0]);
  const double gap =
      distanceToBone(place, back, widestPore) + distanceToBone(place, moved({}, -1, back), widestPore);
  return gap <= widestPore ? Side::within : Side::behind;
}

bool BoneShadow::beamMissesBone(const Position& strongest) const {
  if (illumination_.aim) return sideOf(*illumination_.aim) == Side::before;
  const Position centre = meanOf(illumination_.viewpoints), way = displacement(centre, strongest);
  return lengthOf(way) > 0 && std::isinf(distanceToBone(strongest, unitVector(way), HUGE_VAL));
}

}  // namespace helmholtz
