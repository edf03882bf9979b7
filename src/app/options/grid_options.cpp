#include "app/options/readers.hpp"
#include "formats/input_error.hpp"

namespace helmholtz {

namespace {

std::optional<PseudodiffBoundary> boundaryOption(const Options& options, const std::string& option) {
  const auto choice = options.choice(option, {"pml", "sponge", "free", "rigid", "periodic"});
  return choice ? std::optional(static_cast<PseudodiffBoundary>(*choice)) : std::nullopt;
}

std::array<PseudodiffBoundary, 2> facesOption(const Options& options, const std::string& axis,
                                              PseudodiffBoundary everywhere) {
  const PseudodiffBoundary both = boundaryOption(options, axis).value_or(everywhere);
  const std::array faces{boundaryOption(options, axis + "_low").value_or(both),
                         boundaryOption(options, axis + "_high").value_or(both)};
  if ((faces[0] == PSEUDODIFF_BOUNDARY_PERIODIC) != (faces[1] == PSEUDODIFF_BOUNDARY_PERIODIC))
    refuse("Only one face of an axis is periodic. Make both so, with ", axis, " periodic, or neither.");
  return faces;
}

ArrayShape shapeOption(const Options& options) {
  ArrayShape shape;
  double samples = 1;
  for (const double length : options.numbers("-shape")) {
    if (length < 1 || length != std::floor(length))
      refuse("-shape holds ", length, ". Give whole numbers of samples, as in -shape 500,174.");
    if ((samples *= length) > 1e15) refuse("-shape asks for more than 1e15 samples. Check it.");
    shape.push_back(static_cast<Index>(length));
  }
  if (shape.size() > 3) refuse("-shape has ", shape.size(), " axes. A model has at most 3.");
  return shape;
}

}  // namespace

GridInputs readGridInputs(const Options& options) {
  const bool inFileFrame = options.choice("-frame", {"array", "file"}) == 1;
  if (inFileFrame)
    options.refuseAnyOf({"-axis_order"},
                        "has no effect with -frame file, whose axes are the file's. Keep one.");
  return {shapeOption(options), options.numbers("-spacing", "m"),         options.numbers("-origin", "m"),
          inFileFrame,          options.text("-axis_order").value_or(""), options.numbers("-crop", "m")};
}

std::optional<Position> positionOption(const Options& options, const std::string& name, int dimensions) {
  if (!options.has(name)) return {};
  return GridInputs{shapeOption(options), {}, {}}.position(name, options.numbers(name, "m"), dimensions);
}

GridSettings readGridSettings(const Options& options, const Model& model) {
  const ShearedGrid samples = model.samples();
  const int dimensions = samples.grid.dimensions;
  const bool paper = model.paper.has_value();
  GridSettings settings;
  settings.native = options.flag("-native_grid") || paper;
  if (settings.native && !paper) options.refuseAnyOf({"-ppw"}, "has no effect with -native_grid. Keep one.");
  settings.pointsPerWavelength = options.positive("-ppw").value_or(settings.pointsPerWavelength);
  settings.followsContrast = !settings.native && !options.has("-ppw");
  if (settings.pointsPerWavelength < leastUsablePoints)
    refuse("-ppw ", settings.pointsPerWavelength, " cannot carry a wave. Use at least ", leastUsablePoints,
           ", and better 4 to 8.");
  settings.order = 2 + 2 * options.choice("-order", {"2", "4", "6", "8"}).value_or(paper ? 0 : 3);
  settings.layerPoints = options.count("-layer_points");
  const PseudodiffBoundary everywhere =
      boundaryOption(options, "-boundary")
          .value_or(paper ? PSEUDODIFF_BOUNDARY_PERIODIC : PSEUDODIFF_BOUNDARY_PML);
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name = joined("-boundary_", samples.grid.frame.nameOf(axis));
    if (axis >= dimensions)
      options.refuseAnyOf(
          {name, name + "_low", name + "_high"},
          joined("names an axis that the model lacks. Its last axis is ", "xyz"[dimensions - 1], "."));
    settings.faces[axis] = facesOption(options, name, everywhere);
    if (samples.grid.frame.reverses(axis)) std::swap(settings.faces[axis][0], settings.faces[axis][1]);
    for (const PseudodiffBoundary face : settings.faces[axis])
      if (samples.slidesAlong(axis) && face != PSEUDODIFF_BOUNDARY_PML && face != PSEUDODIFF_BOUNDARY_SPONGE)
        refuse("The faces of ", name,
               " are slanted in this sheared model, and can only absorb. Make them pml.");
    if (paper && settings.faces[axis][0] != PSEUDODIFF_BOUNDARY_PERIODIC)
      refuse("The paper's models are periodic. Leave out -boundary.");
  }
  return settings;
}

}  // namespace helmholtz
