// Where one shot's sound comes from, and what it is aimed at.
#pragma once

#include "simulation/problem/survey.hpp"

namespace helmholtz {

struct Illumination {
  std::vector<Position> viewpoints;  // a few dozen, spread over the sources
  std::optional<Position> aim;
  // A flat array sends a mirror image backwards, which a real one does not. This is the way that it faces.
  std::optional<Position> front;
};

Illumination illuminationOf(const Survey& survey, Index shot, const ModelGrid& grid);

}  // namespace helmholtz
