// Picks one of a file's arrays, and finds its axes among the others.
#include <cmath>

#include "formats/input_error.hpp"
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
    const bool describes = entry.name == "x" || entry.name == "spacing" || entry.name == "origin";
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

// Zero unless `values` rise in equal steps.
double evenStep(const std::vector<double>& values) {
  if (values.size() < 2) return 0;
  const double step = (values.back() - values.front()) / (sizeOf(values) - 1);
  for (Index i = 0; i < sizeOf(values); ++i)
    if (!(std::abs(values[i] - values[0] - i * step) < 0.01 * step)) return 0;
  return step;
}

// Takes the axes from one vector of coordinates each. A vector without a unit has `usualUnit`.
bool takeCoordinates(Container& container, const std::vector<std::string>& names,
                     const std::string& usualUnit, ArrayInfo& info) {
  const std::vector<int> axes = longAxes(info.shape);
  if (axes.empty() || axes.size() > names.size()) return false;
  std::vector<double> spacing(info.shape.size(), 1), origin(info.shape.size(), 0);
  for (size_t i = 0; i < axes.size(); ++i) {
    const AxisVector axis = vectorNamed(container, names[i], info.shape[axes[i]]);
    const std::optional<double> metres = unitFactor(axis.unit.empty() ? usualUnit : axis.unit, "m");
    const double step = evenStep(axis.values);
    // Steps outside this range are no scan's millimetres.
    const bool doubtful = axis.unit.empty() && (step < 0.05 || step > 2);
    if (!metres || step == 0 || doubtful) return false;
    spacing[axes[i]] = step * *metres;
    origin[axes[i]] = axis.values[0] * *metres;
  }
  info.spacing = spacing;
  info.origin = origin;
  return true;
}

// One value per long axis, or one for all, spread over the stored axes.
std::vector<double> valuesByAxis(Container& container, const std::string& name, const Shape& shape) {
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
  if (takeCoordinates(container, {group + "x", group + "y", group + "z"}, "", info)) return;
  if (longAxes(info.shape).size() == 2 && takeCoordinates(container, {group + "x", group + "z"}, "", info))
    return;
  if (takeCoordinates(container, {group + "xi", group + "yi", group + "zi"}, "mm", info)) {
    info.notes.emplace_back("spacing and origin are from xi, yi and zi, taken as millimetres");
    return;
  }
  info.spacing = valuesByAxis(container, group + "spacing", info.shape);
  if (info.origin.empty()) info.origin = valuesByAxis(container, group + "origin", info.shape);
}

}  // namespace

std::unique_ptr<StoredArray> openDataset(Container& container, const ArrayName& name) {
  const std::string dataset = chosenDataset(container.entries, name);
  auto array = container.open(dataset);
  if (name.dataset.empty()) array->info.description += ", array " + dataset;
  if (array->info.spacing.empty()) findAxes(container, dataset, array->info);
  return array;
}

}  // namespace helmholtz
