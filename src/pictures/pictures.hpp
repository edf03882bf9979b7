// Pictures for a slide, as .png, .pdf or .svg. One rank draws them, from planes that it has gathered.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "formats/box.hpp"

namespace helmholtz {

enum class Shown {
  amplitude,
  logAmplitude,
  realPart,
  overlay,  // the amplitude where it is strong, over the medium in grey
  medium,   // a real field in grey, from its least to its largest value
};

struct PictureAxis {
  std::string name;  // such as "x"
  Index size = 1;
  double origin = 0, spacing = 1;  // metres
};

// A line or a plane of the field.
struct Section {
  std::vector<PictureAxis> axes;  // across, then up or down
  std::vector<Complex> field;     // C order
  std::vector<double> medium;     // Speed or impedance, likewise. Its jumps are outlined. May be empty.
};

// They are projected onto each plane that is drawn.
struct Marks {
  using Point = std::array<double, 3>;      // metres
  std::vector<std::vector<Point>> sources;  // single points, and the lines of transducers
  std::vector<Point> receivers;
};

struct PictureStyle {
  std::string title;
  Shown shown = Shown::amplitude;
  std::string unit = "Pa";      // gets an SI prefix; if empty, lengths have no unit either
  bool depthDownwards = false;  // the last axis points down, as in a seismic section
  std::string quantity = "Amplitude";
  Marks marks = {};
};

// A curve for one axis, an image for two.
void drawSection(const std::string& path, const Section& section, const PictureStyle& style);

// The xy, xz and yz planes through `point` (metres), on one colour scale, and the line along x.
void drawThreePlanes(const std::string& path, const std::array<Section, 3>& planes,
                     const std::array<double, 3>& point, const PictureStyle& style);

struct ResidualHistory {
  std::string label;              // may be empty
  std::vector<double> residuals;  // relative, from iteration 0
};

// A positive `tolerance` is marked by a line.
void drawConvergence(const std::string& path, const std::vector<ResidualHistory>& histories,
                     const std::string& title, double tolerance = 0);

}  // namespace helmholtz
