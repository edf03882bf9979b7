#include <random>

#include "grids.hpp"
#include "simulation/sources/point_stencil.hpp"
#include "simulation/sources/source_field.hpp"

using namespace helmholtz;
using pseudodiff::pi;

namespace {

// Standing waves of about 4 points per wavelength that meet each kind of face of a grid of 12 unit steps.
double standingWave(PseudodiffBoundary faces, double x) {
  if (faces == PSEUDODIFF_BOUNDARY_PERIODIC) return std::cos(2 * pi * 3 * x / 13 + 1);
  return faces == PSEUDODIFF_BOUNDARY_FREE ? std::sin(5 * pi * x / 12) : std::cos(5 * pi * x / 12);
}

SourceField tabulatedField(const ArrayShape& shape, double spacing,
                           const std::function<Complex(Position)>& value) {
  return {{shape[0], shape[1], 1}, {}, {spacing, spacing, 1}, [=](const auto& first, const auto& count) {
            SourceGrid box = splitGrid(shape, spacing);
            for (int a = 0; a < 3; ++a) box.axes[a].first = first[a], box.axes[a].count = count[a];
            return tabulated(box, value);
          }};
}

}  // namespace

TEST_CASE("Receivers and sources are right anywhere, also beside a face") {
  const auto faces =
      GENERATE(PSEUDODIFF_BOUNDARY_PERIODIC, PSEUDODIFF_BOUNDARY_FREE, PSEUDODIFF_BOUNDARY_RIGID);
  const int dimensions = GENERATE(1, 2, 3);
  const SourceGrid grid = splitGrid(ArrayShape(dimensions, 13), 1, {}, faces);
  const auto wave = [&](const Position& at) {
    double value = 1;
    for (int a = 0; a < dimensions; ++a) value *= standingWave(faces, at[a]);
    return value;
  };
  const std::vector<Complex> field = tabulated(grid, wave);
  std::mt19937 random(1);
  for (int trial = 0; trial < 30; ++trial) {
    Source point;
    for (int a = 0; a < dimensions && trial > 0; ++a)
      point.position[a] = std::uniform_real_distribution(0.0, 12.0)(random);
    const Complex received = sampleField(grid, {point.position}, field.data())[0];
    CHECK(std::abs(received - wave(point.position)) < 1.5e-3 * dimensions);
    CHECK(std::abs(integrated(grid, sourceTerm(grid, {point}), wave) - received) < 1e-12);
  }
}

TEST_CASE("A source field is copied between equal grids") {
  const auto faces =
      GENERATE(PSEUDODIFF_BOUNDARY_PERIODIC, PSEUDODIFF_BOUNDARY_PML, PSEUDODIFF_BOUNDARY_RIGID);
  const SourceGrid grid = splitGrid({7, 5}, 0.3, {}, faces);
  const auto value = [](const Position& at) { return Complex(1 + at[0], std::sin(9 * at[1])); };
  std::vector<Complex> s(grid.localSize());
  addSourceField(grid, tabulatedField({7, 5}, 0.3, value), s.data());
  const std::vector<Complex> expected = tabulated(grid, value);
  for (Index i = 0; i < sizeOf(s); ++i) CHECK(relativeError(s[i], expected[i]) < 1e-12);
}

TEST_CASE("A source field radiates the same from finer and coarser samples") {
  const Index samples = GENERATE(21, 31, 90);
  const SourceGrid grid = splitGrid({47, 47}, 1, {-8, -8});
  const auto blob = [](const Position& at) {
    return Complex(std::exp(-std::pow(std::hypot(at[0] - 14, at[1] - 16.2) / 3, 2)));
  };
  std::vector<Complex> s(grid.localSize());
  addSourceField(grid, tabulatedField({samples, samples}, 30.0 / (samples - 1), blob), s.data());
  const Complex transform =
      integrated(grid, s, [](const Position& at) { return std::polar(1.0, 0.8 * at[0] + 0.6 * at[1]); });
  CHECK(relativeError(transform, std::polar(9 * pi * std::exp(-9.0 / 4), 0.8 * 14 + 0.6 * 16.2)) < 3e-3);
}
