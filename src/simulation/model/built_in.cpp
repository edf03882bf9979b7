#include "formats/input_error.hpp"
#include "simulation/model/inputs.hpp"

namespace helmholtz {

namespace {

constexpr double benchmarkFrequency = 500e3;

// Layers in water, flat or spherical.
struct BenchmarkLayers {
  Material outside;
  std::vector<std::pair<double, Material>> layers;  // by where each starts on the axis
  bool spherical = false;

  Material operator()(const Position& at) const {
    constexpr double centre = 0.105;
    const double along = at[0] - centre;
    const double depth =
        spherical ? centre - std::sqrt(along * along + at[1] * at[1] + at[2] * at[2]) : at[0];
    const Material* material = &outside;
    for (const auto& [start, inside] : layers)
      if (depth > start - 1e-9) material = &inside;
    return *material;
  }
};

BenchmarkLayers benchmarkLayers(const BenchmarkInputs& inputs, const Materials& tissues) {
  const int number = inputs.number;
  const Material &water = tissues.named("water"), &cortical = tissues.named("cortical");
  if (number == 1) return {water, {}};
  if (number == 2) return {inputs.law.ofTissues().lossy(water, 1), {}};
  if (number % 2 == 1) return {water, {{0.030, cortical}, {0.0365, water}}, number > 4};
  return {water,
          {{0.026, tissues.named("skin")},
           {0.030, cortical},
           {0.0315, tissues.named("trabecular")},
           {0.0355, cortical},
           {0.0365, tissues.named("brain")}},
          number > 4};
}

// Cells whose edges lie on whole multiples of their size, as the flat interfaces do. The shells lie across
// x, so cells that are thin along it follow them closely.
ModelGrid benchmarkCells(ModelGrid grid, bool spherical) {
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    const double cell = spherical && axis == 0 ? 0.0625e-3 : 0.5e-3;
    const double first = std::floor(grid.origin[axis] / cell + 1e-6);
    const double end = std::ceil((grid.origin[axis] + grid.extent(axis)) / cell - 1e-6);
    grid.size[axis] = spherical || axis == 0 ? std::max<Index>(std::llround(end - first), 1) : 1;
    grid.origin[axis] = (first + 0.5) * cell;
    grid.spacing[axis] = cell;
  }
  return grid;
}

Source benchmarkTransducer(bool piston) {
  Source source;
  source.kind = piston ? SourceKind::piston : SourceKind::bowl;
  source.normal = {1, 0, 0};
  source.focus = {0.064, 0, 0};
  source.aperture = piston ? 0.020 : 0.064;
  source.amplitude = 0.04;
  return source;
}

}  // namespace

Model benchmarkModel(const BenchmarkInputs& inputs) {
  ModelGrid grid{3, {241, 141, 141}, {0.5e-3, 0.5e-3, 0.5e-3}};
  const ModelGrid standard = grid;
  inputs.grid.applyTo(grid);
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    if (inputs.grid.shape.empty())
      grid.size[axis] = std::llround(standard.extent(axis) / grid.spacing[axis]) + 1;
    if (inputs.grid.origin.empty() && axis > 0) grid.origin[axis] = -grid.extent(axis) / 2;
  }
  if (grid.extent(0) + grid.extent(1) + grid.extent(2) > 1 || grid.spacing[0] < 1e-6 || grid.samples() < 2)
    refuse(
        "-shape and -spacing do not suit a model of 120 mm. Write the spacing with its unit, as in 0.5mm.");
  const Materials tissues(inputs.law, inputs.materials);
  const BenchmarkLayers layers = benchmarkLayers(inputs, tissues);
  Model model;
  model.materialNames = tissues.names();
  model.medium = MaterialMap::fromFormula(grid, layers);
  model.cells = MaterialMap::fromFormula(benchmarkCells(grid, layers.spherical), layers);
  model.frequency = benchmarkFrequency;
  model.source = benchmarkTransducer(inputs.piston);
  model.focusFromX = 0.037;  // just behind the skull
  model.name = joined("aubry", inputs.number);
  return model;
}

}  // namespace helmholtz
