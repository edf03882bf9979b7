// Pictures of a field.
#include <algorithm>
#include <cmath>

#include "formats/input_error.hpp"
#include "pictures/marks.hpp"
#include "pictures/outline.hpp"
#include "pictures/raster.hpp"

namespace helmholtz {
namespace {

double lengthOf(const PictureAxis& axis) { return axis.size * axis.spacing; }

PrefixedUnit lengthUnit(const std::vector<const Section*>& sections, const PictureStyle& style) {
  if (style.unit.empty()) return {"", 1};
  double longest = 0;
  for (const Section* section : sections)
    for (const PictureAxis& axis : section->axes)
      longest = std::max({longest, std::abs(axis.origin), std::abs(axis.origin + lengthOf(axis))});
  // A map's coordinates stay in km, as nobody reads Mm.
  return {"m", std::min(longest, 1e6)};
}

// Each sample fills the cell around it.
Scale lengthScale(const PictureAxis& axis, const PrefixedUnit& unit, bool downwards = false) {
  const double low = (axis.origin - axis.spacing / 2) / unit.size, high = low + lengthOf(axis) / unit.size;
  return {downwards ? high : low, downwards ? low : high,
          unit.label(axis.name + (downwards ? ", depth" : ""))};
}

double positionOf(const PictureAxis& axis, double sample, const PrefixedUnit& unit) {
  return (axis.origin + sample * axis.spacing) / unit.size;
}

// `coordinates` says which of x, y and z the section's axes are.
PlotFrame drawPlane(Canvas& canvas, const Rectangle& area, const Section& section, const Shading& shading,
                    const PrefixedUnit& unit, bool downwards, const Marks& marks,
                    std::array<int, 2> coordinates) {
  const PictureAxis &across = section.axes[0], &up = section.axes[1];
  PlotFrame frame{area, lengthScale(across, unit), lengthScale(up, unit, downwards)};
  paintPlane(canvas, area, section, shading, downwards);
  std::vector<Polyline> outline = outlineOf(section);
  for (Polyline& line : outline)
    for (Spot& spot : line)
      spot = frame.spotOf(positionOf(across, spot.x, unit), positionOf(up, spot.y, unit));
  canvas.stroke(outline, {shading.lineColour(0.6), 0.9}, area);
  frame.drawAxes(canvas);
  drawMarks(canvas, area, marks, [&](const Marks::Point& point) {
    return frame.spotOf(point[coordinates[0]] / unit.size, point[coordinates[1]] / unit.size);
  });
  return frame;
}

void drawImage(const std::string& path, const Section& section, const PictureStyle& style) {
  constexpr double widest = pageWidth - leftMargin - Shading::barMargin, tallest = 520, narrowest = 150;
  // True to scale, unless that leaves a sliver.
  const double aspect = lengthOf(section.axes[0]) / lengthOf(section.axes[1]);
  const double width = std::clamp(tallest * aspect, narrowest, widest),
               height = std::clamp(widest / aspect, narrowest, tallest);
  const double padding = std::max(0.0, 360 - width) / 2;
  const Rectangle area{leftMargin + padding, titleMargin, width, height};
  Canvas canvas(area.right() + Shading::barMargin + padding, area.bottom() + bottomMargin);
  const Shading shading({&section}, style, true);
  drawPlane(canvas, area, section, shading, lengthUnit({&section}, style), style.depthDownwards, style.marks,
            {0, 1});
  shading.drawBar(canvas, area);
  drawTitle(canvas, style.title, area);
  canvas.save(path);
}

PlotFrame plotLine(Canvas& canvas, const Rectangle& area, const Section& section, const Shading& shading,
                   const PrefixedUnit& unit) {
  const PictureAxis& axis = section.axes[0];
  PlotFrame frame{area, lengthScale(axis, unit), shading.scale()};
  const double headroom = 0.04 * (frame.up.to - frame.up.from);
  frame.up.to += headroom;
  frame.up.from -= headroom;
  frame.drawGrid(canvas);

  std::vector<Polyline> interfaces;
  for (const double place : interfacesOf(section)) {
    const double x = positionOf(axis, place, unit);
    interfaces.push_back({frame.spotOf(x, frame.up.from), frame.spotOf(x, frame.up.to)});
  }
  Polyline curve;
  for (Index i = 0; i < axis.size; ++i) {
    const double value = shading.valueOf(section.field[i]);
    if (std::isfinite(value)) curve.push_back(frame.spotOf(positionOf(axis, i, unit), value));
  }
  canvas.stroke(interfaces, {{0, 0, 0, 0.55}, 1, true});
  canvas.stroke({curve}, {{0, 0.4, 0.7}, 1.8}, area);
  frame.drawAxes(canvas);
  return frame;
}

void drawCurve(const std::string& path, const Section& section, const PictureStyle& style) {
  const Rectangle area{leftMargin, titleMargin, pageWidth - leftMargin - 36, 380};
  Canvas canvas(pageWidth, area.bottom() + bottomMargin);
  const PrefixedUnit unit = lengthUnit({&section}, style);
  const PlotFrame frame = plotLine(canvas, area, section, Shading({&section}, style, false), unit);
  drawMarks(canvas, area, style.marks,
            [&](const Marks::Point& point) { return frame.spotOf(point[0] / unit.size, frame.up.from); });
  drawTitle(canvas, style.title, area);
  canvas.save(path);
}

void checkSection(const Section& section, size_t leastAxes) {
  Index samples = 1;
  for (const PictureAxis& axis : section.axes) samples *= axis.size;
  if (section.axes.size() < leastAxes || section.axes.size() > 2 || samples < 1 ||
      sizeOf(section.field) != samples || (!section.medium.empty() && sizeOf(section.medium) != samples))
    throw std::logic_error("A section's samples do not fit its axes");
}

// Short marks at the frame, which point at where the other two planes cut and leave the focus free.
void markPoint(Canvas& canvas, const PlotFrame& frame, Spot spot, const Colour& colour) {
  constexpr double length = 12;
  const Rectangle& area = frame.area;
  canvas.stroke({{{spot.x, area.top}, {spot.x, area.top + length}},
                 {{spot.x, area.bottom()}, {spot.x, area.bottom() - length}},
                 {{area.left, spot.y}, {area.left + length, spot.y}},
                 {{area.right(), spot.y}, {area.right() - length, spot.y}}},
                {colour, 1.5}, area);
}

// The line along a plane's first axis that is nearest to `position` on its second.
Section lineThrough(const Section& plane, double position) {
  const PictureAxis& second = plane.axes[1];
  const Index nearest =
      std::clamp<Index>(std::lround((position - second.origin) / second.spacing), 0, second.size - 1);
  Section line{{plane.axes[0]}, {}, {}};
  for (Index i = nearest; i < sizeOf(plane.field); i += second.size) {
    line.field.push_back(plane.field[i]);
    if (!plane.medium.empty()) line.medium.push_back(plane.medium[i]);
  }
  return line;
}

// Lengths in points of x, y and z, for xy above xz and yz beside that. True to scale, unless that leaves a
// sliver.
std::array<double, 3> sidesOf(const std::array<PictureAxis, 3>& axes) {
  constexpr double widest = 840, tallest = 480, narrowest = 140;
  const double x = lengthOf(axes[0]), y = lengthOf(axes[1]), z = lengthOf(axes[2]);
  const double pointsPerMetre = std::min(widest / (x + y), tallest / (y + z));
  std::array<double, 3> sides{x, y, z};
  for (double& side : sides) side = std::max(side * pointsPerMetre, narrowest);
  return sides;
}

}  // namespace

void drawSection(const std::string& path, const Section& section, const PictureStyle& style) {
  checkSection(section, 1);
  if (section.axes.size() == 1)
    drawCurve(path, section, style);
  else
    drawImage(path, section, style);
}

void drawThreePlanes(const std::string& path, const std::array<Section, 3>& planes,
                     const std::array<double, 3>& point, const PictureStyle& style) {
  constexpr double captionMargin = 26;
  constexpr std::array<std::array<int, 3>, 3> acrossUpNormal{{{0, 1, 2}, {0, 2, 1}, {1, 2, 0}}};
  for (const Section& plane : planes) checkSection(plane, 2);
  const std::vector<const Section*> all{&planes[0], &planes[1], &planes[2]};
  const std::array<PictureAxis, 3> axes{planes[0].axes[0], planes[0].axes[1], planes[1].axes[1]};
  const auto [x, y, z] = sidesOf(axes);
  const double upper = titleMargin + captionMargin / 2, lower = upper + y + bottomMargin + captionMargin;
  const double right = 2 * leftMargin + x;
  const std::array<Rectangle, 3> areas{
      {{leftMargin, upper, x, y}, {leftMargin, lower, x, z}, {right, lower, y, z}}};
  Canvas canvas(areas[2].right() + Shading::barMargin, areas[2].bottom() + bottomMargin);
  const Shading shading(all, style, true);
  const PrefixedUnit unit = lengthUnit(all, style);
  const auto caption = [&](const Rectangle& area, const std::string& text) {
    canvas.write(text, {area.left + area.width / 2, area.top - captionMargin / 2}, {15});
  };

  for (int i = 0; i < 3; ++i) {
    const auto [across, up, normal] = acrossUpNormal[i];
    const PlotFrame frame = drawPlane(canvas, areas[i], planes[i], shading, unit,
                                      style.depthDownwards && up == 2, style.marks, {across, up});
    markPoint(canvas, frame, frame.spotOf(point[across] / unit.size, point[up] / unit.size),
              shading.lineColour(0.9));
    const double cut = std::abs(point[normal]) < 1e-6 * axes[normal].spacing ? 0 : point[normal] / unit.size;
    caption(areas[i], joined(axes[normal].name, " = ", numberText(cut, 4), ' ', unit.name));
  }
  shading.drawBar(canvas, areas[2]);
  const Section line = lineThrough(planes[0], point[1]);
  const Rectangle corner{right, upper, y + Shading::barMargin - 30, y};
  plotLine(canvas, corner, line, Shading({&line}, style, false), unit);
  caption(corner, "Along " + axes[0].name);
  drawTitle(canvas, style.title, {0, 0, canvas.width(), 0});
  canvas.save(path);
}

}  // namespace helmholtz
