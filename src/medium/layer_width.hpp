// Where an absorbing layer ends.
#pragma once

#include <functional>

#include "support/numbers.hpp"

namespace pseudodiff {

// The points from one end of an axis of `count` over which the imaginary part of logarithmAt(depth) falls
// steadily towards zero. It is 0 where there is no layer.
Index layerWidth(const std::function<Complex(Index depth)>& logarithmAt, Index count);

}  // namespace pseudodiff
