#include "formats/input_error.hpp"
#include "simulation/model/inputs.hpp"

namespace helmholtz {

namespace {

// The user's labels, stretched over the unit square.
std::function<HeadTissue(double, double)> labelledHead(const std::string& name, const ArrayShape& given) {
  const auto file = openArray(name, given);
  const ArrayShape shape = file->info().shape;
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

Model modelOnUnitSquare(const std::string& name, const PaperGrid& paperGrid, const PaperModel& paper) {
  const double points = paperGrid.omega * paperGrid.pointsPerWavelength / (2 * pseudodiff::pi);
  if (points < 8 || points > 1e6)
    refuse("-omega and -ppw give ", points, " points a side. The paper's models take 8 to a million.");
  const double step = paperGrid.spacing(), corner = paperGrid.coordinate(0);
  const ModelGrid grid{2, {paperGrid.size(), paperGrid.size(), 1}, {step, step, 1}, {corner, corner, 0}};
  Model model;
  model.name = name;
  model.medium = model.cells = MaterialMap::fromFormula(
      grid, [paper](const Position& at) { return Material{paper.at(at).speed.real()}; });
  model.frequency = paperGrid.omega / (2 * pseudodiff::pi);
  model.paper = paper;
  return model;
}

}  // namespace

Model discModel(const PaperGrid& grid, const PaperDisc& disc) {
  if (disc.contrast <= -1)
    refuse("-disc_contrast is ", disc.contrast, ". The speed 1 + delta must be positive.");
  const auto sample = [disc, omega = grid.omega](const Position& at) { return disc.at(omega, at[0], at[1]); };
  return modelOnUnitSquare("disc", grid, {grid.omega, sample, {}, PaperDisc::nodes, 0});
}

Model headModel(const PaperGrid& grid, const std::optional<std::string>& labels, const ArrayShape& shape) {
  const double omega = grid.omega;
  const std::function<HeadTissue(double, double)> tissue =
      labels ? labelledHead(*labels, shape) : PaperHead::phantom;
  const auto sample = [=](const Position& at) {
    return PaperHead::at(omega, at[0], at[1], tissue(at[0], at[1]));
  };
  const auto beam = [=](const Position& at) { return PaperHead::beam(omega, at[0], at[1]); };
  return modelOnUnitSquare("head", grid, {omega, sample, beam, PaperHead::nodes, PaperHead::layerNodes});
}

}  // namespace helmholtz
