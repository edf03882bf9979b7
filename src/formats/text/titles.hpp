// The row of a table that names its columns.
#pragma once

#include <optional>

#include "formats/text/lines.hpp"

namespace helmholtz {

struct Column {
  // Lower case, with _ between words. The first is the name; the others are also accepted.
  std::vector<std::string> names;
  // The unit that number() returns, such as "m", "m/s", "kg/m3", "dB/cm", "Pa", "Hz", "s", "rad" or "deg".
  // A title such as "x (mm)" or "x_mm", or a cell such as "3mm", is converted to it. Empty for plain numbers.
  std::string unit = {};
  double bareScale = 1;  // to that unit, where neither title nor cell has one
};

// One column of a file.
struct TablePlace {
  std::string name;  // of its Column; empty if it is passed over
  std::string unit;  // of its Column
  double scale = 1;  // from the title's unit to that one
};

struct TableTitles {
  Index line = 0;
  char separator = ',';
  std::vector<std::string> cells;
};

// Between spaces, a unit in brackets belongs to the word before it.
std::vector<std::string> titleCells(std::string_view line, char separator);

// The early row that names most of `columns`, if any does.
std::optional<TableTitles> findTitles(const std::vector<Line>& lines, const std::vector<Column>& columns);

// Refuses unknown and repeated titles, and units that do not fit. `where` begins the message.
std::vector<TablePlace> placesOf(const std::vector<std::string>& titles, const std::vector<Column>& columns,
                                 const std::string& where);

std::string columnList(const std::vector<Column>& columns);

}  // namespace helmholtz
