#include "formats/input_error.hpp"
#include "app/model/materials.hpp"
#include "app/model/model.hpp"
#include "app/options/arguments.hpp"

namespace helmholtz {

namespace {

// Benchmarks 1 to 6 of Aubry et al., JASA 152 (2022): layers in water, flat or spherical.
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

BenchmarkLayers benchmarkLayers(int number) {
  const AttenuationLaw law = AttenuationLaw::fromOptions();
  const Materials tissues(law, textOption("-materials"));
  const Material &water = tissues.named("water"), &cortical = tissues.named("cortical");
  if (number == 1) return {water, {}};
  if (number == 2) return {AttenuationLaw{law.power.value_or(1), 500e3}.lossy(water, 1), {}};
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

Source benchmarkTransducer() {
  const bool piston = choiceOption("-transducer", {"bowl", "piston"}) == 1;
  Source source;
  source.kind = piston ? SourceKind::piston : SourceKind::bowl;
  source.normal = {1, 0, 0};
  source.focus = {0.064, 0, 0};
  source.aperture = piston ? 0.020 : 0.064;
  source.amplitude = 0.04;
  return source;
}

Model benchmarkModel(int number) {
  refuseAnyOf({"-labels", "-omega"}, "does not go with the Aubry models.");
  ModelGrid grid{3, {241, 141, 141}, {0.5e-3, 0.5e-3, 0.5e-3}};
  const ModelGrid standard = grid;
  applyGridOptions(grid);
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    if (!isGiven("-shape")) grid.size[axis] = std::llround(standard.extent(axis) / grid.spacing[axis]) + 1;
    if (!isGiven("-origin") && axis > 0) grid.origin[axis] = -grid.extent(axis) / 2;
  }
  if (grid.extent(0) + grid.extent(1) + grid.extent(2) > 1 || grid.spacing[0] < 1e-6 || grid.samples() < 2)
    refuse(
        "-shape and -spacing do not suit a model of 120 mm. Write the spacing with its unit, as in 0.5mm.");
  const BenchmarkLayers layers = benchmarkLayers(number);
  Model model;
  model.medium = Medium::fromFormula(grid, layers);
  model.cells = Medium::fromFormula(benchmarkCells(grid, layers.spherical), layers);
  model.frequency = 500e3;
  model.source = benchmarkTransducer();
  model.focusFromX = 0.037;
  return model;
}

PaperModel discModel(double omega) {
  refuseAnyOf({"-labels", "-scattered"}, "does not go with -model disc.");
  PaperDisc disc;
  disc.contrast = numberOption("-disc_contrast").value_or(disc.contrast);
  disc.edgeWidth = positiveOption("-disc_edge").value_or(disc.edgeWidth);
  disc.damping = positiveOption("-disc_damping").value_or(disc.damping);
  if (disc.contrast <= -1)
    refuse("-disc_contrast is ", disc.contrast, ". The speed 1 + delta must be positive.");
  return {omega, [=](const Position& at) { return disc.at(omega, at[0], at[1]); }, {}, PaperDisc::nodes, 0};
}

// The user's labels, stretched over the unit square.
std::function<HeadTissue(double, double)> labelledHead(const std::string& name) {
  const auto file = openArray(name, shapeOption());
  const Shape shape = file->info().shape;
  if (shape.size() != 2) refuse(name, " is ", shapeText(shape), ". -model head takes a slice with two axes.");
  ModelGrid grid{2, {shape[0], shape[1], 1}};
  for (int axis = 0; axis < 2; ++axis) {
    grid.spacing[axis] = 1 / static_cast<double>(shape[axis]);
    grid.origin[axis] = (grid.spacing[axis] - 1) / 2;
  }
  std::vector<HeadTissue> tissues;
  for (const double label : file->read(Box::whole(shape))) {
    if (label != 0 && label != 1 && label != 2)
      refuse(name, " holds ", label, ". -model head takes 0 for water, 1 for skull and 2 for brain.");
    const Position at = grid.positionOf(grid.indicesOf(sizeOf(tissues)));
    if (label != 0 && std::hypot(at[0], at[1]) > PaperHead::layerRadius)
      refuse("The head in ", name, " reaches the absorbing layer, which starts ", PaperHead::layerRadius,
             " of the array's width from its centre. Pad the array with zeros.");
    tissues.push_back(static_cast<HeadTissue>(label));
  }
  return [grid, tissues](double x, double y) { return tissues[grid.offsetNearest({x, y, 0})]; };
}

PaperModel headModel(double omega) {
  const auto labels = textOption("-labels");
  const std::function<HeadTissue(double, double)> tissue =
      labels ? labelledHead(*labels) : PaperHead::phantom;
  return {omega, [=](const Position& at) { return PaperHead::at(omega, at[0], at[1], tissue(at[0], at[1])); },
          [=](const Position& at) { return PaperHead::beam(omega, at[0], at[1]); }, PaperHead::nodes,
          PaperHead::layerNodes};
}

Model paperModel(bool disc) {
  refuseAnyOf({"-spacing", "-origin", "-materials", "-transducer", "-attenuation_power"},
              "does not go with the paper's models, which fill the unit square.");
  if (!isGiven("-labels"))
    refuseAnyOf({"-shape"}, "does not go with the paper's models. Use -omega and -ppw.");
  PaperGrid paperGrid;
  if (const auto frequency = positiveOption("-frequency", "Hz")) {
    refuseAnyOf({"-omega"}, "and -frequency say the same. Keep one.");
    paperGrid.omega = 2 * pseudodiff::pi * *frequency;
  }
  paperGrid.omega = positiveOption("-omega", "rad/s").value_or(paperGrid.omega);
  paperGrid.pointsPerWavelength = positiveOption("-ppw").value_or(paperGrid.pointsPerWavelength);
  const double points = paperGrid.omega * paperGrid.pointsPerWavelength / (2 * pseudodiff::pi);
  if (points < 8 || points > 1e6)
    refuse("-omega and -ppw give ", points, " points a side. The paper's models take 8 to a million.");
  const double step = paperGrid.spacing(), corner = paperGrid.coordinate(0);
  const ModelGrid grid{2, {paperGrid.size(), paperGrid.size(), 1}, {step, step, 1}, {corner, corner, 0}};
  const PaperModel paper = disc ? discModel(paperGrid.omega) : headModel(paperGrid.omega);
  Model model;
  model.medium = model.cells =
      Medium::fromFormula(grid, [paper](const Position& at) { return Material{paper.at(at).speed.real()}; });
  model.frequency = paperGrid.omega / (2 * pseudodiff::pi);
  model.paper = paper;
  return model;
}

}  // namespace

Model builtInModel() {
  const std::vector<std::string> names = {"aubry1", "aubry2", "aubry3", "aubry4",
                                          "aubry5", "aubry6", "disc",   "head"};
  const int choice = choiceOption("-model", names).value_or(0);
  refuseAnyOf({"-speed", "-density", "-attenuation", "-quality", "-masks", "-ct", "-min_speed"},
              "and -model both set the medium. Keep one.");
  const bool disc = names[choice] == "disc";
  if (!disc) refuseAnyOf({"-disc_contrast", "-disc_edge", "-disc_damping"}, "goes with -model disc.");
  Model model = choice < 6 ? benchmarkModel(choice + 1) : paperModel(disc);
  model.name = names[choice];
  return model;
}

}  // namespace helmholtz
