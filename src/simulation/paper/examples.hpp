// The two examples of Acosta, Khajah and Palacios: (c^2 Laplacian + omega^2 + i omega a) u = f on a periodic
// square of side 1 about the origin, with differences of order 2.
#pragma once

#include "support/numbers.hpp"

namespace helmholtz {

struct PaperGrid {
  double omega = 400 * pseudodiff::pi;
  double pointsPerWavelength = 12;  // of the background, whose speed is 1

  // The same on both axes.
  pseudodiff::Index size() const;
  double spacing() const { return 1.0 / static_cast<double>(size()); }
  double coordinate(pseudodiff::Index i) const { return -0.5 + static_cast<double>(i) * spacing(); }
};

// Speed and damping are for MatHelmholtzSetPaperMedium.
struct PaperSample {
  pseudodiff::Complex speed;
  double damping;
  pseudodiff::Complex rightHandSide;
};

// Example 1: a fast disc of radius 0.05, forced by a plane wave along x.
struct PaperDisc {
  double contrast = 1;           // delta
  double edgeWidth = 1.0 / 800;  // eta
  double damping = 20;           // a

  static constexpr int nodes = 8;
  PaperSample at(double omega, double x, double y) const;
};

// The values are the labels of a user's phantom.
enum class HeadTissue { background = 0, skull = 1, brain = 2 };

// Example 2: the field that a head scatters from a Gaussian beam, which travels down the y axis.
struct PaperHead {
  static constexpr int nodes = 4, layerNodes = 3;
  // The absorbing layer starts here, so a phantom must end before.
  static constexpr double layerRadius = 0.375;

  // A drawn skull, in place of the paper's scan.
  static HeadTissue phantom(double x, double y);
  static pseudodiff::Complex beam(double omega, double x, double y);
  static PaperSample at(double omega, double x, double y, HeadTissue tissue);
};

}  // namespace helmholtz
