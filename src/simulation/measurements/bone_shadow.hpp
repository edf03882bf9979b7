// Which places the sources reach only through bone.
#pragma once

#include <cstdint>

#include "simulation/measurements/illumination.hpp"

namespace helmholtz {

class BoneShadow {
 public:
  BoneShadow(const ModelGrid& grid, Illumination illumination);

  // Each rank adds the samples of its own planes, and then all share them.
  void addBone(Index offset) { bits_[offset / 64] |= std::uint64_t{1} << offset % 64; }
  void share(MPI_Comm comm);

  bool isBone(const Position& place) const;

  enum class Side { before, within, behind };
  // Of a place in soft tissue. One in a pore, such as the marrow of a skull, is within the bone.
  Side sideOf(const Position& place) const;

  // Whether the beam reaches its aim through no bone. Without an aim, whether the line from the sources
  // through `strongest` meets none.
  bool beamMissesBone(const Position& strongest) const;

 private:
  // Infinite if the line meets none within `length`, or within the model.
  double distanceToBone(const Position& from, const Position& direction, double length) const;

  ModelGrid grid_;
  Illumination illumination_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace helmholtz
