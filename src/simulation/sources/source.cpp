#include "simulation/sources/source.hpp"

#include <algorithm>

#include "formats/input_error.hpp"
#include "simulation/common/ranks.hpp"
#include "simulation/sources/geometry.hpp"
#include "simulation/sources/point_stencil.hpp"
#include "simulation/sources/pressure_plane.hpp"
#include "simulation/sources/sheet.hpp"
#include "support/threads.hpp"

namespace helmholtz {

namespace {

// Such a piston is baffled already. Its mirror image must not double it.
bool liesInRigidFace(const SourceGrid& grid, const Source& source) {
  const SourceExtent extent = extentOf(source);
  for (int a = 0; a < grid.dimensions; ++a)
    for (int side = 0; side < 2; ++side) {
      const SourceAxis& axis = grid.axes[a];
      const double face = axis.coordinate(side * (axis.size - 1));
      const double distance = std::max(std::abs(extent.low[a] - face), std::abs(extent.high[a] - face));
      if (axis.faces[side] == PSEUDODIFF_BOUNDARY_RIGID && distance < 1e-3 * axis.spacing) return true;
    }
  return false;
}

// One of the parts of this rank's planes, which are cut so that each has an equal share of the extent.
Range stripeAround(const SourceGrid& grid, const SourceExtent& extent, Index part, Index parts) {
  const SourceAxis& axis = grid.axes[0];
  const auto start = [&](Index i) {
    if (i == 0 || i == parts) return i / parts * axis.count;
    const double at = extent.low[0] +
                      (extent.high[0] - extent.low[0]) * static_cast<double>(i) / static_cast<double>(parts);
    return std::clamp<Index>(std::llround((at - axis.origin) / axis.spacing) - axis.first, 0, axis.count);
  };
  return {start(part), start(part + 1)};
}

void spreadTransducer(const SourceGrid& grid, const Source& source, Complex perArea, Complex* s) {
  if (liesInRigidFace(grid, source)) perArea /= 2;
  const std::vector<Patch> patches = patchesOf(source, grid.dimensions, grid.finestSpacing());
  // Each thread has planes of its own, as a rank has. A patch far from them costs it little.
  const SourceAxis& axis = grid.axes[0];
  const Index parts = std::min<Index>(axis.count, pseudodiff::usableThreads());
  pseudodiff::forEachTask(parts, sizeOf(patches) * workOfStencil, [&](Index part) {
    const Range planes = stripeAround(grid, extentOf(source), part, parts);
    SourceGrid own = grid;
    own.axes[0].first = axis.first + planes.first;
    own.axes[0].count = planes.count();
    for (const Patch& patch : patches)
      PointStencil(own, patch.position)
          .spread(perArea * patch.area, s + planes.first * grid.axes[1].size * grid.axes[2].size);
  });
}

}  // namespace

const char* kindName(SourceKind kind) {
  return std::array{"point", "piston", "bowl", "rectangle", "plane"}[static_cast<int>(kind)];
}

bool orient(Source& source, const Position& side) {
  const Position normal = unitVector(source.normal), across = partAcross(side, normal);
  if (!(lengthOf(across) > 1e-6 * lengthOf(side))) return false;
  source.widthAxis = unitVector(across);
  source.heightAxis = crossProduct(normal, source.widthAxis);
  return true;
}

Source mapped(Source source, const PositionMap& place, const PositionMap& way) {
  for (Position* position : {&source.position, &source.focus}) *position = place(*position);
  for (Position* direction : {&source.normal, &source.widthAxis, &source.heightAxis})
    *direction = way(*direction);
  // Under a shear the sides are set square again.
  const Position up = source.heightAxis;
  if (source.hasSides() && orient(source, source.widthAxis) && dotProduct(up, source.heightAxis) < 0)
    source.heightAxis = moved({}, -1, source.heightAxis);
  return source;
}

void checkSource(const Source& source, int dimensions, const std::string& name) {
  if (source.kind == SourceKind::point) return;
  if (source.kind != SourceKind::bowl && !(lengthOf(source.normal) > 0))
    refuse(name, ": the ", kindName(source.kind), "'s normal is zero. Give the direction that it faces.");
  if (dimensions == 1 && source.kind == SourceKind::bowl)
    refuse(name, ": a bowl needs a model of two or three dimensions. Use a piston.");
  if (dimensions == 1) return;
  if (source.hasSides() && !(source.width > 0 && (source.height > 0 || dimensions == 2)))
    refuse(name, ": the rectangle is ", source.width, " m wide and ", source.height,
           " m high. Give a width and a height above 0.");
  if (source.hasSides()) return;
  if (!(source.aperture > 0))
    refuse(name, ": the aperture is ", source.aperture, " m. Give the transducer's diameter, above 0.");
  if (!(source.hole >= 0 && source.hole < source.aperture))
    refuse(name, ": the hole is ", source.hole, " m across. Give a diameter from 0 to under the aperture, ",
           source.aperture, " m.");
  const double radius = lengthOf(displacement(source.position, source.focus));
  if (source.kind == SourceKind::bowl && source.aperture > 2 * radius * (1 + 1e-9))
    refuse(name, ": an aperture of ", source.aperture, " m does not fit on a sphere of radius ", radius,
           " m. Move the focus away from the apex, or make the aperture smaller.");
}

void addSources(const SourceGrid& grid, const std::vector<Source>& sources, double omega, double density,
                Complex* s) {
  for (const Source& source : sources) {
    const Complex amplitude = source.amplitude * std::polar(1.0, omega * source.delay);
    if (source.kind == SourceKind::point)
      PointStencil(grid, source.position).spread(amplitude, s);
    else if (source.kind == SourceKind::plane)
      addPressurePlane(grid, source, amplitude, s);
    else
      spreadTransducer(grid, source, Complex(0, -2 * omega * density) * amplitude, s);
  }
}

}  // namespace helmholtz
