#include "formats/file_frame.hpp"

#include <nifti2_io.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "formats/text/strings.hpp"

namespace helmholtz {
namespace {

double scalarProduct(const Triple& a, const Triple& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// The part of `way` at right angles to all of `basis`, which is orthonormal.
Triple partAcross(Triple way, const std::vector<Triple>& basis) {
  for (const Triple& unit : basis) {
    const double along = scalarProduct(way, unit);
    for (int i = 0; i < 3; ++i) way[i] -= along * unit[i];
  }
  return way;
}

// Adds axes at right angles until there are three.
FileFrame withThreeAxes(FileFrame frame) {
  FileFrame upright;
  for (const Triple& direction : frame.directions) upright.addAxis(partAcross(direction, upright.directions));
  for (const Triple& coordinate : {Triple{1, 0, 0}, Triple{0, 1, 0}, Triple{0, 0, 1}}) {
    const Triple across = partAcross(coordinate, upright.directions);
    if (scalarProduct(across, across) < 0.3) continue;
    upright.addAxis(across);
    frame.directions.push_back(upright.directions.back());
    frame.steps.push_back(frame.steps[0]);
  }
  return frame;
}

}  // namespace

void FileFrame::addAxis(const Triple& step) {
  const double length = std::sqrt(scalarProduct(step, step));
  steps.push_back(length);
  directions.push_back({step[0] / length, step[1] / length, step[2] / length});
}

bool FileFrame::isSound() const {
  // The sine of the angle between an axis and the earlier ones. No gantry tilts by 60 degrees.
  constexpr double leastSine = 0.5;
  FileFrame upright;
  for (const Triple& direction : directions) {
    upright.addAxis(partAcross(direction, upright.directions));
    if (!(upright.steps.back() > leastSine)) return false;
  }
  return std::isfinite(std::accumulate(steps.begin(), steps.end(), scalarProduct(origin, origin)));
}

Triple FileFrame::positionOf(const std::vector<Index>& indices) const {
  Triple position = origin;
  for (size_t axis = 0; axis < indices.size(); ++axis)
    for (int i = 0; i < 3; ++i) position[i] += indices[axis] * steps[axis] * directions[axis][i];
  return position;
}

std::vector<int> FileFrame::nearestCoordinates() const {
  std::array order{0, 1, 2};
  std::vector<int> best;
  double bestFit = -1;
  do {
    double fit = 0;
    for (size_t axis = 0; axis < directions.size(); ++axis) fit += std::abs(directions[axis][order[axis]]);
    if (fit > bestFit) best.assign(order.begin(), order.begin() + sizeOf(directions)), bestFit = fit;
  } while (std::next_permutation(order.begin(), order.end()));
  return best;
}

FileFrame FileFrame::inRas() const {
  if (space != Space::lps) return *this;
  const auto turned = [](const Triple& lps) { return Triple{-lps[0], -lps[1], lps[2]}; };
  FileFrame frame{Space::ras, turned(origin), {}, steps};
  for (const Triple& direction : directions) frame.directions.push_back(turned(direction));
  return frame;
}

std::optional<int> coordinateNamed(const std::string& name) {
  static const std::map<std::string, int> coordinates = {
      {"x", 0},       {"easting", 0}, {"east", 0},      {"lon", 0},    {"longitude", 0}, {"distance", 0},
      {"lateral", 0}, {"y", 1},       {"northing", 1},  {"north", 1},  {"lat", 1},       {"latitude", 1},
      {"z", 2},       {"depth", 2},   {"elevation", 2}, {"height", 2}, {"altitude", 2}};
  const auto found = coordinates.find(lowerCase(name));
  return found == coordinates.end() ? std::nullopt : std::optional(found->second);
}

ScanPlacement ScanPlacement::of(const FileFrame& frame, const ArrayShape& shape) {
  const FileFrame whole = withThreeAxes(frame.inRas());
  ScanPlacement placement;
  placement.shape = shape;
  placement.unitCode = NIFTI_UNITS_MM;
  placement.affineCode = placement.quaternionCode = NIFTI_XFORM_SCANNER_ANAT;
  nifti_dmat44 matrix{};
  for (int axis = 0; axis < 3; ++axis) {
    placement.voxel[axis] = 1e3 * whole.steps[axis];
    placement.affine[axis][3] = placement.offset[axis] = 1e3 * whole.origin[axis];
    for (int i = 0; i < 3; ++i)
      placement.affine[i][axis] = matrix.m[i][axis] = placement.voxel[axis] * whole.directions[axis][i];
    // A qform cannot hold a shear.
    if (std::abs(scalarProduct(whole.directions[axis], whole.directions[(axis + 1) % 3])) > 1e-4)
      placement.quaternionCode = NIFTI_XFORM_UNKNOWN;
  }
  auto& [b, c, d] = placement.quaternion;
  nifti_dmat44_to_quatern(matrix, &b, &c, &d, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr,
                          &placement.handedness);
  return placement;
}

double ScanPlacement::metresPerUnit() const {
  return unitCode == NIFTI_UNITS_METER ? 1 : unitCode == NIFTI_UNITS_MICRON ? 1e-6 : 1e-3;
}

ScanPlacement::Affine ScanPlacement::quaternionAffine() const {
  const nifti_dmat44 matrix =
      nifti_quatern_to_dmat44(quaternion[0], quaternion[1], quaternion[2], offset[0], offset[1], offset[2],
                              std::abs(voxel[0]), std::abs(voxel[1]), std::abs(voxel[2]), handedness);
  Affine rows{};
  for (int i = 0; i < 3; ++i) std::copy_n(matrix.m[i], 4, rows[i].begin());
  return rows;
}

ScanPlacement ScanPlacement::cropped(const Box& box) const {
  ScanPlacement part = *this;
  const Affine turn = quaternionAffine();
  for (int axis = 0, kept = 0; axis < sizeOf(shape); ++axis) {
    if (shape[axis] == 1) continue;
    for (int i = 0; i < 3 && axis < 3; ++i) {
      part.affine[i][3] += box.first[kept] * affine[i][axis];
      part.offset[i] += box.first[kept] * turn[i][axis];
    }
    part.shape[axis] = box.count[kept++];
  }
  return part;
}

}  // namespace helmholtz
