#include "medium/layer_width.hpp"

namespace pseudodiff {

namespace {

// A layer is where a phase, in radians, differs from the middle's by the first and rises past the second.
constexpr double layerOnset = 2e-3, leastLayerPhase = 0.05;

constexpr Index leastLayerPoints = 3;  // fewer are noise, or the phase of a Bloch boundary

constexpr double roundingOfPhase = 1e-9;

}  // namespace

Index layerWidth(const std::function<Complex(Index depth)>& logarithmAt, Index count) {
  const auto phase = [&](Index depth) { return std::abs(logarithmAt(depth).imag()); };
  const auto fits = [&](Index width) { return 2 * width + 2 < count; };
  // Deep in a strong PML, a compact stencil's mass outweighs what is stretched, and the phase falls again.
  const auto isOutweighed = [&](Index depth) { return logarithmAt(depth).real() > phase(depth); };
  Index peak = 0;
  while (isOutweighed(0) && fits(peak + 1) && (isOutweighed(peak) || phase(peak + 1) > phase(peak))) ++peak;
  if (!(phase(peak) >= leastLayerPhase)) return 0;
  Index width = peak + 1;
  while (fits(width) && phase(width) > layerOnset &&
         (phase(width) < phase(width - 1) + roundingOfPhase || phase(width) > phase(peak) / 2))
    ++width;
  return width >= leastLayerPoints ? width : 0;
}

}  // namespace pseudodiff
