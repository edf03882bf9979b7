// The exact Green's function carries s to the field, so no solver's error enters.
#include "formats/input_error.hpp"
#include "grids.hpp"
#include "simulation/sources/sheet.hpp"

using namespace helmholtz;
using pseudodiff::pi;

namespace {

constexpr double velocity = 0.04, surfacePressure = waterDensity * waterSpeed * velocity;

Complex travelled(double distance) { return std::polar(1.0, testWavenumber * distance); }

Complex greenFunction(int dimensions, double distance) {
  const double phase = testWavenumber * distance;
  if (dimensions == 1) return Complex(0, 0.5) * travelled(distance) / testWavenumber;
  if (dimensions == 2) return Complex(-std::cyl_neumann(0, phase), std::cyl_bessel_j(0, phase)) / 4.0;
  return travelled(distance) / (4 * pi * distance);
}

Complex radiated(const SourceGrid& grid, const std::vector<Complex>& s, const Position& to) {
  return integrated(grid, s, [&](const Position& from) {
    return greenFunction(grid.dimensions, lengthOf(displacement(from, to)));
  });
}

SourceGrid gridAround(const Source& source, int dimensions, double spacing) {
  const SourceExtent extent = extentOf(source);
  ArrayShape shape;
  for (int a = 0; a < dimensions; ++a)
    shape.push_back(std::lround((extent.high[a] - extent.low[a]) / spacing) + 12);
  Position origin{};
  for (int a = 0; a < dimensions; ++a) origin[a] = extent.low[a] - 5.3 * spacing;
  return splitGrid(shape, spacing, origin);
}

Source bowl(const Position& axis, double radius, double aperture, double hole = 0) {
  return {SourceKind::bowl, {}, {}, moved({}, radius, axis), aperture, hole, velocity};
}

// O'Neil, JASA 21 (1949): the pressure on the axis, at a distance z from the apex.
Complex oNeil(double radius, double aperture, double z) {
  const double depth = radius - std::sqrt(radius * radius - aperture * aperture / 4);
  return surfacePressure * (travelled(z) - travelled(std::hypot(z - depth, aperture / 2))) / (1 - z / radius);
}

}  // namespace

TEST_CASE("A bowl has O'Neil's pressure on any grid, however it is turned") {
  const double spacing = GENERATE(0.75e-3, 0.5e-3, 0.37e-3);
  const Position axis = unitVector(GENERATE(Position{1, 0, 0}, Position{0, 0, -1}, Position{1, -2, 3}));
  const Source source = bowl(axis, 0.02, 0.024);
  const SourceGrid grid = gridAround(source, 3, spacing);
  const std::vector<Complex> s = sourceTerm(grid, {source});
  for (const double z : {0.016, 0.021, 0.03})
    CHECK(relativeError(radiated(grid, s, moved({}, z, axis)), oNeil(0.02, 0.024, z)) < 2e-3);
}

TEST_CASE("The rings of an annular array add up, each with its own phase and delay") {
  const Position axis{0, 1, 0};
  Source ring = bowl(axis, 0.02, 0.024, 0.015);
  ring.amplitude *= Complex(0, 2);
  ring.delay = 0.3e-6;
  const SourceGrid grid = gridAround(bowl(axis, 0.02, 0.024), 3, 0.5e-3);
  const Complex inner = oNeil(0.02, 0.015, 0.017), outer = oNeil(0.02, 0.024, 0.017) - inner;
  CHECK(relativeError(radiated(grid, sourceTerm(grid, {bowl(axis, 0.02, 0.015), ring}), {0, 0.017, 0}),
                      inner + Complex(0, 2) * std::polar(1.0, testOmega * 0.3e-6) * outer) < 2e-3);
}

