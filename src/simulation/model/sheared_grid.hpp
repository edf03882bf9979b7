// The samples of a scan whose axes need not be at right angles, as after a gantry's tilt.
#pragma once

#include "simulation/model/material_map.hpp"

namespace helmholtz {

// A step along an axis also slides along the later ones, so planes of the first axis stay flat and parallel.
struct ShearedGrid {
  ModelGrid grid;  // with the first sample's position, and the distances between planes, rows and columns
  Frame::Columns slides{};  // by axis, in metres per step

  bool isSheared() const { return slides != Frame::Columns{}; }
  bool slidesAlong(int axis) const { return slides[0][axis] != 0 || slides[1][axis] != 0; }
  Position stepOf(int axis) const;
  // Indices may be fractions here.
  Position positionAt(const Position& indices) const;
  Position indicesAt(const Position& position) const;

  // The least and the largest of each of the user's coordinates.
  std::array<Position, 2> boundsForUser() const;
  // The smallest range of indices that holds a box of the user's. `ends` has its low and high end by
  // coordinate, from x on. Refuses, in the name of `option`, a box that holds no sample.
  std::array<Range, 3> samplesWithin(const std::vector<double>& ends, const std::string& option) const;

  // The smallest grid at right angles that holds all samples, and has the first among its own.
  ModelGrid upright() const;
};

// The eight corners of a box.
std::vector<Position> cornersOf(const Position& low, const Position& high);

}  // namespace helmholtz
