#include "formats/readers/point_list.hpp"

#include <cmath>
#include <map>

#include "formats/input_error.hpp"
#include "formats/readers/named_axes.hpp"
#include "formats/text/strings.hpp"
#include "formats/text/units.hpp"

namespace helmholtz {
namespace {

constexpr Index mostListedNumbers = Index{1} << 27;
// Fewer rows may look like a grid's points by chance.
constexpr Index fewestUntitledPoints = 9;

struct PointColumn {
  Index place = 0;
  std::string name, unit;
};

// Takes x, x (km), x [km], x_km and x/km.
PointColumn pointColumn(Index place, const std::string& title) {
  const size_t bracket = title.find_first_of("(["), mark = title.find_first_of("_/");
  if (bracket != std::string::npos)
    return {place, std::string(trimmed(title.substr(0, bracket))),
            title.substr(bracket + 1, title.find_first_of(")]") - bracket - 1)};
  for (const char* unit : {"m", "m/s", "kg/m3"})
    if (mark != std::string::npos && unitFactor(title.substr(mark + 1), unit))
      return {place, title.substr(0, mark), title.substr(mark + 1)};
  return {place, title, ""};
}

class PointList {
 public:
  explicit PointList(StoredArray& rows)
      : points_(rows.info.shape[0]),
        columns_(rows.info.shape[1]),
        numbers_(rows.read(Box::whole(rows.info.shape), SamplePart::real)) {}

  // Finds the lines of the grid. Returns how many points they make.
  double layOut(const std::vector<PointColumn>& coordinates) {
    coordinates_ = coordinates;
    axes.clear();
    shape.clear();
    double crossings = 1;
    for (const PointColumn& column : coordinates) {
      const std::vector<double> lines = distinctIn(column.place);
      axes.push_back(NamedAxis::through(column.name, column.unit.empty() ? "m" : column.unit, lines));
      shape.push_back(sizeOf(lines));
      crossings *= sizeOf(lines);
    }
    return crossings;
  }

  bool isEven() const {
    return samplesIn(shape) > 0 && std::none_of(axes.begin(), axes.end(), std::mem_fn(&NamedAxis::uneven));
  }

  // Empty if two rows give the same point.
  std::vector<double> valuesIn(Index column) const {
    std::vector<double> values(samplesIn(shape), NAN);
    std::vector<bool> given(values.size());
    for (Index row = 0; row < points_; ++row) {
      Index offset = 0;
      for (size_t i = 0; i < axes.size(); ++i)
        if (shape[i] > 1)
          offset = offset * shape[i] +
                   std::llround((at(row, coordinates_[i].place) - axes[i].first) / axes[i].step);
      if (given[offset]) return {};
      given[offset] = true;
      values[offset] = at(row, column);
    }
    return values;
  }

  ArrayShape shape;
  std::vector<NamedAxis> axes;

 private:
  double at(Index row, Index column) const { return numbers_[row * columns_ + column]; }

  // Rising, and without those that differ only by rounding. Empty if one is not finite.
  std::vector<double> distinctIn(Index column) const {
    std::vector<double> values(points_);
    for (Index row = 0; row < points_; ++row)
      if (!std::isfinite(values[row] = at(row, column))) return {};
    std::sort(values.begin(), values.end());
    const double rounding = 1e-9 * (values.back() - values.front());
    const auto alike = [=](double low, double high) { return high - low <= rounding; };
    values.erase(std::unique(values.begin(), values.end(), alike), values.end());
    return values;
  }