TEST_CASE("A piston has Rayleigh's pressure on its axis and far from it") {
  const Source piston{SourceKind::piston, {}, {2, 0, 0}, {}, 0.02, 0, velocity};
  const SourceGrid grid = gridAround(piston, 3, 0.5e-3);
  const std::vector<Complex> s = sourceTerm(grid, {piston});
  CHECK(relativeError(radiated(grid, s, {0.03, 0, 0}),
                      surfacePressure * (travelled(0.03) - travelled(std::hypot(0.03, 0.01)))) < 2e-3);
  const double far = 1e3, angle = 0.25, across = testWavenumber * 0.01 * std::sin(angle);
  const Complex exact = Complex(0, -testWavenumber * 1e-4) * surfacePressure * travelled(far) / far *
                        std::cyl_bessel_j(1, across) / across;
  const double sideways = far * std::sin(angle);
  CHECK(relativeError(radiated(grid, s, {far * std::cos(angle), 0.6 * sideways, 0.8 * sideways}), exact) <
        2e-3);
}

TEST_CASE("All of an arc is equally far from its focus") {
  const Source arc = bowl({0.6, 0.8, 0}, 0.02, 0.02);
  const SourceGrid grid = gridAround(arc, 2, 0.5e-3);
  const Complex strength = Complex(0, -2 * testWavenumber) * surfacePressure * (0.02 * pi / 3);
  CHECK(relativeError(radiated(grid, sourceTerm(grid, {arc}), arc.focus), strength * greenFunction(2, 0.02)) <
        2e-3);
}

TEST_CASE("A piston sends out rho c v, in the open and from a rigid face") {
  const bool inFace = GENERATE(false, true);
  const Source piston{SourceKind::piston, {inFace ? 0 : 0.0042}, {1}, {}, 0, 0, velocity};
  const SourceGrid grid =
      splitGrid({20}, 0.5e-3, {}, inFace ? PSEUDODIFF_BOUNDARY_RIGID : PSEUDODIFF_BOUNDARY_PML);
  const Complex pressure = integrated(grid, sourceTerm(grid, {piston}), [&](const Position& from) {
    return greenFunction(1, 0.05 - from[0]) + (inFace ? greenFunction(1, 0.05 + from[0]) : 0.0);
  });
  CHECK(relativeError(pressure, surfacePressure * travelled(0.05 - piston.position[0])) < 2e-3);
}

TEST_CASE("The extent is the smallest box around the surface") {
  const Position axis = unitVector(GENERATE(Position{1, 0, 0}, Position{5, 1, -1}, Position{-1, 2, 2}));
  const Source source = GENERATE_COPY(bowl(axis, 1, 2), bowl(axis, 1, 1.2, 0.9), bowl(axis, 1, 1),
                                      Source{SourceKind::piston, {1, 2, 3}, axis, {}, 1});
  const SourceExtent extent = extentOf(source);
  const std::vector<Patch> patches = patchesOf(source, 3, 0.02);
  for (int a = 0; a < 3; ++a) {
    const auto [low, high] =
        std::minmax_element(patches.begin(), patches.end(),
                            [&](const Patch& p, const Patch& q) { return p.position[a] < q.position[a]; });
    CHECK(extent.low[a] == Approx(low->position[a]).margin(0.003));
    CHECK(extent.high[a] == Approx(high->position[a]).margin(0.003));
  }
}

TEST_CASE("Impossible shapes are refused") {
  const Position axis{1, 0, 0};
  CHECK_NOTHROW(checkSource(bowl(axis, 1, 2), 3, "bowl"));
  CHECK_THROWS_WITH(checkSource(bowl(axis, 1, 2.1), 3, "bowl"), Catch::Contains("does not fit"));
  CHECK_THROWS_WITH(checkSource(bowl(axis, 1, 1, 1), 3, "bowl"), Catch::Contains("hole"));
  CHECK_THROWS_WITH(checkSource(bowl(axis, 1, 0), 2, "bowl"), Catch::Contains("aperture"));
  CHECK_THROWS_WITH(checkSource(bowl(axis, 1, 1), 1, "bowl"), Catch::Contains("dimensions"));
  CHECK_THROWS_AS(checkSource({SourceKind::piston, {}, {}, {}, 1}, 3, "piston"), InputError);
}
