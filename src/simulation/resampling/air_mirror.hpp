// Sources and receivers reach four steps around them, and so into the air. They stay accurate if the pressure
// continues there as the negative of its mirror image, as it does behind a free face. All is collective.
#pragma once

#include "simulation/resampling/air_distance.hpp"

namespace helmholtz {

// In steps. Under a slope, the operator leaves the points this near to the surface up to a tenth off, in a
// pattern that cancels farther down. So they are taken from the pressure one and two steps deep.
inline constexpr double shallowDepth = 0.6;

struct DepthAndWeight {
  double depth, weight;
};

// Depths are in steps of this length.
std::vector<DepthAndWeight> imagesOfShallowPoint(double depth, double step, const SourceGrid& grid);

class AirMirror {
 public:
  AirMirror(const SourceGrid& grid, const AirDistance& distance);

  // Fills in the ghosts, which are the points of air near the surface and the shallowest points below it.
  void extend(Complex* pressure) const;
  // Its transpose, which moves a source's part on the ghosts to their images.
  void fold(Complex* source) const;

 private:
  // A pass makes a ghost the weighted sum of the pressure at its images.
  struct Ghost {
    Index offset;
    double volume;
  };
  struct Request {
    Index ghost;
    double weight;
  };
  // Between the ranks that own ghosts and those whose planes their images touch.
  struct Route {
    std::vector<int> counts, starts;
  };

  template <class Value>
  std::vector<Value> passOn(const std::vector<Value>& values, const Route& from, const Route& to) const;

  SourceGrid grid_;
  std::vector<Ghost> ghosts_;
  std::vector<Request> requests_;  // one for each image and each rank that it touches, by rank
  std::vector<Position> images_;   // of any rank's ghosts, that touch this rank's planes
  Route asked_, answered_;
};

}  // namespace helmholtz
