#include "formats/text/cells.hpp"

#include <algorithm>

#include "formats/text/numbers.hpp"
#include "formats/text/strings.hpp"

namespace helmholtz {
namespace {

// Takes a cell in quotes off the front of `rest`. Two quotes in it stand for one.
std::string takeQuoted(std::string_view& rest) {
  const char quote = rest[0];
  std::string cell;
  for (rest.remove_prefix(1); !rest.empty(); rest.remove_prefix(1)) {
    if (rest[0] == quote) {
      rest.remove_prefix(1);
      if (rest.empty() || rest[0] != quote) break;
    }
    cell += rest[0];
  }
  return cell;
}

bool isMostlyDigits(std::string_view text) {
  const auto isLetter = [](char letter) { return letter > '9' && letter != ';' && letter != '|'; };
  return std::count_if(text.begin(), text.end(), isDigit) > std::count_if(text.begin(), text.end(), isLetter);
}

// The share of cells that are numbers. Negative if the separator leaves most rows whole.
double separatorFitness(const std::vector<std::string_view>& rows, char separator) {
  Index cut = 0, filled = 0, numbers = 0;
  for (const std::string_view row : rows) {
    const std::vector<std::string> cells = splitCells(row, separator);
    cut += cells.size() > 1 || (separator != ' ' && row.back() == separator) ? 1 : 0;
    filled += sizeOf(cells) - std::count(cells.begin(), cells.end(), "");
    numbers += std::count_if(cells.begin(), cells.end(), isNumber);
  }
  return 2 * cut < sizeOf(rows) || filled == 0 ? -1 : static_cast<double>(numbers) / filled;
}

}  // namespace

std::string_view uncommented(std::string_view line) {
  line = trimmed(line);
  if (!isComment(line)) return line;
  return line.substr(std::min(line.find_first_not_of("#%/ "), line.size()));
}

bool isComment(std::string_view line) {
  line = trimmed(line);
  // A spreadsheet's #N/A or #VALUE! is a faulty cell, and its row must not vanish.
  for (const char* fault : {"#N/A", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?"})
    if (startsWith(line, fault)) return false;
  return startsWith(line, "#") || startsWith(line, "%") || startsWith(line, "//");
}

std::vector<std::string> splitCells(std::string_view line, char separator) {
  const auto separates = [&](char letter) {
    return separator == ' ' ? isBlank(letter) : letter == separator;
  };
  std::vector<std::string> cells;
  for (bool more = true; more;) {
    while (!line.empty() && isBlank(line[0]) && (separator == ' ' || line[0] != separator))
      line.remove_prefix(1);
    if (startsWith(line, "#") && isComment(line)) break;
    const bool quoted = line.find_first_of("\"'") == 0 && line.find(line[0], 1) != std::string_view::npos;
    std::string cell = quoted ? takeQuoted(line) : "";
    const size_t end = std::find_if(line.begin(), line.end(), separates) - line.begin();
    const size_t comment = line.substr(0, end).find(" # ");
    cell += line.substr(0, std::min(end, comment));
    cells.emplace_back(trimmed(cell));
    more = end < line.size() && comment == std::string_view::npos;
    if (more) line.remove_prefix(end + 1);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

char guessSeparator(const std::vector<Line>& lines) {
  std::vector<std::string_view> all, numeric;
  for (const Line& line : lines) {
    if (isComment(line.text) || trimmed(line.text).empty()) continue;
    all.push_back(trimmed(line.text));
    if (isMostlyDigits(line.text)) numeric.push_back(all.back());
  }
  char best = '\t';
  double bestFitness = 0;
  for (const char separator : separators) {
    const double fitness = separatorFitness(numeric.empty() ? all : numeric, separator);
    if (fitness <= bestFitness) continue;
    best = separator;
    bestFitness = fitness;
  }
  return best;
}

}  // namespace helmholtz
