#include "simulation/sources/source_table.hpp"

#include <algorithm>
#include <map>

#include "formats/input_error.hpp"
#include "simulation/sources/coordinate_columns.hpp"
#include "simulation/sources/geometry.hpp"

namespace helmholtz {

namespace {

std::vector<Column> sourceColumns(double bareScale) {
  std::vector<Column> columns{
      {{"shot"}},
      {{"name", "id"}},
      {{"element", "index", "number", "no", "#", "el", "elem", "element_number", "element_id", "element_#"}},
      {{"channel"}},
      {{"kind", "type"}},
      {{"amplitude"}},
      {{"phase"}, "rad"},
      {{"delay"}, "s"},
      {{"velocity"}, "m/s"},
      {{"aperture", "diameter"}, "m", bareScale},
      {{"hole"}, "m", bareScale},
      {{"width"}, "m", bareScale},
      {{"height"}, "m", bareScale}};
  for (const char* prefix : {"", "focus_"}) addCoordinateColumns(columns, prefix, "m", bareScale);
  for (const char* prefix : {"normal_", "side_"}) addCoordinateColumns(columns, prefix, "");
  return columns;
}

bool countsItsRows(const Table& table) {
  const double first = table.number(0, "element");
  for (Index row = 0; row < table.rows(); ++row)
    if (table.number(row, "element") != first + static_cast<double>(row)) return false;
  return table.rows() > 1 && (first == 0 || first == 1);
}

// Shots 1 m apart also count 1, 2, 3, so only a table that is described as a maker's may begin with an index.
Table openSourceTable(const std::string& path, int dimensions, const SourceTableInputs& inputs) {
  const std::vector<Column> columns = sourceColumns(inputs.metresPerUnit.value_or(1));
  std::vector<std::string> untitled = plainCoordinates(dimensions);
  untitled.insert(untitled.end(), {"amplitude", "phase"});
  if (inputs.metresPerUnit || inputs.elements.hasSize() || inputs.placement.moves()) {
    std::vector<std::string> indexed = untitled;
    indexed.insert(indexed.begin(), "element");
    Table table(path, columns, indexed);
    if (table.isTitled() || (table.has(untitled[dimensions - 1]) && countsItsRows(table))) return table;
  }
  return {path, columns, untitled};
}

std::optional<SourceKind> kindInRow(const Table& table, Index row) {
  const std::string kind = table.keyword(row, "kind");
  if (kind.empty()) return {};
  for (const SourceKind known :
       {SourceKind::point, SourceKind::piston, SourceKind::bowl, SourceKind::rectangle})
    if (kind == kindName(known)) return known;
  refuse(table.where(row), ": there is no source of kind '", kind,
         "'. Use point, piston, bowl or rectangle.");
}

// The last axis along which all positions agree.
std::optional<Position> normalOfFlatArray(const std::vector<Position>& positions, int dimensions) {
  for (int a = dimensions - 1; a >= 0; --a)
    if (std::all_of(positions.begin(), positions.end(),
                    [&](const Position& at) { return at[a] == positions[0][a]; })) {
      Position normal{};
      normal[a] = 1;
      return normal;
    }
  return {};
}

struct ElementRow {
  Source source;
  std::optional<Position> focus, side;
};

ElementRow elementInRow(const Table& table, const CoordinateColumns& coordinates, Index row,
                        const Position& position, const ElementDefaults& defaults) {
  const std::optional<SourceKind> kind = kindInRow(table, row);
  static const ElementDefaults none;
  const ElementDefaults& usual = kind == SourceKind::point ? none : defaults;
  const auto cell = [&](const char* column, std::optional<double> otherwise) {
    return table.text(row, column).empty() ? otherwise : table.optionalNumber(row, column);
  };
  auto focus = coordinates.optional(row, "focus_"), normal = coordinates.optional(row, "normal_");
  if (focus && normal) refuse(table.where(row), ": both a focus and a normal are given. Leave one blank.");
  if (!focus && !normal) focus = usual.focus, normal = usual.normal;
  const auto velocity = cell("velocity", usual.velocity);
  Source source{SourceKind::point, position};
  source.focus = focus.value_or(position);
  source.normal = normal.value_or(displacement(position, source.focus));
  const bool ownSize = cell("aperture", {}) || cell("width", {}) || cell("height", {});
  source.aperture = cell("aperture", ownSize ? std::nullopt : usual.aperture).value_or(0);
  source.width = cell("width", source.aperture != 0 ? std::nullopt : usual.width).value_or(0);
  source.height = cell("height", source.aperture != 0 ? std::nullopt : usual.height).value_or(0);
  source.hole = cell("hole", {}).value_or(0);
  source.delay = cell("delay", {}).value_or(0);
  source.amplitude = velocity.value_or(1) * cell("amplitude", {}).value_or(1) *
                     std::polar(1.0, cell("phase", {}).value_or(0));
  const bool hasSides = source.width != 0 || source.height != 0,
             isRound = source.aperture != 0 || source.hole != 0;
  const SourceKind implied = hasSides ? SourceKind::rectangle
                             : focus  ? SourceKind::bowl
                             : normal ? SourceKind::piston
                                      : SourceKind::point;
  source.kind = kind.value_or(usual.kind.value_or(implied));

  if (source.kind == SourceKind::point && (isRound || hasSides || velocity))
    refuse(table.where(row), ": a point has no aperture, hole, width or velocity. Leave them blank, or give ",
           "normal_x... or -element_normal for a piston, or focus_x... or -element_focus for a bowl.");
  if (source.kind == SourceKind::rectangle ? isRound : hasSides)
    refuse(table.where(row),
           ": a rectangle has a width and a height, and a piston or bowl an aperture. Give either.");
  if (source.kind == SourceKind::bowl && !focus)
    refuse(table.where(row), ": the bowl has no focus. Give its centre of curvature as focus_x...");
  return {source, focus, coordinates.optional(row, "side_")};
}

// All of a curved array's heights lie one way, however far round an element sits.
Position usualSide(const Source& rectangle, const Position& arrayAxis) {
  const Position side = sideOfArray(arrayAxis),
                 across = crossProduct(crossProduct(arrayAxis, side), rectangle.normal);
  return lengthOf(across) > 1e-6 * lengthOf(rectangle.normal) ? across : side;
}

}  // namespace

std::vector<Shot> readShots(const std::string& path, int dimensions, const SourceTableInputs& inputs) {
  const Table table = openSourceTable(path, dimensions, inputs);
  const CoordinateColumns coordinates(table, {"", "focus_", "normal_", "side_"}, dimensions);
  ElementDefaults defaults = inputs.elements;
  if (defaults.focus && defaults.normal)
    refuse("-element_focus and -element_normal both aim the elements. Keep one.");
  std::vector<Position> positions(table.rows());
  for (Index row = 0; row < table.rows(); ++row)
    positions[row] = coordinates.position(row, defaults.hasSize());
  if (defaults.hasSize() && !defaults.focus && !defaults.normal)
    defaults.normal = normalOfFlatArray(positions, dimensions);

  std::vector<Source> elements;
  std::vector<std::optional<Position>> sides;
  std::optional<Position> sharedFocus;
  for (Index row = 0; row < table.rows(); ++row) {
    const auto [source, focus, side] = elementInRow(table, coordinates, row, positions[row], defaults);
    checkSource(source, dimensions, table.where(row));
    sharedFocus = row == 0 || focus == sharedFocus ? focus : std::nullopt;
    elements.push_back(source);
    sides.push_back(side);
  }
  const Position axis = axisOfArray(elements, dimensions);
  for (Index row = 0; row < table.rows(); ++row)
    if (Source& element = elements[row]; element.kind == SourceKind::rectangle) {
      if (!orient(element, sides[row].value_or(usualSide(element, axis))))
        refuse(table.where(row),
               ": the side is zero or lies along the normal. Give the direction of the width.");
      if (dimensions < 3) element.height = 0;
    }
  if (inputs.placement.moves()) placeArray(elements, sharedFocus, inputs.placement, dimensions);

  std::vector<Shot> shots;
  std::map<std::string, Index> shotByName;
  for (Index row = 0; row < table.rows(); ++row) {
    const std::string name = table.has("shot") ? table.text(row, "shot") : "1";
    if (name.empty())
      refuse(table.where(row), ": the shot is blank. Name the shot that this source fires in.");
    const auto [place, isNew] = shotByName.emplace(name, sizeOf(shots));
    if (isNew) shots.push_back({name, {}});
    shots[place->second].sources.push_back(elements[row]);
  }
  return shots;
}

}  // namespace helmholtz
