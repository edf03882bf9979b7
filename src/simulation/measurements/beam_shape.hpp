// The size of a focus at half its amplitude (-6 dB).
#pragma once

#include <functional>

#include "simulation/sources/source_grid.hpp"

namespace helmholtz {

class BeamShape {
 public:
  struct Field {
    int dimensions = 0;
    double step = 0;  // of the grid that holds it
    std::function<std::vector<Complex>(const std::vector<Position>&)> at;
    std::function<bool(const Position&)> covers;
  };

  BeamShape(Field field, const Position& peak, double amplitude)
      : field_(std::move(field)), peak_(peak), amplitude_(amplitude) {}

  // Through the peak, along each unit vector. NaN where the field ends before it has halved.
  std::vector<double> widthsAlong(const std::vector<Position>& directions) const;

  // The principal axes of the region round the peak, as unit vectors, the longest first.
  std::vector<Position> principalAxes() const;

 private:
  struct Reach {
    double distance = 0;
    bool halved = false;
  };
  // Steps grow to `growth` times the distance covered.
  std::vector<Reach> reachesAlong(const std::vector<Position>& directions, double growth) const;

  Field field_;
  Position peak_;
  double amplitude_;
};

}  // namespace helmholtz
