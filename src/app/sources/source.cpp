#include "app/sources/source.hpp"

#include <algorithm>

#include "app/formats/input_error.hpp"
#include "app/sources/geometry.hpp"
#include "app/sources/point_stencil.hpp"
#include "app/sources/sheet.hpp"

namespace helmholtz {

namespace {

// This rank's share of the density at a point. Linear, since a sinc would ring beside an interface.
double densityShare(const SourceGrid& grid, const double* density, const Position& position) {
  double share = 0;
  for (int corner = 0; corner < 8; ++corner) {
    double weight = 1;
    Index offset = 0;
    for (int a = 0; a < 3; ++a) {
      SourceAxis axis = grid.axes[a];
      for (PseudodiffBoundary& face : axis.faces)
        if (face != PSEUDODIFF_BOUNDARY_PERIODIC) face = PSEUDODIFF_BOUNDARY_RIGID;
      const double at = (position[a] - axis.origin) / axis.spacing, node = std::floor(at) + (corner >> a & 1);
      const BoxImage image = imageInBox(axis, std::llround(node));
      weight *= image.sign * (1 - std::abs(at - node));
      offset = offset * axis.count + image.local;
    }
    if (weight != 0) share += weight * density[offset];
  }
  return share;
}

std::vector<double> densitiesAt(const SourceGrid& grid, const std::vector<Source>& sources,
                                const SourceDensity& density) {
  // A rank with an empty box has no values either way.
  const bool varies = pseudodiff::onAnyRank(grid.comm, density.values != nullptr);
  std::vector<double> densities(sources.size(), density.uniform);
  if (!varies) return densities;
  for (Index i = 0; i < sizeOf(sources); ++i)
    densities[i] = densityShare(grid, density.values, sources[i].position);
  pseudodiff::reduceInPlace(grid.comm, MPI_SUM, densities);
  return densities;
}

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

// Adds s / rho of a sheet whose normal velocity is `velocity`.
void spreadTransducer(const SourceGrid& grid, const Source& source, double omega, Complex velocity,
                      Complex* field) {
  double step = HUGE_VAL;
  for (int a = 0; a < grid.dimensions; ++a) step = std::min(step, grid.axes[a].spacing);
  const Complex perArea = Complex(0, liesInRigidFace(grid, source) ? -omega : -2 * omega) * velocity;
  for (const Patch& patch : patchesOf(source, grid.dimensions, step))
    PointStencil(grid, patch.position).spread(perArea * patch.area, field);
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

// It is s / rho that the symmetric form of the equation takes. Spreading that, and not s, keeps sources
// reciprocal to receivers where the density varies under a stencil.
void addSources(const SourceGrid& grid, const std::vector<Source>& sources, double omega,
                const SourceDensity& density, Complex* s) {
  const std::vector<double> densities = densitiesAt(grid, sources, density);
  const auto densityOf = [&](Index i) {
    return density.values != nullptr ? density.values[i] : density.uniform;
  };
  for (Index i = 0; i < grid.localSize(); ++i) s[i] /= densityOf(i);
  for (Index i = 0; i < sizeOf(sources); ++i) {
    const Source& source = sources[i];
    const Complex amplitude = source.amplitude * std::polar(1.0, omega * source.delay);
    if (source.kind == SourceKind::point)
      PointStencil(grid, source.position).spread(amplitude / densities[i], s);
    else
      spreadTransducer(grid, source, omega, amplitude, s);
  }
  for (Index i = 0; i < grid.localSize(); ++i) s[i] *= densityOf(i);
}

}  // namespace helmholtz
