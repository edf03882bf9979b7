#include "formats/text/titles.hpp"

#include <algorithm>
#include <set>

#include "formats/input_error.hpp"
#include "formats/text/cells.hpp"
#include "formats/text/numbers.hpp"
#include "formats/text/strings.hpp"
#include "formats/text/units.hpp"

namespace helmholtz {
namespace {

// So that focus_x, Focus X and focusX are one title.
std::string titleKey(const std::string& title) {
  std::string key;
  for (const char letter : lowerCase(title))
    if (std::string_view(" _-.:*").find(letter) == std::string_view::npos) key += letter;
  return key;
}

const Column* columnTitled(const std::string& title, const std::vector<Column>& columns) {
  const std::string key = titleKey(title);
  for (const Column& column : columns)
    for (const std::string& name : column.names)
      if (titleKey(name) == key) return &column;
  return nullptr;
}

struct ParsedTitle {
  const Column* column;
  std::string unit;
};

// Takes x, x (mm), x [mm], x_mm, x/mm and x in mm.
ParsedTitle parseTitle(const std::string& title, const std::vector<Column>& columns) {
  constexpr size_t longestTitle = 100;
  if (title.size() > longestTitle) return {nullptr, ""};
  if (const Column* column = columnTitled(title, columns)) return {column, ""};
  const size_t open = title.find_first_of("([");
  if (open != std::string::npos && title.find_first_of(")]") == title.size() - 1)
    return {columnTitled(title.substr(0, open), columns), title.substr(open + 1, title.size() - open - 2)};
  for (size_t at = title.find_first_of("_/ "); at != std::string::npos;
       at = title.find_first_of("_/ ", at + 1)) {
    const Column* column = columnTitled(title.substr(0, at), columns);
    const std::string unit = title.substr(at + (startsWith(lowerCase(title.substr(at)), " in ") ? 4 : 1));
    if (column != nullptr && !unit.empty() && unitFactor(unit, column->unit)) return {column, unit};
  }
  return {nullptr, ""};
}

bool isRemark(const std::string& title) {
  static const std::set<std::string> remarks{"note",   "notes",   "comment",    "comments",
                                             "remark", "remarks", "description"};
  return remarks.count(titleKey(title)) != 0;
}

// Zero for a row that is no row of titles. A comment must consist of titles, and yields to a plain row.
Index titleFitness(const std::vector<std::string>& cells, bool commented,
                   const std::vector<Column>& columns) {
  constexpr size_t mostColumns = 1000;
  if (cells.size() > mostColumns || std::any_of(cells.begin(), cells.end(), isNumber)) return 0;
  Index known = 0, unknown = 0;
  for (const std::string& cell : cells)
    if (!cell.empty() && !isRemark(cell)) ++(parseTitle(cell, columns).column != nullptr ? known : unknown);
  if (commented) return unknown == 0 ? known : 0;
  return known >= std::clamp<Index>(unknown, 1, 2) ? mostColumns * (known + 1) - unknown : 0;
}

double titleScale(const ParsedTitle& parsed, const std::string& title, const std::string& where) {
  const std::string &given = parsed.unit, &wanted = parsed.column->unit;
  if (given.empty() || (wanted.empty() && (given == "-" || given == "1"))) return parsed.column->bareScale;
  if (const std::optional<double> factor = unitFactor(given, wanted)) return *factor;
  refuse(where, ": the unit in ", excerpt(title), " does not fit that column. ",
         wanted.empty() ? "Leave it out." : "Use " + wanted + '.');
}

}  // namespace

std::vector<std::string> titleCells(std::string_view line, char separator) {
  std::vector<std::string> titles;
  for (const std::string& cell : splitCells(uncommented(line), separator)) {
    if (separator == ' ' && !titles.empty() && cell.find_first_of("([") == 0)
      titles.back() += cell;
    else
      titles.push_back(cell);
  }
  return titles;
}

std::optional<TableTitles> findTitles(const std::vector<Line>& lines, const std::vector<Column>& columns) {
  std::optional<TableTitles> best;
  Index bestFitness = 0;
  for (const Line& line : lines)
    for (const char separator : separators) {
      const std::vector<std::string> cells = titleCells(line.text, separator);
      const Index fitness = titleFitness(cells, isComment(line.text), columns);
      if (fitness <= bestFitness) continue;
      best = TableTitles{line.number, separator, cells};
      bestFitness = fitness;
    }
  return best;
}

std::vector<TablePlace> placesOf(const std::vector<std::string>& titles, const std::vector<Column>& columns,
                                 const std::string& where) {
  std::vector<TablePlace> places;
  std::set<const Column*> seen;
  for (const std::string& title : titles) {
    const ParsedTitle parsed = parseTitle(title, columns);
    if (parsed.column == nullptr && (title.empty() || isRemark(title))) {
      places.emplace_back();
      continue;
    }
    if (parsed.column == nullptr)
      refuse(where, ": there is no column ", excerpt(title), ". The columns are ", columnList(columns),
             "; call it note to pass over it.");
    if (!seen.insert(parsed.column).second)
      refuse(where, ": the column ", parsed.column->names[0], " is given twice. Remove one.");
    places.push_back({parsed.column->names[0], parsed.column->unit, titleScale(parsed, title, where)});
  }
  return places;
}

std::string columnList(const std::vector<Column>& columns) {
  std::vector<std::string> names;
  names.reserve(columns.size());
  for (const Column& column : columns) names.push_back(column.names[0]);
  return commaList(names);
}

}  // namespace helmholtz
