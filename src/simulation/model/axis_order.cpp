#include "simulation/model/axis_order.hpp"

#include <set>

#include "formats/input_error.hpp"
#include "formats/text/strings.hpp"

namespace helmholtz {

namespace {

// A model of the Earth that is so many times deeper than long is rare.
constexpr double oddDepthRatio = 2;
// In metres. Nobody scans a body as large.
constexpr double leastEarthModel = 10;

bool areDistinct(const std::vector<int>& coordinates, Index dimensions) {
  return sizeOf(coordinates) == dimensions &&
         sizeOf(std::set(coordinates.begin(), coordinates.end())) == dimensions;
}

std::string orderText(const AxisOrder& order, int dimensions) {
  std::string letters;
  for (int axis = 0; axis < dimensions; ++axis) letters += "xyz"[order[axis]];
  return letters;
}

std::optional<AxisOrder> orderOfNames(const ArrayInfo& info) {
  std::vector<int> coordinates;
  for (const std::string& name : info.axisNames)
    if (const auto coordinate = coordinateNamed(name)) coordinates.push_back(*coordinate);
  return areDistinct(coordinates, sizeOf(info.shape)) ? std::optional(rankedOrder(coordinates))
                                                      : std::nullopt;
}

}  // namespace

AxisOrder rankedOrder(const std::vector<int>& coordinates) {
  AxisOrder order = arrayOrder;
  for (std::size_t axis = 0; axis < coordinates.size(); ++axis)
    order[axis] = static_cast<int>(std::count_if(coordinates.begin(), coordinates.end(),
                                                 [&](int other) { return other < coordinates[axis]; }));
  return order;
}

AxisOrder axisOrderOf(const std::string& letters, int dimensions) {
  std::vector<int> coordinates;
  for (const char letter : lowerCase(letters))
    if (letter != ',') coordinates.push_back(letter - 'x');
  if (lowerCase(letters).find_first_not_of("xyz,") != std::string::npos ||
      !areDistinct(coordinates, dimensions))
    refuse("-axis_order ", letters, " does not fit a model of ", dimensions,
           dimensions == 1 ? " axis" : " axes", ". Name each once, as in ",
           std::string("zyx").substr(3 - dimensions), '.');
  return rankedOrder(coordinates);
}

std::optional<AxisOrder> namedOrder(const Model& model) {
  std::optional<AxisOrder> order;
  std::string first;
  for (const ModelFile& file : model.files) {
    const std::optional<AxisOrder> own = orderOfNames(file.array->info());
    if (own && order && own != order)
      refuse(first, " and ", file.name, " have their axes in different orders. Transpose one of them.");
    if (own) order = own, first = file.name;
  }
  return order;
}

void warnIfOnItsSide(const Model& model, const ModelGrid& grid, const Warn& warn) {
  if (model.files.empty() || grid.dimensions == 1) return;
  const std::string asItIs =
      joined(" -axis_order ", orderText(arrayOrder, grid.dimensions), " keeps it as it is.");
  if (const std::optional<AxisOrder> named = namedOrder(model)) {
    if (named != arrayOrder)
      warn(joined("By its own coordinates, ", model.name, " has its axes in the order ",
                  orderText(*named, grid.dimensions), ", so it is solved on its side: x is its first axis. ",
                  "To set it upright, add -axis_order ", orderText(*named, grid.dimensions), '.', asItIs));
    return;
  }
  const int last = grid.dimensions - 1;
  const double across = std::min(grid.extent(1), grid.extent(last));
  const bool isPlaced = model.files[0].array->info().frame.has_value();
  if (!isPlaced && across > leastEarthModel && across > oddDepthRatio * grid.extent(0))
    warn(joined(model.name, " is ", quantityText(grid.extent(0), "m"), " long in x, but ",
                quantityText(grid.extent(last), "m"), " deep in ", "xyz"[last],
                ". If its first axis is depth, ", "add -axis_order ", last == 1 ? "yx" : "zyx or zxy", '.',
                asItIs));
}

}  // namespace helmholtz
