// What the writers record about a field.
#include "formats/writers/writers.hpp"

namespace helmholtz {

RealQuantity FieldJob::quantity() const {
  return header.quantity.value_or(RealQuantity{header.amplitudeOnly ? "amplitude" : "pressure", "Pa"});
}

RealPart FieldJob::storedPart() const { return header.quantity ? realPartOf : amplitudeOf; }

std::string FieldJob::title() const {
  return joined("pseudodiff field ", fieldFormatVersion, ": ", quantity().name, " in ", quantity().unit,
                " at ", header.frequency, " Hz");
}

FileFrame FieldJob::frame() const {
  if (header.frame) return *header.frame;
  FileFrame plain{FileFrame::Space::plain, {}, std::vector<Triple>(axes()), header.spacing};
  for (int axis = 0; axis < axes(); ++axis) {
    plain.origin[axis] = header.origin[axis];
    plain.directions[axis][axis] = 1;
  }
  return plain;
}

std::string FieldJob::axisName(int axis) const { return fieldAxisNames[frame().nearestCoordinates()[axis]]; }

std::vector<double> FieldJob::coordinates(int axis) const {
  const FileFrame own = frame();
  const int coordinate = own.nearestCoordinates()[axis];
  const double way = own.directions[axis][coordinate];
  const bool oblique = std::abs(way) < 1 - 1e-9;
  std::vector<double> values(header.shape[axis]);
  for (Index i = 0; i < sizeOf(values); ++i)
    values[i] = oblique ? i * own.steps[axis] : own.origin[coordinate] + i * way * own.steps[axis];
  return values;
}

std::vector<double> FieldJob::affine() const {
  const FileFrame own = frame();
  std::vector<double> entries;
  for (int i = 0; i < axes(); ++i) {
    for (int axis = 0; axis < axes(); ++axis) entries.push_back(own.steps[axis] * own.directions[axis][i]);
    entries.push_back(own.origin[i]);
  }
  return entries;
}

}  // namespace helmholtz
