#include "simulation/model/file_grid.hpp"

#include "formats/input_error.hpp"
#include "simulation/model/frame_choice.hpp"
#include "simulation/sources/geometry.hpp"

namespace helmholtz {

namespace {

// The spacing or origin of the files that state one. False if none does.
bool adoptLengths(const Model& model, std::vector<double> ArrayInfo::*lengths, const std::string& option,
                  bool overridden, Position& adopted) {
  const ModelFile* first = nullptr;
  for (const ModelFile& file : model.files) {
    const std::vector<double>& own = file.array->info().*lengths;
    if (own.empty()) continue;
    if (first == nullptr) std::copy(own.begin(), own.end(), adopted.begin()), first = &file;
    const auto alike = [](double a, double b) { return std::abs(a - b) <= 1e-5 * std::abs(a) + 1e-9; };
    const int axes = static_cast<int>(own.size());
    if (!overridden && !std::equal(own.begin(), own.end(), adopted.begin(), alike))
      refuse("The ", option.substr(1), " of ", first->name, " is ", lengthsText(adopted.data(), axes),
             ", but that of ", file.name, " is ", lengthsText(own.data(), axes),
             ". Put them on one grid, or give ", option, ".");
  }
  return first != nullptr;
}

// To a hundredth of a sample. Frames with other coordinates cannot be compared.
bool lieApart(const FileFrame& first, const FileFrame& second) {
  const FileFrame a = first.inRas(), b = second.inRas();
  if (a.space != b.space ||
      (a.space == FileFrame::Space::plain && a.nearestCoordinates() != b.nearestCoordinates()))
    return false;
  constexpr double slack = 0.01;
  bool apart = lengthOf(displacement(a.origin, b.origin)) > slack * a.steps[0];
  for (std::size_t axis = 0; axis < a.steps.size(); ++axis)
    apart = apart || lengthOf(displacement(a.directions[axis], b.directions[axis])) > slack ||
            (a.steps[axis] * b.steps[axis] > 0 && std::abs(b.steps[axis] / a.steps[axis] - 1) > slack);
  return apart;
}

void adoptPlacement(Model& model, const Warn& warn) {
  std::optional<FileFrame> frame;
  std::string first;
  for (const ModelFile& file : model.files) {
    const ArrayInfo& own = file.array->info();
    // A header without a frame yields to one that has it.
    if (own.placement && (!model.placement || (own.frame && !frame))) model.placement = own.placement;
    if (!own.frame) continue;
    if (!frame)
      frame = own.frame, first = file.name;
    else if (lieApart(*frame, *own.frame))
      warn(joined(first, " and ", file.name,
                  " have different affines, but are laid over each other voxel by ",
                  "voxel. Unless that is right, resample one onto the other."));
  }
}

}  // namespace

ShearedGrid gridOfFiles(Model& model, const GridInputs& given, const Warn& warn) {
  if (model.files.empty() && given.shape.empty())
    refuse("A uniform medium needs its size. Give -shape and -spacing, as in -shape 200,100 -spacing 5.");
  ModelGrid grid;
  for (const ModelFile& file : model.files) {
    const ArrayShape &shape = file.array->info().shape, &first = model.files[0].array->info().shape;
    if (shape != first)
      refuse("The arrays differ in shape: ", model.files[0].name, " is ", shapeText(first), " and ",
             file.name, " is ", shapeText(shape),
             ArrayShape(shape.rbegin(), shape.rend()) == first ? ", its transpose" : "",
             ". Put them on one grid.");
    if (samplesIn(shape) < 2) refuse(file.name, " holds a single number. A model needs at least 2 samples.");
    grid.dimensions = static_cast<int>(shape.size());
    std::copy(shape.begin(), shape.end(), grid.size.begin());
  }
  adoptPlacement(model, warn);
  model.hasSpacing =
      adoptLengths(model, &ArrayInfo::spacing, "-spacing", !given.spacing.empty(), grid.spacing) ||
      !given.spacing.empty();
  adoptLengths(model, &ArrayInfo::origin, "-origin", !given.origin.empty(), grid.origin);
  const ArrayShape stored = grid.shape();
  GridInputs{given.shape, {}, {}}.applyTo(grid);
  if (!model.files.empty() && grid.shape() != stored)
    refuse(model.files[0].name, " is ", shapeText(stored), ", but -shape says ", shapeText(grid.shape()),
           ". Leave -shape out.");
  return framedGrid(model, grid, given, warn);
}

}  // namespace helmholtz
