// The columns of a table that hold positions and directions.
#pragma once

#include "formats/table.hpp"
#include "simulation/sources/source_grid.hpp"

namespace helmholtz {

// Adds <prefix>x, y and z. `bareScale` is for numbers without a unit.
void addCoordinateColumns(std::vector<Column>& columns, const std::string& prefix, const std::string& unit,
                          double bareScale = 1);

// The first few of x, y and z, as a table without titles has them.
std::vector<std::string> plainCoordinates(int dimensions);

// Which of a table's x, y and z are the model's axes. In 2D those are x and y, or x and z.
class CoordinateColumns {
 public:
  // Refuses coordinates that the model has no axis for, unless they are 0 throughout.
  CoordinateColumns(const Table& table, const std::vector<std::string>& prefixes, int dimensions);

  const std::vector<std::string>& letters() const { return letters_; }
  // With `mayLackLast`, a table without its last coordinate has 0 there.
  Position position(Index row, bool mayLackLast = false) const;
  // Nothing if all its cells are blank.
  std::optional<Position> optional(Index row, const std::string& prefix) const;

 private:
  const Table& table_;
  std::vector<std::string> letters_;
};

}  // namespace helmholtz
