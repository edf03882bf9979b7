#include "simulation/sources/array_placement.hpp"

#include <algorithm>

#include "formats/input_error.hpp"
#include "simulation/sources/geometry.hpp"
#include "simulation/sources/sheet.hpp"

namespace helmholtz {

namespace {

// Where the shortest turn from `from` to `to` takes `side`. A half turn is about `side` itself in 3D.
Position turnedSide(const Position& side, const Position& from, const Position& to, int dimensions) {
  const double cosine = dotProduct(from, to);
  if (cosine < 1e-9 - 1) return moved({}, dimensions == 3 ? 1 : -1, side);
  return unitVector(partAcross(moved(side, -dotProduct(side, to) / (1 + cosine), moved(from, 1, to)), to));
}

}  // namespace

Position axisOfArray(const std::vector<Source>& elements, int dimensions) {
  constexpr double cosineOf15Degrees = 0.9659;
  Position sum{}, axis{};
  for (const Source& element : elements)
    if (element.kind != SourceKind::point) sum = moved(sum, 1, facing(element));
  // A closed ring faces no way.
  if (lengthOf(sum) < 1e-3 * sizeOf(elements)) {
    axis[dimensions - 1] = 1;
    return axis;
  }
  const int nearest = nearestAxis(sum);
  axis[nearest] = std::copysign(1.0, sum[nearest]);
  return dotProduct(axis, unitVector(sum)) > cosineOf15Degrees ? axis : unitVector(sum);
}

Position sideOfArray(const Position& axis) {
  return unitVector(partAcross(nearestAxis(axis) == 0 ? Position{0, 1, 0} : Position{1, 0, 0}, axis));
}

void placeArray(std::vector<Source>& elements, const std::optional<Position>& focus,
                const ArrayPlacement& placement, int dimensions) {
  if (placement.origin && placement.focus)
    refuse("-array_origin and -array_focus both place the array. Keep one.");
  if (placement.focus && !focus)
    refuse("-array_focus needs elements with one focus. Give -element_focus, or use -array_origin.");
  if (placement.direction && !(lengthOf(*placement.direction) > 0))
    refuse("-array_direction is zero. Give the way that the array faces.");
  const Position axis = axisOfArray(elements, dimensions), side = sideOfArray(axis);
  const Position newAxis = unitVector(placement.direction.value_or(axis));
  Position newSide = turnedSide(side, axis, newAxis, dimensions);
  if (placement.side) {
    newSide = partAcross(*placement.side, newAxis);
    if (!(lengthOf(newSide) > 1e-6 * lengthOf(*placement.side)))
      refuse("-array_side is zero or lies along the beam. Give a direction across it.");
    newSide = unitVector(newSide);
  }
  const auto turned = [&](const Position& way) {
    const Position inPlane = moved(moved({}, dotProduct(way, axis), newAxis), dotProduct(way, side), newSide);
    return moved(inPlane, dotProduct(way, crossProduct(axis, side)), crossProduct(newAxis, newSide));
  };
  const Position shift = placement.focus && focus ? displacement(turned(*focus), *placement.focus)
                                                  : placement.origin.value_or(Position{});
  for (Source& element : elements)
    element = mapped(
        element, [&](const Position& place) { return moved(turned(place), 1, shift); }, turned);
}

}  // namespace helmholtz
