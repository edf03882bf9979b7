#include "formats/text/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "formats/input_error.hpp"
#include "formats/text/strings.hpp"

namespace helmholtz {
namespace {

// Takes the marks out of such as 12,345,678. False if they do not stand between thousands.
bool ungroup(std::string& text, char decimalMark) {
  const size_t start = startsWith(text, "-") ? 1 : 0;
  const size_t first = text.find_first_not_of("0123456789", start);
  if (first == std::string::npos || text[first] == decimalMark || text.find_first_of(".,' ") != first)
    return true;
  if (first == start || first - start > 3 || text[start] == '0') return false;
  const char mark = text[first];
  for (size_t at = first; at < text.size() && text[at] == mark; at += 3) {
    text.erase(at, 1);
    if (std::min(text.find_first_not_of("0123456789", at), text.size()) != at + 3) return false;
  }
  return true;
}

std::optional<double> valueWith(std::string_view cell, char decimalMark) {
  constexpr size_t longestNumber = 400;
  if (cell.size() > longestNumber) return {};
  if (startsWith(cell, "+") && !startsWith(cell, "+-")) cell.remove_prefix(1);
  std::string text(cell);
  if (!ungroup(text, decimalMark) || text.find(decimalMark == '.' ? ',' : '.') != std::string::npos)
    return {};
  for (char& letter : text) {
    if (letter == ',') letter = '.';
    if (letter == 'd' || letter == 'D') letter = 'e';  // Fortran's exponent
  }
  double value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure != std::errc() || end != text.data() + text.size()) return {};
  return value;
}

}  // namespace

bool isNumber(std::string_view cell) { return valueWith(cell, '.') || valueWith(cell, ','); }

void refuseAsNoNumber(const std::string& where, std::string_view cell) {
  if (cell.empty()) refuse(where, " has a blank cell where a number is needed. Fill it in.");
  refuse(where, " has ", excerpt(cell),
         " where a number is needed. Correct it, or put # before the line to skip it.");
}

bool NumberReader::observe(std::string_view cell) {
  const bool withPoint = valueWith(cell, '.').has_value(), withComma = valueWith(cell, ',').has_value();
  seenPoint_ = seenPoint_ || (withPoint && !withComma);
  seenComma_ = seenComma_ || (withComma && !withPoint);
  return withPoint || withComma;
}

double NumberReader::value(std::string_view cell, const std::function<std::string()>& where) const {
  const std::optional<double> withPoint = valueWith(cell, '.'), withComma = valueWith(cell, ',');
  if (!withPoint && !withComma) refuseAsNoNumber(where(), cell);
  if (!withPoint || !withComma || cell.find_first_of(".,") == std::string_view::npos)
    return withPoint.value_or(withComma.value_or(0));
  if (seenPoint_ != seenComma_) return seenPoint_ ? *withPoint : *withComma;
  // Semicolons come from the countries that put points between thousands.
  if (!seenComma_ && separator_ != ';' && cell.find(',') == std::string_view::npos) return *withPoint;
  refuse(where(), " has ", excerpt(cell), ", which is ambiguous: it may be ",
         std::min(*withPoint, *withComma), " or ", std::max(*withPoint, *withComma),
         ". Leave out a mark between thousands, or add a fourth decimal.");
}

}  // namespace helmholtz