  Index points_, columns_;
  std::vector<double> numbers_;
  std::vector<PointColumn> coordinates_;
};

struct PointColumns {
  std::vector<PointColumn> coordinates, values;
};

PointColumns titledColumns(const std::vector<std::string>& titles) {
  std::map<int, PointColumn> coordinates;
  PointColumns columns;
  for (Index place = 0; place < sizeOf(titles); ++place) {
    const PointColumn column = pointColumn(place, titles[place]);
    const std::optional<int> coordinate = coordinateNamed(column.name);
    if (!(coordinate && coordinates.emplace(*coordinate, column).second) && !column.name.empty())
      columns.values.push_back(column);
  }
  for (const auto& entry : coordinates) columns.coordinates.push_back(entry.second);
  return columns;
}

// The first two or three columns, if they cover most of an even grid. The others go by their numbers.
PointColumns untitledColumns(PointList& list, const ArrayShape& rows) {
  for (Index axes = 2; axes < std::min<Index>(rows[1], 4); ++axes) {
    PointColumns columns;
    for (Index place = 0; place < rows[1]; ++place)
      (place < axes ? columns.coordinates : columns.values)
          .push_back({place, place < axes ? "" : std::to_string(place + 1), ""});
    const double crossings = list.layOut(columns.coordinates);
    if (crossings >= rows[0] && crossings < 2 * rows[0] && list.isEven() && longAxes(list.shape).size() > 1 &&
        !list.valuesIn(0).empty())
      return columns;
  }
  return {};
}

const PointColumn& chosenColumn(const std::vector<PointColumn>& values, const ArrayName& name) {
  std::vector<std::string> names;
  for (const PointColumn& column : values) {
    if (name.dataset.empty() ? values.size() == 1 : lowerCase(column.name) == lowerCase(name.dataset))
      return column;
    names.push_back(column.name);
  }
  refuse(name.path, " is a list of points, with values in the columns ", commaList(names),
         ". Keep one, or in a text file name one, as in FILE:", names[0], '.');
}

}  // namespace

bool namesCoordinates(const std::vector<std::string>& titles) {
  const std::vector<PointColumn> coordinates = titledColumns(titles).coordinates;
  const auto [first, last] =
      std::minmax_element(coordinates.begin(), coordinates.end(),
                          [](const PointColumn& a, const PointColumn& b) { return a.place < b.place; });
  // In a sentence, such as "speed by x and z", they are not side by side.
  return titles.size() > 1 && !coordinates.empty() && last->place - first->place < sizeOf(coordinates);
}

std::unique_ptr<StoredArray> gridOfPoints(StoredArray& rows, const std::vector<std::string>& titles,
                                          const ArrayName& name) {
  const ArrayShape& size = rows.info.shape;
  if (size.size() != 2 || rows.info.complex) return nullptr;
  const bool small = samplesIn(size) <= mostListedNumbers;
  if (titles.empty() && !(small && size[0] >= fewestUntitledPoints && size[1] >= 3 && size[1] <= 6))
    return nullptr;
  if (!small)
    refuse(name.path, " is past the limit of 2^27 numbers for a list of points. Save it as a grid.");
  PointList list(rows);
  const PointColumns columns = titles.empty() ? untitledColumns(list, size) : titledColumns(titles);
  if (columns.coordinates.empty()) return nullptr;
  if (columns.values.empty()) refuse(name.path, " is a list of points without values. Add a column of them.");
  const PointColumn& column = chosenColumn(columns.values, name);
  const bool fits = list.layOut(columns.coordinates) == size[0] && list.isEven();
  if (samplesIn(list.shape) == 0)
    refuse(name.path, " has NaN or infinity among its coordinates. Remove those rows.");
  std::vector<double> values = fits ? list.valuesIn(column.place) : std::vector<double>{};
  if (values.empty())
    refuse(
        name.path, " is a list of ", size[0], " points, whose coordinates take ", shapeText(list.shape),
        " values. They do not fill an even grid once. Interpolate them onto one, as with SciPy's griddata.");

  auto grid = arrayInMemory(list.shape, std::move(values));
  ArrayInfo& info = grid->info;
  info.description = rows.info.description + ", a list of points";
  info.unit = column.unit;
  std::vector<NamedAxis> axes;
  for (const int axis : longAxes(list.shape)) axes.push_back(list.axes[axis]);
  adoptAxes(axes, info);
  info.notes.push_back(joined("the rows are read as points on a grid of ", shapeText(list.shape),
                              columns.coordinates[0].unit.empty() ? ", with coordinates in metres" : ""));
  return grid;
}

}  // namespace helmholtz
