#include "pictures/marks.hpp"

#include <algorithm>
#include <cmath>

namespace helmholtz {
namespace {

// No scale of a field holds either colour, and a dark edge sets both off against light ones.
constexpr Colour sourceColour{0.2, 0.95, 0.35}, receiverColour{0.1, 0.9, 1}, markEdgeColour{0, 0, 0, 0.7};

// A crowd of marks is drawn smaller, so that the field still shows.
double markRadius(std::size_t count) { return std::clamp(20 / std::sqrt(count + 1.0), 1.5, 6.0); }

void addStar(std::vector<Polyline>& lines, Spot centre, double radius) {
  for (int ray = 0; ray < 3; ++ray) {
    const Complex arm = std::polar(radius, pseudodiff::pi * (ray + 0.5) / 3);
    lines.push_back(
        {{centre.x - arm.real(), centre.y - arm.imag()}, {centre.x + arm.real(), centre.y + arm.imag()}});
  }
}

Polyline triangleAt(Spot centre, double radius) {
  Polyline corners;
  for (int corner = 0; corner <= 3; ++corner) {
    const Complex arm = std::polar(radius, pseudodiff::pi * (0.5 + 2.0 * corner / 3));
    corners.push_back({centre.x + arm.real(), centre.y + arm.imag()});
  }
  return corners;
}

void strokeWithEdge(Canvas& canvas, const std::vector<Polyline>& lines, const Colour& colour, double radius,
                    const Rectangle& area) {
  const double width = 0.3 + radius / 4;
  // A mark on the model's edge is drawn whole.
  const Rectangle clip{area.left - radius, area.top - radius, area.width + 2 * radius,
                       area.height + 2 * radius};
  canvas.stroke(lines, {markEdgeColour, 1.8 * width}, clip);
  canvas.stroke(lines, {colour, width}, clip);
}

}  // namespace

void drawMarks(Canvas& canvas, const Rectangle& area, const Marks& marks,
               const std::function<Spot(const Marks::Point&)>& project) {
  const double receiverRadius = markRadius(marks.receivers.size()),
               sourceRadius = markRadius(marks.sources.size());
  std::vector<Polyline> receivers, sources;
  receivers.reserve(marks.receivers.size());
  for (const Marks::Point& point : marks.receivers)
    receivers.push_back(triangleAt(project(point), receiverRadius));
  for (const std::vector<Marks::Point>& line : marks.sources) {
    if (line.size() == 1) {
      addStar(sources, project(line[0]), sourceRadius);
      continue;
    }
    Polyline& spots = sources.emplace_back(line.size());
    std::transform(line.begin(), line.end(), spots.begin(), project);
  }
  strokeWithEdge(canvas, receivers, receiverColour, receiverRadius, area);
  strokeWithEdge(canvas, sources, sourceColour, sourceRadius, area);
}

}  // namespace helmholtz
