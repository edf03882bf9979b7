// A pocket is a slow body with a sharp rim and little loss. It traps waves by total reflection.
#pragma once

#include "medium/direct/wave_image.hpp"

namespace pseudodiff {

PixelMask pocketsOf(const WaveImage& image);

}  // namespace pseudodiff
