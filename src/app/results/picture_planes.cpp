#include "app/results/picture_planes.hpp"

#include "simulation/model/sheared_grid.hpp"

namespace helmholtz {

namespace {

// More samples than this along an axis of a plane are finer than a picture's pixels.
constexpr Index mostSamplesShown = 2400;

PictureAxis pictureAxisOf(const ModelGrid& grid, int coordinate, bool thinned) {
  const auto [low, high] = ShearedGrid{grid}.boundsForUser();
  double spacing = HUGE_VAL;
  for (int axis = 0; axis < grid.dimensions; ++axis)
    if (!grid.frame.isAligned() || grid.frame.coordinateOf(axis) == coordinate)
      spacing = std::min(spacing, grid.spacing[axis]);
  const Index steps = std::llround((high[coordinate] - low[coordinate]) / spacing);
  const Index stride = thinned ? steps / mostSamplesShown + 1 : 1;
  return {std::string(1, "xyz"[coordinate]), steps / stride + 1, low[coordinate],
          spacing * static_cast<double>(stride)};
}

// The amplitude is interpolated apart, since that of the interpolated pressure sags between samples.
struct Blend {
  float real = 0, imaginary = 0, amplitude = 0, impedance = 0;
};

// This rank's part of the linear interpolation at a position of the model.
Blend blendAt(const ModelField& field, const Position& position) {
  const ModelGrid& grid = field.grid;
  Indices below{};
  Position share{};
  for (int a = 0; a < grid.dimensions; ++a) {
    const double last = static_cast<double>(grid.size[a] - 1),
                 place = (position[a] - grid.origin[a]) / grid.spacing[a];
    if (place < -0.5 || place > last + 0.5) return {NAN, NAN, NAN, NAN};
    below[a] = static_cast<Index>(std::clamp(place + 1e-6, 0.0, last));
    share[a] = std::clamp(place, 0.0, last) - static_cast<double>(below[a]);
  }
  Blend sum;
  Indices at{};
  const auto weightOf = [&](int a) { return at[a] == below[a] ? 1 - share[a] : share[a]; };
  const auto end = [&](int a) { return below[a] + (share[a] > 1e-6 ? 2 : 1); };
  for (at[0] = below[0]; at[0] < end(0); ++at[0])
    for (at[1] = below[1]; at[1] < end(1) && field.planes.holds(at[0]); ++at[1])
      for (at[2] = below[2]; at[2] < end(2); ++at[2]) {
        const Index cell = ((at[0] - field.planes.first) * grid.size[1] + at[1]) * grid.size[2] + at[2];
        const double weight = weightOf(0) * weightOf(1) * weightOf(2);
        sum.real += weight * field.pressure[cell].real();
        sum.imaginary += weight * field.pressure[cell].imag();
        sum.amplitude += weight * std::abs(field.pressure[cell]);
        sum.impedance += weight * field.impedance[cell];
      }
  return sum;
}

}  // namespace

Position cutNear(const ModelGrid& grid, const Position& point) {
  if (!grid.frame.isAligned()) return point;
  return grid.frame.toUser(grid.positionOf(grid.indicesOf(grid.offsetNearest(grid.frame.toModel(point)))));
}

Section sectionThrough(const ModelField& field, const std::vector<int>& coordinates, const Position& cut) {
  Section section;
  for (const int coordinate : coordinates)
    section.axes.push_back(pictureAxisOf(field.grid, coordinate, coordinates.size() > 1));
  const Index columns = coordinates.size() > 1 ? section.axes[1].size : 1;
  std::vector<Blend> blends(section.axes[0].size * columns);
  for (Index i = 0; i < sizeOf(blends); ++i) {
    Position point = cut;
    for (Index a = 0; a < sizeOf(coordinates); ++a)
      point[coordinates[a]] =
          section.axes[a].origin +
          static_cast<double>(a == 0 ? i / columns : i % columns) * section.axes[a].spacing;
    blends[i] = blendAt(field, field.grid.frame.toModel(point));
  }
  const bool gathers = rankIn(field.comm) == 0;
  checkMpi(MPI_Reduce(gathers ? MPI_IN_PLACE : blends.data(), blends.data(),
                      static_cast<int>(4 * blends.size()), MPI_FLOAT, MPI_SUM, 0, field.comm));
  if (!gathers) return section;
  for (const Blend& blend : blends) {
    section.field.push_back(double{blend.amplitude} *
                            std::polar(1.0, std::arg(Complex(blend.real, blend.imaginary))));
    section.medium.push_back(blend.impedance);
  }
  return section;
}

}  // namespace helmholtz
