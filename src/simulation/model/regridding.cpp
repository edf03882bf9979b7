#include "simulation/model/regridding.hpp"

namespace helmholtz {

namespace {

// Cells are cut into so many parts along a slide, which puts their faces within an eighth of a cell. The
// error differs from row to row, and mostly cancels within a wavelength.
constexpr Index partsAlongSlide = 4;

ModelGrid refinedAlongSlides(ModelGrid cells, const ShearedGrid& sheared) {
  // Along two axes, each gets half as many.
  const Index parts = partsAlongSlide / (sheared.slidesAlong(1) && sheared.slidesAlong(2) ? 2 : 1);
  for (int axis = 1; axis < 3; ++axis) {
    if (!sheared.slidesAlong(axis)) continue;
    cells.origin[axis] -= cells.spacing[axis] * (parts - 1) / (2.0 * parts);
    cells.spacing[axis] /= parts;
    cells.size[axis] *= parts;
  }
  return cells;
}

// Each point of `grid` takes the sample whose cell it lies in. Both grids have the same planes.
MaterialMap unsheared(const OwnSamples& scan, const ModelGrid& grid, const Faces& wet,
                      const Material& water) {
  return MaterialMap::fromReader(grid, [=](const std::vector<Index>& planes, const auto& visit) {
    const ShearedGrid& sheared = scan.places;
    const auto isWet = [&](double index, int axis) {
      return (wet[0][axis] && index < -0.5) || (wet[1][axis] && index > sheared.grid.size[axis] - 0.5);
    };
    const auto nearest = [&](double index, int axis) {
      return std::clamp<Index>(static_cast<Index>(std::floor(index + 0.5)), 0, sheared.grid.size[axis] - 1);
    };
    const double columnsPerStep = grid.spacing[2] / sheared.grid.spacing[2];
    MaterialPlane plane(grid.planeSize());
    scan.medium.forEachPlane(planes, [&](Index index, const MaterialPlane& own) {
      for (Index j = 0; j < grid.size[1]; ++j) {
        const Position start = sheared.indicesAt(grid.positionOf({index, j, 0}));
        const Material* row = &own[nearest(start[1], 1) * sheared.grid.size[2]];
        for (Index k = 0; k < grid.size[2]; ++k) {
          const double column = start[2] + k * columnsPerStep;
          plane[j * grid.size[2] + k] =
              isWet(start[1], 1) || isWet(column, 2) ? water : row[nearest(column, 2)];
        }
      }
      visit(index, plane);
    });
  });
}

// `before` and `after` are lengths, and whole numbers of cells.
MaterialMap padded(const MaterialMap& inner, const Position& before, const Position& after,
                   const Material& filling) {
  const ModelGrid& own = inner.grid();
  ModelGrid grid = own;
  Indices start{};
  for (int axis = 0; axis < own.dimensions; ++axis) {
    start[axis] = std::llround(before[axis] / own.spacing[axis]);
    grid.origin[axis] = own.coordinate(axis, -start[axis]);
    grid.size[axis] += start[axis] + std::llround(after[axis] / own.spacing[axis]);
  }
  return MaterialMap::fromReader(grid, [=](const std::vector<Index>& planes, const auto& visit) {
    const Indices& size = inner.grid().size;
    const auto first = std::lower_bound(planes.begin(), planes.end(), start[0]),
               end = std::lower_bound(first, planes.end(), start[0] + size[0]);
    MaterialPlane plane(grid.planeSize(), filling);
    for (auto index = planes.begin(); index != first; ++index) visit(*index, plane);
    std::vector<Index> within(first, end);
    for (Index& index : within) index -= start[0];
    inner.forEachPlane(within, [&](Index index, const MaterialPlane& materials) {
      for (Index j = 0; j < size[1]; ++j)
        std::copy_n(&materials[j * size[2]], size[2], &plane[(start[1] + j) * grid.size[2] + start[2]]);
      visit(index + start[0], plane);
    });
    std::fill(plane.begin(), plane.end(), filling);
    for (auto index = end; index != planes.end(); ++index) visit(*index, plane);
  });
}

}  // namespace

void setUpright(Model& model, const Faces& wet) {
  if (!model.own) return;
  const OwnSamples& scan = *model.own;
  const ModelGrid upright = scan.places.upright();
  model.medium = unsheared(scan, upright, wet, model.water);
  model.cells = unsheared(scan, refinedAlongSlides(upright, scan.places), wet, model.water);
}

void padWithWater(Model& model, const Indices& before, const Indices& after) {
  if (!model.own) model.own = {{model.grid()}, model.medium};
  Position low{}, high{};
  for (int axis = 0; axis < 3; ++axis) {
    low[axis] = before[axis] * model.grid().spacing[axis];
    high[axis] = after[axis] * model.grid().spacing[axis];
  }
  // A uniform model has a single cell, which would reach over the water.
  if (model.files.empty()) model.cells = model.medium;
  model.cells = padded(model.cells, low, high, model.water);
  model.medium = padded(model.medium, low, high, model.water);
}

}  // namespace helmholtz
