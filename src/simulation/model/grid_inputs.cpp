#include "formats/input_error.hpp"
#include "simulation/model/inputs.hpp"

namespace helmholtz {

Position GridInputs::position(const std::string& name, std::vector<double> values, int dimensions) const {
  if (values.size() == shape.size())
    for (Index axis = sizeOf(shape) - 1; axis >= 0; --axis)
      if (shape[axis] == 1) values.erase(values.begin() + axis);
  if (sizeOf(values) != dimensions)
    refuse(name, " has ", values.size(), values.size() == 1 ? " value" : " values", ", but the model has ",
           dimensions, dimensions == 1 ? " axis" : " axes", ". Give one for each, with commas between.");
  Position position{};
  std::copy(values.begin(), values.end(), position.begin());
  return position;
}

void GridInputs::applyTo(ModelGrid& grid) const {
  if (!shape.empty()) {
    ArrayShape kept = shape;
    kept.erase(std::remove(kept.begin(), kept.end(), 1), kept.end());
    if (kept.empty()) refuse("-shape has a single sample. A model needs at least 2.");
    grid.dimensions = static_cast<int>(kept.size());
    kept.resize(3, 1);
    std::copy(kept.begin(), kept.end(), grid.size.begin());
  }
  const auto byAxis = [&](const char* name, const std::vector<double>& lengths) {
    if (lengths.size() == 1) return Position{lengths[0], lengths[0], lengths[0]};
    return position(name, lengths, grid.dimensions);
  };
  if (!spacing.empty()) grid.spacing = byAxis("-spacing", spacing);
  if (!origin.empty()) grid.origin = byAxis("-origin", origin);
  for (int axis = 0; axis < 3; ++axis) {
    if (axis >= grid.dimensions) grid.spacing[axis] = 1, grid.origin[axis] = 0;
    if (grid.spacing[axis] <= 0) refuse("-spacing holds ", grid.spacing[axis], ". Give positive lengths.");
  }
}

}  // namespace helmholtz
