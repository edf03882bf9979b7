#include "formats/table.hpp"

#include <algorithm>
#include <cmath>

#include "formats/input_error.hpp"
#include "formats/text/cells.hpp"
#include "formats/text/strings.hpp"
#include "formats/text/units.hpp"

namespace helmholtz {
namespace {

constexpr Index largestTable = 1 << 26;

// A row with a slip in it must not pass for a title and vanish.
bool beginsLikeRow(const std::vector<std::string>& cells) {
  const Index numbers = std::count_if(cells.begin(), cells.end(), isNumber);
  return numbers > 1 || (numbers == 1 && cells[0].find_first_of("0123456789+-.") == 0);
}

// A cell such as "3 mm" as its number and the factor to `unit`. Any other cell stays whole, without a factor.
std::pair<std::string_view, std::optional<double>> withoutUnit(std::string_view cell,
                                                               const std::string& unit) {
  for (size_t at = 1; at < std::min<size_t>(cell.size(), 40) && !unit.empty(); ++at) {
    if (!isDigit(cell[at - 1]) || isDigit(cell[at]) || cell[at] == '.' || cell[at] == ',') continue;
    if (const auto factor = unitFactor(std::string(cell.substr(at)), unit))
      return {cell.substr(0, at), factor};
  }
  return {cell, std::nullopt};
}

// Such as "mm, mm, -" below the titles.
bool isRowOfUnits(const std::vector<std::string>& cells, const std::vector<TablePlace>& places) {
  for (size_t i = 0; i < cells.size(); ++i)
    if (!places[i].unit.empty() && !cells[i].empty() && cells[i] != "-" &&
        !unitFactor(cells[i], places[i].unit))
      return false;
  const auto hasUnit = [](const TablePlace& place) { return !place.unit.empty(); };
  return std::any_of(places.begin(), places.begin() + sizeOf(cells), hasUnit) &&
         std::none_of(cells.begin(), cells.end(), isNumber);
}

void checkCells(const std::vector<std::string>& cells, const LineReader& lines, Index line) {
  for (const std::string& cell : cells) {
    const std::string word = lowerCase(cell);
    if (word == "total" || word == "sum") refuse(lines.where(line), " is a row of totals. Remove it.");
    if (startsWith(cell, "\""))
      refuse(lines.where(line), " opens a quote that it does not close. Keep each cell on one line.");
  }
}

// The titles that a table without any is taken to have. `line` is the last one before its rows.
TableTitles impliedTitles(const std::string& path, const std::vector<Line>& lines,
                          const std::vector<Column>& columns, const std::vector<std::string>& untitled) {
  const char separator = guessSeparator(lines);
  std::vector<std::string> above;
  for (const Line& line : lines) {
    if (isComment(line.text)) continue;
    const std::vector<std::string> cells = splitCells(line.text, separator);
    const bool isRow = beginsLikeRow(cells);
    if (!isRow && !cells.empty()) above = cells;
    if (!isRow) continue;
    const auto indent =
        std::find_if_not(cells.begin(), cells.end(), std::mem_fn(&std::string::empty)) - cells.begin();
    const Index given = sizeOf(cells) - indent;
    // Unknown titles may put the columns in another order.
    if (untitled.empty() || (above.size() == cells.size() && given > 1)) break;
    if (given > sizeOf(untitled))
      refuse(path, ", line ", line.number, " has ", given, " cells, but a table without titles has at most ",
             commaList(untitled),
             ". Add a row of titles; with decimal commas, put semicolons between the cells.");
    TableTitles titles{line.number - 1, separator, std::vector<std::string>(indent)};
    titles.cells.insert(titles.cells.end(), untitled.begin(), untitled.begin() + given);
    return titles;
  }
  refuse(path, " has no row of known titles with rows of numbers below it. Name its columns from ",
         columnList(columns), '.');
}

}  // namespace

Table::Table(const std::string& path, const std::vector<Column>& columns,
             const std::vector<std::string>& untitled)
    : path_(path) {
  if (fileSize(path) > largestTable) refuse(path, " is past the limit of 64 MiB for a table. Split it.");
  const std::vector<Line> head = firstLines(path);
  const std::optional<TableTitles> found = findTitles(head, columns);
  TableTitles titles = found ? *found : impliedTitles(path, head, columns, untitled);
  places_ = placesOf(titles.cells, columns, joined(path, ", line ", titles.line));
  // Titles that were typed above pasted rows need not share their separator.
  const auto first = std::find_if(head.begin(), head.end(), [&](const Line& line) {
    return line.number > titles.line && !isComment(line.text);
  });
  if (first != head.end() && places_.size() > 1 && splitCells(first->text, titles.separator).size() == 1)
    titles.separator = guessSeparator({first, head.end()});
  titled_ = found.has_value();
  readRows(titles);
  if (rows_.empty()) refuse(path, " has no rows below its titles. Add at least one.");
}

void Table::readRows(const TableTitles& titles) {
  numbers_ = NumberReader(titles.separator);
  LineReader lines(path_);
  for (Line line; lines.next(line);) {
    if (line.number <= titles.line || isComment(line.text)) continue;
    std::vector<std::string> cells = splitCells(line.text, titles.separator);
    if (cells.empty() || cells == titles.cells) continue;
    checkCells(cells, lines, line.number);
    // Without titles or marks for blank cells, nothing says which cell a short row lacks.
    const bool mayBeShort = titled_ && titles.separator != ' ';
    const bool endsInRemark = places_.back().name.empty();
    if ((cells.size() > places_.size() && !(endsInRemark && titles.separator == ' ')) ||
        (cells.size() + (endsInRemark ? 1 : 0) < places_.size() && !mayBeShort))
      refuse(
          lines.where(line.number), " has ", cells.size(), " cells, but the table has ", places_.size(),
          " columns. Complete or shorten the row; with decimal commas, blank cells or spaces in names, put ",
          "semicolons between the cells.");
    cells.resize(std::min(cells.size(), places_.size()));
    if (rows_.empty() && isRowOfUnits(cells, places_)) {
      for (size_t i = 0; i < cells.size(); ++i)
        places_[i].scale = unitFactor(cells[i], places_[i].unit).value_or(places_[i].scale);
      continue;
    }
    for (size_t i = 0; i < cells.size(); ++i)
      if (!places_[i].name.empty()) numbers_.observe(withoutUnit(cells[i], places_[i].unit).first);
    rows_.push_back({line.number, std::move(cells)});
  }
}

int Table::placeOf(const std::string& column) const {
  for (int place = 0; place < sizeOf(places_); ++place)
    if (places_[place].name == column) return place;
  return -1;
}

bool Table::has(const std::string& column) const { return placeOf(column) >= 0; }

void Table::require(const std::string& column) const {
  if (!has(column)) refuse(path_, " has no column ", column, ". Add it, with that title.");
}

std::string Table::text(Index row, const std::string& column) const {
  const int place = placeOf(column);
  return place >= 0 && place < sizeOf(rows_[row].cells) ? rows_[row].cells[place] : "";
}

std::string Table::keyword(Index row, const std::string& column) const {
  std::string word = lowerCase(text(row, column));
  std::replace_if(
      word.begin(), word.end(), [](char letter) { return letter == ' ' || letter == '-'; }, '_');
  return word;
}

std::optional<double> Table::optionalNumber(Index row, const std::string& column) const {
  const std::string cell = text(row, column);
  if (cell.empty()) return {};
  const TablePlace& place = places_[placeOf(column)];
  const auto cellName = [&] { return where(row) + ", column " + column; };
  const auto [digits, factor] = withoutUnit(cell, place.unit);
  const double value = numbers_.value(digits, cellName) * factor.value_or(place.scale);
  if (!std::isfinite(value)) refuseAsNoNumber(cellName(), cell);
  return value;
}

double Table::number(Index row, const std::string& column) const {
  require(column);
  if (const std::optional<double> value = optionalNumber(row, column)) return *value;
  refuseAsNoNumber(where(row) + ", column " + column, "");
}

std::string Table::where(Index row) const { return joined(path_, ", line ", rows_[row].line); }

}  // namespace helmholtz
