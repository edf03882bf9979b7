// Where a file says that its samples lie: in a scanner, on a map, or along named axes.
#pragma once

#include <array>
#include <optional>

#include "formats/box.hpp"

namespace helmholtz {

using Triple = std::array<double, 3>;

// The sample with the indices i lies at origin + the sum of i[a] * steps[a] * directions[a].
struct FileFrame {
  // In `ras`, x, y and z grow to the patient's right, front and head. In `lps`, to the left, back and head.
  enum class Space { plain, ras, lps };

  Space space = Space::plain;
  Triple origin{};                 // metres
  std::vector<Triple> directions;  // by axis, of length 1, and not always at right angles
  std::vector<double> steps;       // by axis, in metres; 0 where the file does not say

  // `step` leads from one sample to the next.
  void addAxis(const Triple& step);
  // Whether it is finite, and no two axes nearly coincide.
  bool isSound() const;
  Triple positionOf(const std::vector<Index>& indices) const;
  // By axis, the coordinate that follows it most closely. No two are the same.
  std::vector<int> nearestCoordinates() const;
  // A frame in `lps` as one in `ras`. Any other stays as it is.
  FileFrame inRas() const;
};

// 0, 1 or 2 for an axis with a name such as easting, Y or depth.
std::optional<int> coordinateNamed(const std::string& name);

// A NIfTI header's own account of a frame. It is kept as stored, so that a result overlays the scan.
struct ScanPlacement {
  using Affine = std::array<std::array<double, 4>, 3>;
  Affine affine{};  // the sform
  int affineCode = 0;
  Triple quaternion{}, offset{}, voxel{};  // the qform
  double handedness = 1;
  int quaternionCode = 0;
  int unitCode = 0;
  ArrayShape shape;  // with its axes of length 1

  // `frame` has at most three axes, and all its steps.
  static ScanPlacement of(const FileFrame& frame, const ArrayShape& shape);

  double metresPerUnit() const;
  // The qform as a matrix.
  Affine quaternionAffine() const;
  // `box` has the axes that are longer than 1.
  ScanPlacement cropped(const Box& box) const;
};

}  // namespace helmholtz
