// The samples of a plane as pixels.
#pragma once

#include "pictures/shading.hpp"

namespace helmholtz {

// With `downwards`, the plane's second axis points down the page.
void paintPlane(Canvas& canvas, const Rectangle& area, const Section& section, const Shading& shading,
                bool downwards);

}  // namespace helmholtz
