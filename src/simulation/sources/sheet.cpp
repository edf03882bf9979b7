#include "simulation/sources/sheet.hpp"

#include <algorithm>

#include "simulation/sources/geometry.hpp"

namespace helmholtz {

using pseudodiff::pi;

namespace {

// The line from a transducer's centre to its rim, by arc length.
class Meridian {
 public:
  explicit Meridian(const Source& source)
      : curvature_(source.kind == SourceKind::bowl ? 1 / lengthOf(displacement(source.position, source.focus))
                                                   : 0) {}

  double arcTo(double radius) const {
    return curvature_ == 0 ? radius : std::asin(std::min(radius * curvature_, 1.0)) / curvature_;
  }
  double angle(double arc) const { return arc * curvature_; }
  double radius(double arc) const { return curvature_ == 0 ? arc : std::sin(angle(arc)) / curvature_; }
  double height(double arc) const { return radius(arc) * std::tan(angle(arc) / 2); }

 private:
  double curvature_;
};

// Two unit vectors across `normal`. The first lies in the plane of a 2D grid.
std::array<Position, 2> tangentsOf(const Position& normal) {
  const auto [x, y, z] = normal;
  const Position u = unitVector(std::abs(z) < 0.9 ? Position{-y, x, 0} : Position{z, 0, -x});
  return {u, crossProduct(normal, u)};
}

// Calls visit(point, weight) for Gauss's three-point rule on panels no longer than `step`.
template <class Visit>
void forEachGaussPoint(double from, double to, double step, Visit&& visit) {
  const auto panels = static_cast<Index>(std::ceil((to - from) / step));
  const double width = (to - from) / static_cast<double>(panels);
  for (Index panel = 0; panel < panels; ++panel)
    for (const int node : {-1, 0, 1})
      visit(from + width * (static_cast<double>(panel) + 0.5 + node * std::sqrt(0.15)),
            width * (node == 0 ? 8 : 5) / 18);
}

Position pointOnSides(const Source& source, double across, double up) {
  return moved(moved(source.position, across, source.widthAxis), up, source.heightAxis);
}

std::vector<Patch> patchesOfRectangle(const Source& source, int dimensions, double step) {
  std::vector<Patch> patches;
  forEachGaussPoint(-source.width / 2, source.width / 2, step, [&](double across, double width) {
    const auto add = [&](double up, double height) {
      patches.push_back({pointOnSides(source, across, up), width * height});
    };
    if (dimensions == 2)
      add(0, 1);
    else
      forEachGaussPoint(-source.height / 2, source.height / 2, step, add);
  });
  return patches;
}

}  // namespace

Position facing(const Source& transducer) {
  return unitVector(transducer.kind == SourceKind::bowl ? displacement(transducer.position, transducer.focus)
                                                        : transducer.normal);
}

std::vector<Patch> patchesOf(const Source& transducer, int dimensions, double step) {
  if (dimensions == 1) return {{transducer.position, 1}};
  if (transducer.hasSides()) return patchesOfRectangle(transducer, dimensions, step);
  const Meridian meridian(transducer);
  const Position normal = facing(transducer);
  const std::array<Position, 2> tangents = tangentsOf(normal);
  std::vector<Patch> patches;
  const auto addRing = [&](double arc, double width) {
    const double radius = meridian.radius(arc), circumference = 2 * pi * radius;
    const Position centre = moved(transducer.position, meridian.height(arc), normal);
    // A multiple of four keeps the grid's symmetries. In 2D a ring is two points.
    const int count = dimensions == 2 ? 2 : 4 * static_cast<int>(std::ceil(circumference / step / 2) + 1);
    for (int i = 0; i < count; ++i) {
      const Complex across = std::polar(radius, 2 * pi * i / count);
      patches.push_back(dimensions == 2 ? Patch{moved(centre, across.real(), tangents[0]), width}
                                        : Patch{moved(moved(centre, across.real(), tangents[0]),
                                                      across.imag(), tangents[1]),
                                                width * circumference / count});
    }
  };
  forEachGaussPoint(meridian.arcTo(transducer.hole / 2), meridian.arcTo(transducer.aperture / 2), step,
                    addRing);
  return patches;
}

std::vector<std::vector<Position>> linesOf(const Source& source, int dimensions) {
  constexpr int segments = 48;
  if (source.kind == SourceKind::point || dimensions == 1) return {{source.position}};
  std::vector<std::vector<Position>> lines;
  const auto addLine = [&](const std::function<Position(double)>& pointAt) {
    std::vector<Position>& line = lines.emplace_back(segments + 1);
    for (int i = 0; i <= segments; ++i) line[i] = pointAt(1.0 * i / segments);
  };
  if (source.hasSides()) {
    const double u = source.width / 2, v = source.height / 2;
    return {{pointOnSides(source, u, v), pointOnSides(source, -u, v), pointOnSides(source, -u, -v),
             pointOnSides(source, u, -v), pointOnSides(source, u, v)}};
  }
  const Meridian meridian(source);
  const Position normal = facing(source);
  const std::array<Position, 2> tangents = tangentsOf(normal);
  const double inner = meridian.arcTo(source.hole / 2), outer = meridian.arcTo(source.aperture / 2);
  const auto pointAt = [&](double arc, double turn) {
    const Complex across = meridian.radius(arc) * std::polar(1.0, 2 * pi * turn);
    return moved(moved(moved(source.position, meridian.height(arc), normal), across.real(), tangents[0]),
                 across.imag(), tangents[1]);
  };
  const bool rimsSuffice = dimensions == 3 && source.kind == SourceKind::piston;
  for (int quarter = 0; quarter < 4 && !rimsSuffice; quarter += dimensions == 2 ? 2 : 1)
    addLine([&](double share) { return pointAt(inner + share * (outer - inner), quarter / 4.0); });
  for (const double arc : {inner, outer})
    if (dimensions == 3 && arc > 0) addLine([&](double turn) { return pointAt(arc, turn); });
  return lines;
}

SourceExtent extentOf(const Source& source) {
  SourceExtent extent{source.position, source.position};
  if (source.kind == SourceKind::point) return extent;
  if (source.hasSides()) {
    for (int a = 0; a < 3; ++a) {
      const double reach =
          (std::abs(source.widthAxis[a]) * source.width + std::abs(source.heightAxis[a]) * source.height) / 2;
      extent.low[a] -= reach, extent.high[a] += reach;
    }
    return extent;
  }
  const Meridian meridian(source);
  const Position normal = facing(source);
  const double inner = meridian.arcTo(source.hole / 2), outer = meridian.arcTo(source.aperture / 2);
  for (int a = 0; a < 3; ++a) {
    const double sine = std::sqrt(std::max(1 - normal[a] * normal[a], 0.0));
    // A bowl reaches furthest at a rim, or where its surface is square to the axis.
    const double square = source.kind == SourceKind::bowl
                              ? std::clamp(std::asin(sine) / meridian.angle(1), inner, outer)
                              : outer;
    extent.low[a] = HUGE_VAL, extent.high[a] = -HUGE_VAL;
    for (const double arc : {inner, square, outer}) {
      const double centre = source.position[a] + meridian.height(arc) * normal[a];
      extent.low[a] = std::min(extent.low[a], centre - meridian.radius(arc) * sine);
      extent.high[a] = std::max(extent.high[a], centre + meridian.radius(arc) * sine);
    }
  }
  return extent;
}

}  // namespace helmholtz
