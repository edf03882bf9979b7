// Lines and planes of a field along the user's x, y and z, whichever way the model's array runs.
#pragma once

#include "pictures/pictures.hpp"
#include "simulation/resampling/model_field.hpp"

namespace helmholtz {

// Where a picture of `grid` cuts it for a point. If the array's axes are the user's, that is the nearest
// sample. Both are in the user's coordinates.
Position cutNear(const ModelGrid& grid, const Position& point);

// Collective; the result holds on the first rank. The section along the user's `coordinates` through `cut`.
// It is NaN outside an oblique model.
Section sectionThrough(const ModelField& field, const std::vector<int>& coordinates, const Position& cut);

}  // namespace helmholtz
