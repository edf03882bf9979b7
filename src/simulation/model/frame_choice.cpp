#include "simulation/model/frame_choice.hpp"

#include "formats/input_error.hpp"
#include "simulation/model/axis_order.hpp"
#include "simulation/sources/geometry.hpp"

namespace helmholtz {

namespace {

// A shear that moves the farthest sample by less than this part of a step is the rounding of a header.
constexpr double leastSlide = 0.1;
// Two accounts of one step agree to this.
constexpr double stepSlack = 2e-3;

// The steps from sample to sample, by axis.
struct Steps {
  Frame::Columns inSpace = Frame::identity;  // true lengths and angles, in any orientation
  Frame::Columns forUser = Frame::identity;
  Position origin{};  // for the user
};

// The last axis keeps its direction, and each earlier one what lies at right angles to the later ones.
ShearedGrid triangulated(const ModelGrid& stored, const Frame::Columns& steps) {
  ShearedGrid sheared{stored};
  Frame::Columns basis{};
  for (int axis = stored.dimensions - 1; axis >= 0; --axis) {
    Position rest = steps[axis];
    for (int later = axis + 1; later < stored.dimensions; ++later) {
      const double slide = dotProduct(steps[axis], basis[later]);
      rest = moved(rest, -slide, basis[later]);
      if (std::abs(slide) * (stored.size[axis] - 1) > leastSlide * sheared.grid.spacing[later])
        sheared.slides[axis][later] = slide;
    }
    basis[axis] = unitVector(rest);
    sheared.grid.spacing[axis] = lengthOf(sheared.slides[axis] == Position{} ? steps[axis] : rest);
  }
  return sheared;
}

Frame::Columns stepsAlong(const FileFrame& frame, const Position& lengths) {
  Frame::Columns steps = Frame::identity;
  for (std::size_t axis = 0; axis < frame.steps.size(); ++axis)
    steps[axis] = moved({}, lengths[axis], frame.directions[axis]);
  return steps;
}

Position ownLengths(const FileFrame& frame) {
  Position lengths{1, 1, 1};
  std::copy(frame.steps.begin(), frame.steps.end(), lengths.begin());
  return lengths;
}

// A line or a plane keeps the coordinates that change most along it.
Position keptCoordinates(const FileFrame& frame, const Position& inSpace) {
  std::vector<int> coordinates = frame.nearestCoordinates();
  std::sort(coordinates.begin(), coordinates.end());
  Position kept{};
  for (std::size_t i = 0; i < coordinates.size(); ++i) kept[i] = inSpace[coordinates[i]];
  return kept;
}

// The user gives the spacing and the origin in the order x, y, z. Afterwards they are by axis.
ModelGrid withInputs(const ModelGrid& stored, const GridInputs& given, const AxisOrder& order) {
  ModelGrid forUser = stored;
  for (int axis = 0; axis < 3; ++axis) {
    forUser.spacing[order[axis]] = stored.spacing[axis];
    forUser.origin[order[axis]] = stored.origin[axis];
  }
  given.applyTo(forUser);
  ModelGrid grid = forUser;
  for (int axis = 0; axis < 3; ++axis) {
    grid.spacing[axis] = forUser.spacing[order[axis]];
    grid.origin[axis] = forUser.origin[order[axis]];
  }
  return grid;
}

Steps stepsOfArray(const ModelGrid& grid, const AxisOrder& order) {
  Steps steps;
  for (int axis = 0; axis < 3; ++axis) {
    steps.inSpace[axis] = steps.forUser[axis] = moved({}, grid.spacing[axis], Frame::identity[order[axis]]);
    steps.origin[order[axis]] = grid.origin[axis];
  }
  return steps;
}

Steps stepsOfFile(const FileFrame& frame, ModelGrid stored, const GridInputs& given) {
  const AxisOrder order = rankedOrder(frame.nearestCoordinates());
  const Position origin = keptCoordinates(frame, frame.origin), lengths = ownLengths(frame);
  for (int axis = 0; axis < stored.dimensions; ++axis) {
    if (lengths[axis] > 0) stored.spacing[axis] = lengths[axis];
    stored.origin[axis] = origin[order[axis]];
  }
  const ModelGrid grid = withInputs(stored, given, order);
  Steps steps = stepsOfArray(grid, order);
  steps.inSpace = stepsAlong(frame, grid.spacing);
  for (int axis = 0; axis < grid.dimensions; ++axis)
    steps.forUser[axis] = keptCoordinates(frame, steps.inSpace[axis]);
  return steps;
}

// A tilted scan may state its spacing along a step, or at right angles to the other axes.
bool spacingFitsFrame(const FileFrame& frame, const Position& spacing) {
  for (std::size_t axis = 0; axis < frame.steps.size(); ++axis) {
    double cosineSquared = 0;
    for (std::size_t other = 0; other < frame.steps.size(); ++other)
      if (other != axis)
        cosineSquared += std::pow(dotProduct(frame.directions[axis], frame.directions[other]), 2);
    const double ratio = spacing[axis] / frame.steps[axis];
    if (ratio > 1 + stepSlack || ratio < std::sqrt(1 - cosineSquared) - stepSlack) return false;
  }
  return true;
}

// Positions count along the array's axes, but the angles between these are the file's.
void takeShear(const ModelFile& file, const FileFrame& frame, const ModelGrid& grid, bool spacingIsGiven,
               Steps& steps, const Warn& warn) {
  const bool stated = !spacingIsGiven && !file.array->info().spacing.empty();
  const bool fits = stated && spacingFitsFrame(frame, grid.spacing);
  if (stated && !fits)
    warn(joined(file.name, " has voxels of ", lengthsText(grid.spacing.data(), grid.dimensions, " x "),
                " by its pixdim, which are used, but of ",
                lengthsText(frame.steps.data(), grid.dimensions, " x "),
                " by its sform. Choose with -spacing, or take the sform with -frame file."));
  const Frame::Columns inSpace = stepsAlong(frame, fits ? ownLengths(frame) : grid.spacing);
  if (!triangulated(grid, inSpace).isSheared()) return;
  steps.inSpace = inSpace;
  warn(joined(file.name,
              " is sheared, as by a gantry's tilt, and is solved in its true shape. Positions and ",
              "directions count along its slanted axes; -frame file takes them at right angles."));
}

bool placesAlike(const Steps& a, const Steps& b) {
  const double slack = stepSlack * lengthOf(a.forUser[0]);
  bool alike = lengthOf(displacement(a.origin, b.origin)) < slack;
  for (int axis = 0; axis < 3; ++axis)
    alike =
        alike && lengthOf(displacement(unitVector(a.forUser[axis]), unitVector(b.forUser[axis]))) < stepSlack;
  return alike;
}

const ModelFile* firstWithFrame(const Model& model) {
  for (const ModelFile& file : model.files)
    if (file.array->info().frame) return &file;
  return nullptr;
}

// k-Wave's files, taken whole, are solved in k-Wave's x, y and z.
std::optional<AxisOrder> chosenOrder(const Model& model, int dimensions, const GridInputs& given) {
  if (!given.axisOrder.empty()) return axisOrderOf(given.axisOrder, dimensions);
  const bool isWholeMedium = !model.files.empty() && !model.files[0].array->info().densityName.empty();
  if (!given.inFileFrame) return isWholeMedium ? namedOrder(model) : std::nullopt;
  const std::optional<AxisOrder> named = namedOrder(model);
  const bool hasOrigin = !model.files.empty() && !model.files[0].array->info().origin.empty();
  if (!hasOrigin && !(named && !given.origin.empty()))
    refuse("-frame file needs a file that says where it lies, and ", model.name,
           " does not. Leave that out, and give -origin and -axis_order.");
  return named.value_or(arrayOrder);
}

Steps chosenSteps(Model& model, const ModelGrid& stored, const GridInputs& given, const Warn& warn) {
  const ModelFile* file = firstWithFrame(model);
  const FileFrame frame = file != nullptr ? file->array->info().frame.value_or(FileFrame()) : FileFrame();
  if (given.inFileFrame && file != nullptr) {
    model.hasSpacing = model.hasSpacing || std::count(frame.steps.begin(), frame.steps.end(), 0) == 0;
    model.notes.push_back("positions are in the file's own coordinates, with " + frameText(frame));
    return stepsOfFile(frame, stored, given);
  }
  const std::optional<AxisOrder> order = chosenOrder(model, stored.dimensions, given);
  const ModelGrid grid = withInputs(stored, given, order.value_or(arrayOrder));
  if (!order && model.hasSpacing) warnIfOnItsSide(model, grid, warn);
  Steps steps = stepsOfArray(grid, order.value_or(arrayOrder));
  if (file == nullptr) return steps;
  takeShear(*file, frame, grid, !given.spacing.empty(), steps, warn);
  model.passesOverFrame = !placesAlike(steps, stepsOfFile(frame, stored, {}));
  if (model.passesOverFrame)
    model.notes.push_back(joined("positions count along the array's axes, from the origin ",
                                 lengthsText(steps.origin.data(), grid.dimensions), ". The file has ",
                                 frameText(frame), "; -frame file takes those coordinates"));
  return steps;
}

}  // namespace

std::string frameText(const FileFrame& frame) {
  const int dimensions = static_cast<int>(frame.steps.size());
  const std::vector<int> coordinates = frame.nearestCoordinates();
  std::vector<std::string> ways;
  bool oblique = false;
  for (int axis = 0; axis < dimensions; ++axis) {
    const double along = frame.directions[axis][coordinates[axis]];
    oblique = oblique || std::abs(along) < 1 - 1e-8;
    ways.push_back(joined(along > 0 ? '+' : '-', "xyz"[rankedOrder(coordinates)[axis]]));
  }
  std::string text =
      "the first sample at " + lengthsText(keptCoordinates(frame, frame.origin).data(), dimensions);
  if (frame.space != FileFrame::Space::plain)
    text += frame.space == FileFrame::Space::ras ? " (RAS)" : " (LPS)";
  text += joined(oblique ? " and oblique axes near " : " and axes along ", listText(ways));
  // The second coordinate of a section is its depth, whichever the file calls it.
  const bool keepsFirst = *std::max_element(coordinates.begin(), coordinates.end()) < dimensions;
  const bool isSection =
      frame.space == FileFrame::Space::plain && std::count(coordinates.begin(), coordinates.end(), 1) == 0;
  if (keepsFirst || isSection) return text;
  std::vector<std::string> kept;
  for (int i = 0; i < 3; ++i)
    if (std::count(coordinates.begin(), coordinates.end(), i) > 0) kept.emplace_back(1, "xyz"[i]);
  return joined(text, dimensions == 1 ? ", where x is its " : ", where x and y are its ",
                listText(kept, " and "));
}

ShearedGrid framedGrid(Model& model, const ModelGrid& stored, const GridInputs& given, const Warn& warn) {
  const Steps steps = chosenSteps(model, stored, given, warn);
  ShearedGrid sheared = triangulated(stored, steps.inSpace);
  ModelGrid& grid = sheared.grid;
  grid.frame = Frame({sheared.stepOf(0), sheared.stepOf(1), sheared.stepOf(2)}, steps.forUser);
  grid.origin = grid.frame.toModel(steps.origin);
  return sheared;
}

}  // namespace helmholtz
