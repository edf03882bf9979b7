#include "simulation/sources/coordinate_columns.hpp"

#include <algorithm>

#include "formats/input_error.hpp"

namespace helmholtz {

void addCoordinateColumns(std::vector<Column>& columns, const std::string& prefix, const std::string& unit,
                          double bareScale) {
  for (const std::string& letter : plainCoordinates(3))
    columns.push_back({{prefix + letter}, unit, bareScale});
  if (prefix.empty()) columns.back().names.emplace_back("depth");
}

std::vector<std::string> plainCoordinates(int dimensions) {
  std::vector<std::string> letters{"x", "y", "z"};
  letters.resize(dimensions);
  return letters;
}

CoordinateColumns::CoordinateColumns(const Table& table, const std::vector<std::string>& prefixes,
                                     int dimensions)
    : table_(table), letters_(plainCoordinates(dimensions)) {
  const auto firstUse = [&](const std::string& letter) -> std::optional<Index> {
    for (const std::string& prefix : prefixes)
      for (Index row = 0; table.has(prefix + letter) && row < table.rows(); ++row)
        if (table.optionalNumber(row, prefix + letter).value_or(0) != 0) return row;
    return {};
  };
  if (dimensions == 2 && table.has("z") && (!table.has("y") || (firstUse("z") && !firstUse("y"))))
    letters_[1] = "z";
  for (const std::string& letter : plainCoordinates(3))
    if (std::find(letters_.begin(), letters_.end(), letter) == letters_.end())
      if (const auto row = firstUse(letter))
        refuse(table.where(*row), " has a ", letter, " other than 0, but the model has ", dimensions,
               dimensions == 1 ? " axis. Give x alone." : " axes. Give x and y, or x and z.");
}

Position CoordinateColumns::position(Index row, bool mayLackLast) const {
  Position position{};
  for (Index a = 0; a < sizeOf(letters_); ++a)
    if (!mayLackLast || a == 0 || a + 1 < sizeOf(letters_) || table_.has(letters_[a]))
      position[a] = table_.number(row, letters_[a]);
  return position;
}

std::optional<Position> CoordinateColumns::optional(Index row, const std::string& prefix) const {
  const auto isBlank = [&](const std::string& letter) { return table_.text(row, prefix + letter).empty(); };
  if (std::all_of(letters_.begin(), letters_.end(), isBlank)) return {};
  Position position{};
  for (Index a = 0; a < sizeOf(letters_); ++a) position[a] = table_.number(row, prefix + letters_[a]);
  return position;
}

}  // namespace helmholtz
