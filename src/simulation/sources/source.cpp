#include "simulation/sources/source.hpp"

#include <algorithm>

#include "formats/input_error.hpp"
#include "simulation/sources/geometry.hpp"
#include "simulation/sources/point_stencil.hpp"
#include "simulation/sources/sheet.hpp"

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

void spreadTransducer(const SourceGrid& grid, const Source& source, Complex perArea, Complex* s) {
  double step = HUGE_VAL;
  for (int a = 0; a < grid.dimensions; ++a) step = std::min(step, grid.axes[a].spacing);
  if (liesInRigidFace(grid, source)) perArea /= 2;
  for (const Patch& patch : patchesOf(source, grid.dimensions, step))
    PointStencil(grid, patch.position).spread(perArea * patch.area, s);
}

}  // namespace

void checkSource(const Source& source, int dimensions, const std::string& name) {
  if (source.kind == SourceKind::point) return;
  if (source.kind == SourceKind::piston && !(lengthOf(source.normal) > 0))
    refuse(name, ": the piston's normal is zero. Give the direction that it faces.");
  if (dimensions == 1 && source.kind == SourceKind::bowl)
    refuse(name, ": a bowl needs a model of two or three dimensions. Use a piston.");
  if (dimensions == 1) return;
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
    else
      spreadTransducer(grid, source, Complex(0, -2 * omega * density) * amplitude, s);
  }
}

}  // namespace helmholtz
