// Sources and receivers, drawn over a plot.
#pragma once

#include <functional>

#include "pictures/canvas.hpp"
#include "pictures/pictures.hpp"

namespace helmholtz {

// Stars and lines for the sources, and triangles for the receivers. `project` finds the spot of a point.
void drawMarks(Canvas& canvas, const Rectangle& area, const Marks& marks,
               const std::function<Spot(const Marks::Point&)>& project);

}  // namespace helmholtz
