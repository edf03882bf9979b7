#include "formats/input_error.hpp"
#include "app/model/model.hpp"
#include "app/options/arguments.hpp"

namespace helmholtz {

namespace {

// A list may hold values for the axes of one sample in -shape, which are dropped.
std::vector<double> lengthsByAxis(const std::string& option) {
  std::vector<double> lengths = numbersOption(option, "m");
  const Shape shape = shapeOption();
  if (lengths.size() != shape.size()) return lengths;
  for (Index axis = sizeOf(shape) - 1; axis >= 0; --axis)
    if (shape[axis] == 1) lengths.erase(lengths.begin() + axis);
  return lengths;
}

Position oneForEachAxis(const std::string& option, const std::vector<double>& values, int dimensions) {
  if (sizeOf(values) != dimensions)
    refuse(option, " has ", values.size(), values.size() == 1 ? " value" : " values", ", but the model has ",
           dimensions, dimensions == 1 ? " axis" : " axes", ". Give one for each, with commas between.");
  Position position{};
  std::copy(values.begin(), values.end(), position.begin());
  return position;
}

}  // namespace

Shape shapeOption() {
  Shape shape;
  double samples = 1;
  for (const double length : numbersOption("-shape")) {
    if (length < 1 || length != std::floor(length))
      refuse("-shape holds ", length, ". Give whole numbers of samples, as in -shape 500,174.");
    if ((samples *= length) > 1e15) refuse("-shape asks for more than 1e15 samples. Check it.");
    shape.push_back(static_cast<Index>(length));
  }
  if (shape.size() > 3) refuse("-shape has ", shape.size(), " axes. A model has at most 3.");
  return shape;
}

void applyGridOptions(ModelGrid& grid) {
  Shape shape = shapeOption();
  if (!shape.empty()) {
    shape.erase(std::remove(shape.begin(), shape.end(), 1), shape.end());
    if (shape.empty()) refuse("-shape has a single sample. A model needs at least 2.");
    grid.dimensions = static_cast<int>(shape.size());
    shape.resize(3, 1);
    std::copy(shape.begin(), shape.end(), grid.size.begin());
  }
  std::vector<double> spacing = lengthsByAxis("-spacing"), origin = lengthsByAxis("-origin");
  if (spacing.size() == 1) spacing.assign(grid.dimensions, double{spacing[0]});
  if (origin.size() == 1) origin.assign(grid.dimensions, double{origin[0]});
  if (!spacing.empty()) grid.spacing = oneForEachAxis("-spacing", spacing, grid.dimensions);
  if (!origin.empty()) grid.origin = oneForEachAxis("-origin", origin, grid.dimensions);
  for (int axis = 0; axis < 3; ++axis) {
    if (axis >= grid.dimensions) grid.spacing[axis] = 1, grid.origin[axis] = 0;
    if (grid.spacing[axis] <= 0) refuse("-spacing holds ", grid.spacing[axis], ". Give positive lengths.");
  }
}

std::optional<Position> positionOption(const std::string& option, int dimensions) {
  if (!isGiven(option)) return {};
  return oneForEachAxis(option, lengthsByAxis(option), dimensions);
}

}  // namespace helmholtz
