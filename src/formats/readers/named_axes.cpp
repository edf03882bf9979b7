#include "formats/readers/named_axes.hpp"

#include <cmath>
#include <numeric>
#include <set>

#include "formats/input_error.hpp"
#include "formats/readers/stored_array.hpp"
#include "formats/text/units.hpp"

namespace helmholtz {
namespace {

// By the axes' names if these tell them apart, and otherwise in the axes' order.
std::vector<int> coordinatesOfAxes(const std::vector<NamedAxis>& axes) {
  std::vector<int> named, inOrder(axes.size());
  std::iota(inOrder.begin(), inOrder.end(), 0);
  for (const NamedAxis& axis : axes)
    if (const auto coordinate = coordinateNamed(axis.name)) named.push_back(*coordinate);
  return std::set(named.begin(), named.end()).size() == axes.size() ? named : inOrder;
}

// Says why, where the user may wonder.
bool givesLengths(const NamedAxis& axis, ArrayInfo& info) {
  const std::string name = axis.name.empty() ? "an axis" : "the axis " + axis.name;
  if (axis.uneven)
    info.warnings.push_back(joined("The file's coordinates along ", name, " are not evenly spaced, and no ",
                                   "-spacing fits them. Interpolate the model onto an even grid."));
  if (axis.step == 0 || axis.unit.empty()) return false;
  if (unitFactor(axis.unit, "m")) return true;
  info.notes.push_back(joined(name, " is in ", axis.unit, ", which is no length, so its spacing is ignored"));
  return false;
}

}  // namespace

NamedAxis NamedAxis::through(const std::string& name, const std::string& unit,
                             const std::vector<double>& coordinates) {
  if (coordinates.size() < 2) return {name, unit};
  const double first = coordinates[0], step = (coordinates.back() - first) / (sizeOf(coordinates) - 1);
  for (Index i = 0; i < sizeOf(coordinates); ++i)
    if (!(std::abs(coordinates[i] - first - i * step) < 0.01 * std::abs(step)))
      return {name, unit, first, 0, true};
  return {name, unit, first, step};
}

void adoptAxes(const std::vector<NamedAxis>& axes, ArrayInfo& info) {
  if (axes.empty() || axes.size() > 3) return;
  const std::vector<int> stored = longAxes(info.shape), coordinates = coordinatesOfAxes(axes);
  const size_t count = info.shape.size();
  info.axisNames.assign(count, "");
  bool complete = true;
  for (size_t i = 0; i < axes.size(); ++i) {
    info.axisNames[stored[i]] = axes[i].name;
    complete = givesLengths(axes[i], info) && complete;
  }
  if (!complete) return;
  FileFrame frame{FileFrame::Space::plain, {}, std::vector<Triple>(count), std::vector<double>(count, 1)};
  info.origin.assign(count, 0);
  for (size_t i = 0; i < axes.size(); ++i) {
    const double metres = unitFactor(axes[i].unit, "m").value_or(1);
    info.inFeet = info.inFeet || metres == unitFactor("ft", "m");
    frame.origin[coordinates[i]] = axes[i].first * metres;
    frame.steps[stored[i]] = std::abs(axes[i].step) * metres;
    frame.directions[stored[i]][coordinates[i]] = axes[i].step > 0 ? 1 : -1;
    // Positions along an array's axis always grow, so they cannot start from a coordinate that falls.
    if (axes[i].step > 0) info.origin[stored[i]] = axes[i].first * metres;
  }
  info.spacing = frame.steps;
  info.frame = frame;
}

}  // namespace helmholtz
