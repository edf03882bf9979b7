// Picks one of a file's arrays, and finds its axes among the others.
#include <cmath>

#include "formats/input_error.hpp"
#include "formats/readers/named_axes.hpp"
#include "formats/readers/readers.hpp"
#include "formats/text/units.hpp"

namespace helmholtz {
namespace {

// MATLAB users write a.b for what HDF5 calls /a/b.
std::string looseName(const std::string& dataset) {
  std::string name = lowerCase(dataset);
  std::replace(name.begin(), name.end(), '.', '/');
  return name.substr(std::min(name.find_first_not_of('/'), name.size()));
}

// Without a name, the arrays of most axes are meant: beside a model, vectors and scalars describe it.
std::vector<std::string> candidates(const std::vector<DatasetEntry>& entries, const std::string& wanted) {
  const auto weight = [](const DatasetEntry& entry) {
    const bool describes = (coordinateNamed(entry.name) && longAxes(entry.shape).size() < 2) ||
                           entry.name == "spacing" || entry.name == "origin";
    return describes ? 0 : std::min<Index>(sizeOf(longAxes(entry.shape)), 2);
  };
  Index most = 0;
  for (const DatasetEntry& entry : entries) most = std::max(most, weight(entry));
  std::vector<std::string> names;
  for (const DatasetEntry& entry : entries) {
    if (entry.name == wanted) return {wanted};
    if (wanted.empty() ? weight(entry) == most : looseName(entry.name) == looseName(wanted))
      names.push_back(entry.name);
  }
  return names;
}

std::string chosenDataset(const std::vector<DatasetEntry>& entries, const ArrayName& name) {
  if (entries.empty())
    refuse(name.path, " holds no numeric array. Save the model as a full array of numbers.");
  const std::vector<std::string> names = candidates(entries, name.dataset);
  if (names.size() == 1) return names[0];
  std::vector<std::string> listing;
  for (const DatasetEntry& entry : entries)
    if (listing.size() < 30) listing.push_back(joined(entry.name, " (", shapeText(entry.shape), ")"));
  refuse(name.path, names.empty() ? " has no numeric array named " + name.dataset : " holds several arrays",
         ". Name one, as in ", name.path, ':', names.empty() ? candidates(entries, "")[0] : names[0],
         ". It has ", commaList(listing), listing.size() < entries.size() ? " and more." : ".");
}

struct AxisVector {
  std::vector<double> values;
  std::string unit;
};

// Empty unless the file has a real vector of that name and length.
AxisVector vectorNamed(Container& container, const std::string& name, Index length) {
  constexpr Index longestAxisVector = 1 << 24;
  for (const DatasetEntry& entry : container.entries) {
    const std::vector<int> axes = longAxes(entry.shape);
    if (entry.name != name || axes.size() > 1 || length > longestAxisVector) continue;
    if ((axes.empty() ? 1 : entry.shape[axes[0]]) != length) continue;
    const auto array = container.open(name);
    if (!array->info.complex)
      return {array->read(Box::whole(array->info.shape), SamplePart::real), array->info.unit};
  }
  return {};
}

// One axis per name, from the vector of that name. Empty unless all are there and fit.
std::vector<NamedAxis> axesNamed(Container& container, const std::string& group,
                                 const std::vector<std::string>& names, const ArrayShape& shape) {
  const std::vector<int> lengthy = longAxes(shape);
  std::vector<NamedAxis> axes;
  for (size_t i = 0; i < lengthy.size() && lengthy.size() <= names.size(); ++i) {
    const AxisVector vector = vectorNamed(container, group + names[i], shape[lengthy[i]]);
    if (vector.values.empty()) return {};
    axes.push_back(NamedAxis::through(names[i], vector.unit, vector.values));
  }
  return axes;
}

// The vectors x, y and z, in the first order in which their lengths fit.
std::vector<NamedAxis> axesBeside(Container& container, const std::string& group, const ArrayShape& shape) {
  using Names = std::vector<std::string>;
  const size_t dimensions = longAxes(shape).size();
  const std::vector<Names> orders =
      dimensions == 2 ? std::vector<Names>{{"x", "y"}, {"x", "z"}, {"z", "x"}, {"y", "x"}}
                      : std::vector<Names>{{"x", "y", "z"}, {"z", "y", "x"}, {"y", "x", "z"},
                                           {"z", "x", "y"}, {"x", "z", "y"}, {"y", "z", "x"}};
  for (const Names& order : orders)
    if (auto axes = axesNamed(container, group, order, shape); !axes.empty()) return axes;
  return {};
}

// The axes that NetCDF calls dimensions. One without coordinates has only its name.
std::vector<NamedAxis> attachedAxes(Container& container, const ArrayInfo& info) {
  std::vector<NamedAxis> axes;
  for (const int axis : longAxes(info.shape)) {
    const std::string& dataset = info.axisNames[axis];
    const AxisVector vector = vectorNamed(container, dataset, info.shape[axis]);
    axes.push_back(NamedAxis::through(dataset.substr(dataset.rfind('/') + 1), vector.unit, vector.values));
  }
  return axes;
}

// The vectors xi, yi and zi of the Aubry benchmarks' files, which are in millimetres without saying so.
bool takeBenchmarkAxes(Container& container, const std::string& group, ArrayInfo& info) {
  std::vector<NamedAxis> axes = axesNamed(container, group, {"xi", "yi", "zi"}, info.shape);
  for (NamedAxis& axis : axes) {
    // Steps outside this range are no scan's millimetres.
    if (axis.unit.empty() && (axis.step < 0.05 || axis.step > 2)) return false;
    if (axis.unit.empty()) axis.unit = "mm";
  }
  if (axes.empty()) return false;
  adoptAxes(axes, info);
  info.notes.emplace_back("spacing and origin are from xi, yi and zi, taken as millimetres");
  return true;
}

// One value per long axis, or one for all, spread over the stored axes.
std::vector<double> valuesByAxis(Container& container, const std::string& name, const ArrayShape& shape) {
  const std::vector<int> axes = longAxes(shape);
  AxisVector given = vectorNamed(container, name, sizeOf(axes));
  if (given.values.empty()) given = vectorNamed(container, name, 1);
  const std::optional<double> metres = unitFactor(given.unit.empty() ? "m" : given.unit, "m");
  if (given.values.empty() || !metres) return {};
  std::vector<double> values(shape.size(), 1);
  for (size_t i = 0; i < axes.size(); ++i) values[axes[i]] = given.values[i % given.values.size()] * *metres;
  return values;
}

void findAxes(Container& container, const std::string& dataset, ArrayInfo& info) {
  const std::string group = dataset.substr(0, dataset.find_last_of("/.") + 1);
  adoptAxes(info.axisNames.empty() ? axesBeside(container, group, info.shape) : attachedAxes(container, info),
            info);
  if (!info.spacing.empty() || takeBenchmarkAxes(container, group, info)) return;
  info.spacing = valuesByAxis(container, group + "spacing", info.shape);
  if (info.origin.empty()) info.origin = valuesByAxis(container, group + "origin", info.shape);
}

}  // namespace

std::unique_ptr<StoredArray> openDataset(Container& container, const ArrayName& name) {
  const std::string dataset = chosenDataset(container.entries, name);
  auto array = container.open(dataset);
  if (name.dataset.empty()) array->info.description += ", array " + dataset;
  if (array->info.spacing.empty()) findAxes(container, dataset, array->info);
  for (std::string& axis : array->info.axisNames) axis.erase(0, axis.rfind('/') + 1);
  return array;
}

std::unique_ptr<StoredArray> unpacked(std::unique_ptr<StoredArray> array,
                                      const std::function<std::vector<double>(const char*)>& attribute,
                                      std::vector<double> usualFill) {
  const std::vector<double> slope = attribute("scale_factor"), intercept = attribute("add_offset");
  std::vector<double> marks = attribute("_FillValue");
  if (marks.empty()) marks = std::move(usualFill);
  for (const double mark : attribute("missing_value")) {
    marks.push_back(mark);
    // It may be a double beside samples that are floats.
    marks.push_back(static_cast<float>(mark));
  }
  // Zero is the background of masks and labels, and is refused as a speed or a density anyway.
  if (intercept.empty()) marks.erase(std::remove(marks.begin(), marks.end(), 0.0), marks.end());
  return rescaled(withMissing(std::move(array), marks), slope.empty() ? 1 : slope[0],
                  intercept.empty() ? 0 : intercept[0]);
}

}  // namespace helmholtz
