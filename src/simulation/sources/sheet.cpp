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
  return {u, {y * u[2] - z * u[1], z * u[0] - x * u[2], x * u[1] - y * u[0]}};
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

}  // namespace

Position facing(const Source& transducer) {
  return unitVector(transducer.kind == SourceKind::bowl ? displacement(transducer.position, transducer.focus)
                                                        : transducer.normal);
}

std::vector<Patch> patchesOf(const Source& transducer, int dimensions, double step) {
  if (dimensions == 1) return {{transducer.position, 1}};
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

SourceExtent extentOf(const Source& source) {
  SourceExtent extent{source.position, source.position};
  if (source.kind == SourceKind::point) return extent;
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
