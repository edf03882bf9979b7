#include "simulation/sources/source_table.hpp"

#include <map>

#include "formats/input_error.hpp"
#include "formats/table.hpp"
#include "simulation/sources/geometry.hpp"

namespace helmholtz {

namespace {

std::vector<std::string> coordinateNames(const std::string& prefix, int dimensions) {
  std::vector<std::string> names{prefix + "x", prefix + "y", prefix + "z"};
  names.resize(dimensions);
  return names;
}

void addCoordinateColumns(std::vector<Column>& columns, const std::string& prefix, int dimensions,
                          const std::string& unit) {
  for (const std::string& name : coordinateNames(prefix, dimensions)) columns.push_back({{name}, unit});
}

// Nothing if all its cells are blank.
std::optional<Position> optionalPosition(const Table& table, Index row, const std::string& prefix,
                                         int dimensions) {
  const std::vector<std::string> names = coordinateNames(prefix, dimensions);
  bool given = prefix.empty();
  for (const std::string& name : names) given = given || !table.text(row, name).empty();
  if (!given) return std::nullopt;
  Position position{};
  for (int a = 0; a < dimensions; ++a) {
    table.require(names[a]);
    position[a] = table.number(row, names[a]);
  }
  return position;
}

Position positionInRow(const Table& table, Index row, int dimensions) {
  return optionalPosition(table, row, "", dimensions).value_or(Position{});
}

SourceKind kindInRow(const Table& table, Index row, bool hasFocus, bool hasNormal) {
  const std::string kind = table.keyword(row, "kind");
  if (kind.empty()) return hasFocus ? SourceKind::bowl : hasNormal ? SourceKind::piston : SourceKind::point;
  if (kind == "point") return SourceKind::point;
  if (kind == "piston") return SourceKind::piston;
  if (kind == "bowl") return SourceKind::bowl;
  refuse(table.where(row), ": there is no source of kind '", kind, "'. Use point, piston or bowl.");
}

Source sourceInRow(const Table& table, Index row, int dimensions) {
  const auto focus = optionalPosition(table, row, "focus_", dimensions);
  const auto normal = optionalPosition(table, row, "normal_", dimensions);
  const auto velocity = table.optionalNumber(row, "velocity"),
             amplitude = table.optionalNumber(row, "amplitude");
  Source source;
  source.kind = kindInRow(table, row, focus.has_value(), normal.has_value());
  source.position = positionInRow(table, row, dimensions);
  source.focus = focus.value_or(source.position);
  source.normal = normal.value_or(displacement(source.position, source.focus));
  source.aperture = table.optionalNumber(row, "aperture").value_or(0);
  source.hole = table.optionalNumber(row, "hole").value_or(0);
  source.delay = table.optionalNumber(row, "delay").value_or(0);
  source.amplitude = velocity.value_or(1) * amplitude.value_or(1) *
                     std::polar(1.0, table.optionalNumber(row, "phase").value_or(0));

  if (source.kind == SourceKind::point && (source.aperture != 0 || source.hole != 0 || velocity))
    refuse(table.where(row), ": a point has no aperture, hole or velocity. Leave them blank, or give ",
           "normal_x... for a piston or focus_x... for a bowl.");
  if (source.kind == SourceKind::bowl && !focus)
    refuse(table.where(row), ": the bowl has no focus. Give its centre of curvature as focus_x...");
  if (focus && normal) refuse(table.where(row), ": both a focus and a normal are given. Leave one blank.");
  checkSource(source, dimensions, table.where(row));
  return source;
}

}  // namespace

std::vector<Shot> readShots(const std::string& path, int dimensions) {
  std::vector<Column> columns{
      {{"shot"}},         {{"name", "id"}}, {{"kind", "type"}},    {{"amplitude"}},
      {{"phase"}, "rad"}, {{"delay"}, "s"}, {{"velocity"}, "m/s"}, {{"aperture", "diameter"}, "m"},
      {{"hole"}, "m"}};
  addCoordinateColumns(columns, "", dimensions, "m");
  addCoordinateColumns(columns, "focus_", dimensions, "m");
  addCoordinateColumns(columns, "normal_", dimensions, "");
  std::vector<std::string> untitled = coordinateNames("", dimensions);
  untitled.insert(untitled.end(), {"amplitude", "phase"});
  const Table table(path, columns, untitled);

  std::vector<Shot> shots;
  std::map<std::string, Index> shotByName;
  for (Index row = 0; row < table.rows(); ++row) {
    const std::string name = table.has("shot") ? table.text(row, "shot") : "1";
    if (name.empty())
      refuse(table.where(row), ": the shot is blank. Name the shot that this source fires in.");
    const auto [place, isNew] = shotByName.emplace(name, sizeOf(shots));
    if (isNew) shots.push_back({name, {}});
    shots[place->second].sources.push_back(sourceInRow(table, row, dimensions));
  }
  return shots;
}

std::vector<Position> readReceivers(const std::string& path, int dimensions) {
  std::vector<Column> columns{{{"name", "id", "receiver"}}};
  addCoordinateColumns(columns, "", dimensions, "m");
  const Table table(path, columns, coordinateNames("", dimensions));
  std::vector<Position> positions;
  for (Index row = 0; row < table.rows(); ++row) positions.push_back(positionInRow(table, row, dimensions));
  return positions;
}

}  // namespace helmholtz
