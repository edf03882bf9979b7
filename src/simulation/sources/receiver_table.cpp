#include "simulation/sources/receiver_table.hpp"

#include <map>

#include "formats/input_error.hpp"
#include "formats/text/strings.hpp"
#include "simulation/sources/coordinate_columns.hpp"

namespace helmholtz {

namespace {

std::vector<std::vector<Index>> receiversByShot(const Table& table, const std::vector<Shot>& shots) {
  std::map<std::string, Index> shotByName;
  for (const Shot& shot : shots) shotByName.emplace(shot.name, sizeOf(shotByName));
  std::vector<std::vector<Index>> byShot(shots.size());
  for (Index row = 0; row < table.rows(); ++row) {
    const std::string name = table.text(row, "shot");
    if (name.empty()) {
      for (std::vector<Index>& receivers : byShot) receivers.push_back(row);
    } else if (const auto shot = shotByName.find(name); shot != shotByName.end()) {
      byShot[shot->second].push_back(row);
    } else {
      refuse(table.where(row), ": no shot is called ", excerpt(name),
             ". Spell it as the shot column of -sources does, or leave it blank to record all shots.");
    }
  }
  return byShot;
}

}  // namespace

ReceiverTable readReceivers(const std::string& path, int dimensions, const std::vector<Shot>& shots,
                            double metresPerUnit) {
  std::vector<Column> columns{{{"name", "id", "receiver", "station"}},
                              {{"index", "number", "no", "#", "element", "channel"}},
                              {{"shot"}}};
  addCoordinateColumns(columns, "", "m", metresPerUnit);
  const Table table(path, columns, plainCoordinates(dimensions));
  const CoordinateColumns coordinates(table, {""}, dimensions);
  ReceiverTable receivers;
  const char* naming = table.has("name") ? "name" : "index";
  for (Index row = 0; row < table.rows(); ++row) {
    receivers.positions.push_back(coordinates.position(row));
    if (table.has(naming)) receivers.roles.names.push_back(table.text(row, naming));
  }
  if (table.has("shot")) receivers.roles.byShot = receiversByShot(table, shots);
  receivers.roles.secondAxisIsZ = dimensions == 2 && coordinates.letters()[1] == "z";
  return receivers;
}

}  // namespace helmholtz
