#include "simulation/paper/examples.hpp"

#include <array>
#include <cmath>

namespace helmholtz {

using pseudodiff::Complex;

namespace {

struct PaperTissue {
  double speed, damping;
};
// By HeadTissue.
constexpr std::array<PaperTissue, 3> paperTissues{{{1, 20.9}, {6.71, 258}, {4.55, 10.7}}};
constexpr double waterDamping = paperTissues[0].damping;

}  // namespace

pseudodiff::Index PaperGrid::size() const {
  return std::llround(pointsPerWavelength * omega / (2 * pseudodiff::pi));
}

PaperSample PaperDisc::at(double omega, double x, double y) const {
  const double inside = 1 / (1 + std::exp((std::sqrt(x * x + y * y) - 0.05) / edgeWidth));
  return {1 + contrast * inside, damping, std::polar(1.0, omega * x)};
}

// An adult's proportions: an oval 1.25 times as long as wide that narrows towards the forehead, with bone
// of 3 to 4% of its length. The crown lies just under the beam's focus.
HeadTissue PaperHead::phantom(double x, double y) {
  const double angle = std::atan2(y, x), radius = std::hypot(x, y);
  const double halfWidth = 0.224 * (1 - 0.06 * std::sin(angle)), halfLength = 0.28;
  const double outer = 1 / std::hypot(std::cos(angle) / halfWidth, std::sin(angle) / halfLength);
  const double thickness = 0.0195 - 0.002 * std::cos(2 * angle) + 0.001 * std::sin(5 * angle);
  if (radius > outer) return HeadTissue::background;
  return radius > outer - thickness ? HeadTissue::skull : HeadTissue::brain;
}

// As printed, but with the curvature measured from the focus, like the width.
Complex PaperHead::beam(double omega, double x, double y) {
  constexpr double waist = 0.01, focus = 0.3;
  const double height = y - focus, rayleighRange = omega * waist * waist / 2;
  const double width = waist * std::hypot(1.0, height / rayleighRange);
  const double curvature = height / (height * height + rayleighRange * rayleighRange);
  const Complex wavenumber = omega * std::sqrt(Complex(1, waterDamping / omega));
  const double path = height + curvature * x * x / 2;
  return waist / width * std::exp(-x * x / (width * width) - Complex(0, path) * wavenumber);
}

PaperSample PaperHead::at(double omega, double x, double y, HeadTissue tissue) {
  const auto [speed, damping] = paperTissues.at(static_cast<std::size_t>(tissue));
  const double zeta = 0.4 * std::max(std::hypot(x, y) - layerRadius, 0.0);
  const Complex contrast = omega * omega * (1 - speed * speed) * Complex(1, waterDamping / omega) +
                           Complex(0, omega * (damping - waterDamping));
  const Complex source = tissue == HeadTissue::background ? 0 : -contrast * beam(omega, x, y);
  return {speed * Complex(1, -zeta), damping, source};
}

}  // namespace helmholtz
