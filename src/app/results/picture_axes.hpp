// Pictures follow the user's x, y and z, whichever way the model's array runs.
#pragma once

#include "pictures/pictures.hpp"
#include "simulation/model/material_map.hpp"

namespace helmholtz {

// Where a position of the model is in a picture. An oblique model is drawn along its own axes, which are
// named with a prime, and has the user's coordinates at its centre.
Position inPicture(const ModelGrid& grid, const Position& position);

// The model's axes that show the given coordinates, in rising order.
std::vector<int> axesShowing(const ModelGrid& grid, const std::vector<int>& coordinates);

// Names, flips and swaps the axes of a section that was cut along the model's `axes`.
Section facingUser(Section section, const ModelGrid& grid, const std::vector<int>& axes);

}  // namespace helmholtz
