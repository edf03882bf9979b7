#include "simulation/problem/extension.hpp"

#include "formats/input_error.hpp"
#include "simulation/model/regridding.hpp"
#include "simulation/sources/geometry.hpp"

namespace helmholtz {

namespace {

// A transducer that is farther than both from a scan is more likely a slip of units or of frames.
constexpr double mostScansAway = 3, mostMetresAway = 0.3;

double cellEdge(const ModelGrid& grid, int axis, int side) {
  return grid.coordinate(axis, side * (grid.size[axis] - 1)) + (side - 0.5) * grid.spacing[axis];
}

// Whether the transducer's axis meets the model ahead of it.
bool facesModel(const Source& source, const ModelGrid& grid) {
  const Position way =
      source.kind == SourceKind::bowl ? displacement(source.position, source.focus) : source.normal;
  double enters = 0, leaves = HUGE_VAL;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    const double low = (cellEdge(grid, axis, 0) - source.position[axis]) / way[axis],
                 high = (cellEdge(grid, axis, 1) - source.position[axis]) / way[axis];
    enters = std::max(enters, std::min(low, high));
    leaves = std::min(leaves, std::max(low, high));
  }
  return enters <= leaves && enters < HUGE_VAL;
}

std::vector<SourceExtent> extentsToHold(const Survey& survey, const ModelGrid& grid, bool forAll) {
  std::vector<SourceExtent> extents;
  const auto isTransducer = [](const Source& source) { return source.kind != SourceKind::point; };
  for (const Shot& shot : survey.shots) {
    const bool aimed = std::any_of(shot.sources.begin(), shot.sources.end(), [&](const Source& source) {
      return isTransducer(source) && facesModel(source, grid);
    });
    for (const Source& source : shot.sources)
      if (forAll || (aimed && isTransducer(source))) extents.push_back(extentOf(source));
  }
  if (forAll)
    for (const Position& receiver : survey.receivers) extents.push_back({receiver, receiver});
  return extents;
}

// By side and axis. Walls and periodic faces stay where they are.
std::array<Position, 2> overhangs(const Problem& problem, const std::vector<SourceExtent>& extents) {
  const ModelGrid& grid = problem.model.grid();
  std::array<Position, 2> lengths{};
  for (int axis = 0; axis < grid.dimensions; ++axis)
    for (int side = 0; side < 2; ++side) {
      const PseudodiffBoundary face = problem.settings.faces[axis][side];
      if (face != PSEUDODIFF_BOUNDARY_PML && face != PSEUDODIFF_BOUNDARY_SPONGE) continue;
      const double edge = cellEdge(grid, axis, side);
      for (const SourceExtent& box : extents)
        if (const double past = side == 0 ? edge - box.low[axis] : box.high[axis] - edge;
            past > 1e-6 * grid.spacing[axis])
          lengths[side][axis] = std::max(lengths[side][axis], past);
    }
  return lengths;
}

// A source beyond a slanted face may still be within the upright grid.
Faces slantedFacesPassed(const ShearedGrid& scan, const std::vector<SourceExtent>& extents) {
  Faces passed{};
  for (const SourceExtent& box : extents)
    for (const Position& corner : cornersOf(box.low, box.high))
      for (int axis = 1; axis < scan.grid.dimensions; ++axis) {
        const double index = scan.indicesAt(corner)[axis];
        if (scan.slidesAlong(axis) && (index < -0.5 || index > scan.grid.size[axis] - 0.5))
          passed[index < 0 ? 0 : 1][axis] = true;
      }
  return passed;
}

}  // namespace

void extendForSources(Problem& problem, bool forAll, const Warn& warn) {
  Model& model = problem.model;
  if (!forAll && !model.isScan) return;
  const ModelGrid grid = model.grid();
  const std::vector<SourceExtent> extents = extentsToHold(problem.survey, grid, forAll);
  const auto lengths = overhangs(problem, extents);
  const double longest = std::max({grid.extent(0), grid.extent(1), grid.extent(2)});
  std::array<Indices, 2> added{};
  std::vector<std::string> faces;
  for (int axis = 0; axis < grid.dimensions; ++axis)
    for (int side = 0; side < 2; ++side) {
      if (lengths[side][axis] == 0) continue;
      if (lengths[side][axis] > std::max(mostScansAway * longest, mostMetresAway)) return;
      added[side][axis] = std::llround(std::ceil(lengths[side][axis] / grid.spacing[axis] + 0.5 - 1e-6));
      faces.push_back(joined(quantityText(added[side][axis] * grid.spacing[axis], "m"),
                             (side == 1) != grid.frame.reverses(axis) ? " at high " : " at low ",
                             grid.frame.nameOf(axis)));
    }
  if (const Faces wet = slantedFacesPassed(model.samples(), extents); wet != Faces{}) {
    setUpright(model, wet);
    faces.emplace_back("beside a slanted face");
  }
  if (faces.empty()) return;
  if (problem.survey.sourceField)
    refuse(
        "-source_field has the model's shape, so the model cannot grow to hold the other sources. Pad both.");
  padWithWater(model, added[0], added[1]);
  model.isExtended = true;
  model.notes.push_back("the model is extended with water to hold the sources: " + listText(faces));
  if (model.passesOverFrame && !forAll)
    warn(
        "The transducer reaches beyond the scan. If its position is in the scanner's coordinates, add -frame "
        "file.");
}

}  // namespace helmholtz
