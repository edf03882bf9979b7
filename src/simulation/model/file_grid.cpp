#include "simulation/model/file_grid.hpp"

#include "formats/input_error.hpp"
#include "simulation/model/frame_choice.hpp"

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

// Compares what both headers state, to a hundredth of a voxel.
bool lieApart(const ScanPlacement& a, const ScanPlacement& b) {
  const auto differ = [](const auto& first, const auto& second, double tolerance) {
    return !std::equal(first.begin(), first.end(), second.begin(),
                       [=](double x, double y) { return std::abs(x - y) <= tolerance; });
  };
  const double length = std::abs(a.voxel[0]) / 100;
  if (a.affineCode > 0 && b.affineCode > 0)
    return differ(a.affine[0], b.affine[0], length) || differ(a.affine[1], b.affine[1], length) ||
           differ(a.affine[2], b.affine[2], length);
  return a.quaternionCode > 0 && b.quaternionCode > 0 &&
         (a.handedness != b.handedness || differ(a.quaternion, b.quaternion, 0.01) ||
          differ(a.offset, b.offset, length));
}

void adoptPlacement(Model& model, const Warn& warn) {
  std::string first;
  for (const ModelFile& file : model.files) {
    const std::optional<ScanPlacement>& own = file.array->info().placement;
    if (!own) continue;
    if (!model.placement)
      model.placement = own, first = file.name;
    else if (lieApart(*model.placement, *own))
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
