// A page to draw on, in points from its top left corner.
#pragma once

#include <cairo.h>

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace helmholtz {

struct Colour {
  double red, green, blue, opacity = 1;
};

inline constexpr Colour inkColour{0.13, 0.13, 0.15};

using Pixel = std::uint32_t;
Pixel pixelOf(const Colour& colour);

struct Spot {
  double x, y;
};

struct Rectangle {
  double left, top, width, height;
  double right() const { return left + width; }
  double bottom() const { return top + height; }
};

struct Pen {
  Colour colour = inkColour;
  double width = 1;
  bool dashed = false;
};

struct Lettering {
  double size = 15;
  double alignment = 0.5;  // 0 puts the text's start at its spot, and 1 its end
  bool upwards = false;
};

using Polyline = std::vector<Spot>;

class Canvas {
 public:
  Canvas(double width, double height);

  double width() const { return width_; }

  void stroke(const std::vector<Polyline>& lines, const Pen& pen);
  // Draws only what lies within `clip`.
  void stroke(const std::vector<Polyline>& lines, const Pen& pen, const Rectangle& clip);
  void outline(const Rectangle& area, const Pen& pen);
  void fill(const Rectangle& area, const Colour& colour);
  // `spot` is at half the height of the capitals.
  void write(const std::string& text, Spot spot, const Lettering& lettering);
  double widthOf(const std::string& text, const Lettering& lettering);
  // Stretches rows of `columns` pixels, from the top, over `area`.
  void paint(const Rectangle& area, int columns, const std::vector<Pixel>& pixels);

  // The extension picks PNG, PDF or SVG.
  void save(const std::string& path);

  // A PNG's resolution.
  static constexpr double pixelsPerPoint = 2;

 private:
  using Surface = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)>;
  using Context = std::unique_ptr<cairo_t, void (*)(cairo_t*)>;
  void use(const Colour& colour);

  double width_, height_;
  Surface recording_;
  Context context_;
};

}  // namespace helmholtz
