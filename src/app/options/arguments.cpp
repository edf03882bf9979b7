#include "app/options/arguments.hpp"

#include <algorithm>
#include <cmath>

#include "app/console.hpp"
#include "formats/input_error.hpp"
#include "formats/text/units.hpp"

namespace helmholtz {

std::optional<std::string> rawOption(const std::string& option) {
  const char* value = nullptr;
  PetscBool given = PETSC_FALSE;
  pseudodiff::check(PetscOptionsFindPair(nullptr, nullptr, option.c_str(), &value, &given));
  if (given == PETSC_FALSE) return {};
  return value != nullptr ? value : "";
}

bool flagOption(const std::string& option) {
  const auto text = rawOption(option);
  if (!text) return false;
  const std::string word = lowerCase(*text);
  if (word.empty() || word == "1" || word == "true" || word == "yes" || word == "on") return true;
  if (word == "0" || word == "false" || word == "no" || word == "off") return false;
  refuse(option, " is a switch, and cannot take '", *text, "'. Give it alone.");
}

std::optional<std::string> textOption(const std::string& option) {
  auto text = rawOption(option);
  if (text && text->empty()) refuse(option, " needs a value. -help shows its form.");
  return text;
}

std::vector<std::string> listOption(const std::string& option) {
  std::vector<std::string> items;
  const auto text = textOption(option);
  if (!text) return items;
  std::istringstream stream(*text + ",");
  for (std::string item; std::getline(stream >> std::ws, item, ',');) {
    if (item.empty()) refuse(option, " ", *text, " has an empty item. Write lists as a,b,c without spaces.");
    items.push_back(item);
  }
  return items;
}

std::optional<int> choiceOption(const std::string& option, const std::vector<std::string>& choices) {
  const auto text = textOption(option);
  if (!text) return {};
  const auto found = std::find(choices.begin(), choices.end(), lowerCase(*text));
  if (found == choices.end()) refuse(option, " ", *text, " is unknown. Use one of: ", listText(choices), ".");
  return static_cast<int>(found - choices.begin());
}

std::optional<double> quantityOf(const std::string& text, const std::string& unit) {
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  if (end == text.c_str() || !std::isfinite(number)) return {};
  while (*end == ' ') ++end;
  if (*end == 0) return number;
  const auto ratio = unitFactor(end, unit);
  return ratio ? std::optional(number * *ratio) : std::nullopt;
}

std::vector<double> numbersOption(const std::string& option, const std::string& unit) {
  std::vector<double> numbers;
  for (const std::string& item : listOption(option)) {
    const auto number = quantityOf(item, unit);
    if (!number)
      refuse(option, " cannot take '", item, "'. Give a number",
             unit.empty() ? "" : " in " + unit + ", or in a like unit that follows it", ".");
    numbers.push_back(*number);
  }
  return numbers;
}

std::optional<double> numberOption(const std::string& option, const std::string& unit) {
  const std::vector<double> numbers = numbersOption(option, unit);
  if (numbers.size() > 1) refuse(option, " takes one number, not a list. Write decimals with a point.");
  return numbers.empty() ? std::nullopt : std::optional(numbers[0]);
}

std::optional<double> positiveOption(const std::string& option, const std::string& unit) {
  const auto number = numberOption(option, unit);
  if (number && *number <= 0) refuse(option, " is ", *number, ". Give a positive number.");
  return number;
}

std::optional<int> countOption(const std::string& option) {
  const auto number = positiveOption(option);
  if (!number) return {};
  if (*number != std::floor(*number) || *number > 1e6)
    refuse(option, " is ", *number, ". Give a whole number, up to a million.");
  return static_cast<int>(*number);
}

std::vector<std::string> optionsFiles() {
  int count = 0;
  char** words = nullptr;
  pseudodiff::check(PetscGetArgs(&count, &words));
  std::vector<std::string> paths;
  for (int i = 2; i < count; ++i)
    if (lowerCase(words[i - 1]) == "-options_file") paths.emplace_back(words[i]);
  return paths;
}

void refuseAnyOf(const std::vector<std::string>& options, const std::string& reason) {
  for (const std::string& option : options)
    if (isGiven(option)) refuse(option, " ", reason);
}

}  // namespace helmholtz
