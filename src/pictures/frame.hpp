// Axes with ticks and labels around a plot.
#pragma once

#include "pictures/canvas.hpp"

namespace helmholtz {

inline constexpr double pageWidth = 960;
// Room around a frame.
inline constexpr double leftMargin = 84, bottomMargin = 62, titleMargin = 58;

struct Scale {
  double from, to;  // left to right, or bottom to top
  std::string label;
  enum Ticks { decimal, whole, powersOfTen } ticks = decimal;

  double shareOf(double value) const { return (value - from) / (to - from); }
};

struct Tick {
  double value;
  std::string text;
};

// Round values, no more than fit into `length` points at `pitch` points each.
std::vector<Tick> ticksOf(const Scale& scale, double length, double pitch);

// A unit with the SI prefix that suits values up to `largest`.
struct PrefixedUnit {
  PrefixedUnit(const std::string& unit, double largest);
  // As "x (mm)".
  std::string label(const std::string& quantity) const;

  std::string name;
  double size = 1;  // in the plain unit
};

// With a true minus sign.
std::string numberText(double value, int digits = 6);

struct PlotFrame {
  Rectangle area;
  Scale across, up;

  Spot spotOf(double x, double y) const {
    return {area.left + across.shareOf(x) * area.width, area.bottom() - up.shareOf(y) * area.height};
  }
  void drawAxes(Canvas& canvas) const;
  void drawGrid(Canvas& canvas) const;
};

// Centred above `area`, and shrunk if the page is too narrow.
void drawTitle(Canvas& canvas, const std::string& title, const Rectangle& area);

}  // namespace helmholtz
