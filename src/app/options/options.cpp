#include "app/options/options.hpp"

#include <algorithm>
#include <cmath>

#include "app/options/options_file.hpp"
#include "formats/input_error.hpp"
#include "formats/text/units.hpp"
#include "simulation/common/wording.hpp"

namespace helmholtz {

using pseudodiff::check;

Options Options::global(std::vector<std::string> words) {
  Options options;
  options.words_ = std::move(words);
  return options;
}

// PetscOptionsInsertArgs would read an options file on all ranks of the world.
Options::Options(MPI_Comm comm, std::vector<std::string> words) : comm_(comm), words_(std::move(words)) {
  PetscOptions created = nullptr;
  check(PetscOptionsCreate(&created));
  database_.reset(created, [](PetscOptions owned) { static_cast<void>(PetscOptionsDestroy(&owned)); });
  const std::vector<std::string> spelt = withOddFilesSpeltOut(comm, words_);
  for (std::size_t i = 0; i < spelt.size(); ++i) {
    const char* value = i + 1 < spelt.size() && !isOptionName(spelt[i + 1]) ? spelt[i + 1].c_str() : nullptr;
    if (value != nullptr && lowerCase(spelt[i]) == "-options_file")
      check(PetscOptionsInsertFile(comm, created, value, PETSC_TRUE));
    else if (isOptionName(spelt[i]))
      check(PetscOptionsSetValue(created, spelt[i].c_str(), value));
  }
}

std::optional<std::string> Options::raw(const std::string& option) const {
  const char* value = nullptr;
  PetscBool given = PETSC_FALSE;
  check(PetscOptionsFindPair(database_.get(), nullptr, option.c_str(), &value, &given));
  if (given == PETSC_FALSE) return {};
  return value != nullptr ? value : "";
}

bool Options::flag(const std::string& option) const {
  const auto given = raw(option);
  if (!given) return false;
  PetscBool value = PETSC_FALSE;
  check(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  const bool understood = PetscOptionsStringToBool(given->c_str(), &value) == 0;
  check(PetscPopErrorHandler());
  if (!understood) refuse(option, " is a switch, and cannot take '", *given, "'. Give it alone.");
  return value == PETSC_TRUE;
}

std::optional<std::string> Options::text(const std::string& option) const {
  auto given = raw(option);
  if (given && given->empty()) refuse(option, " needs a value. -help shows its form.");
  return given;
}

std::vector<std::string> Options::list(const std::string& option) const {
  std::vector<std::string> items;
  const auto given = text(option);
  if (!given) return items;
  std::istringstream stream(*given + ",");
  for (std::string item; std::getline(stream >> std::ws, item, ',');) {
    if (item.empty()) refuse(option, " ", *given, " has an empty item. Write lists as a,b,c without spaces.");
    items.push_back(item);
  }
  return items;
}

std::optional<int> Options::choice(const std::string& option, const std::vector<std::string>& choices) const {
  const auto given = text(option);
  if (!given) return {};
  const auto found = std::find(choices.begin(), choices.end(), lowerCase(*given));
  if (found == choices.end())
    refuse(option, " ", *given, " is unknown. Use one of: ", listText(choices), ".");
  return static_cast<int>(found - choices.begin());
}

std::vector<double> Options::numbers(const std::string& option, const std::string& unit) const {
  std::vector<double> values;
  for (const std::string& item : list(option)) {
    const auto value = quantityOf(item, unit);
    if (!value)
      refuse(option, " cannot take '", item, "'. Give a number",
             unit.empty() ? "" : " in " + unit + ", or in a like unit that follows it", ".");
    values.push_back(*value);
  }
  return values;
}

std::optional<double> Options::number(const std::string& option, const std::string& unit) const {
  const std::vector<double> values = numbers(option, unit);
  if (values.size() > 1) refuse(option, " takes one number, not a list. Write decimals with a point.");
  return values.empty() ? std::nullopt : std::optional(values[0]);
}

std::optional<double> Options::positive(const std::string& option, const std::string& unit) const {
  const auto value = number(option, unit);
  if (value && *value <= 0) refuse(option, " is ", *value, ". Give a positive number.");
  return value;
}

std::optional<int> Options::count(const std::string& option) const {
  const auto value = positive(option);
  if (!value) return {};
  if (*value != std::floor(*value) || *value > 1e6)
    refuse(option, " is ", *value, ". Give a whole number, up to a million.");
  return static_cast<int>(*value);
}

void Options::refuseAnyOf(const std::vector<std::string>& options, const std::string& reason) const {
  for (const std::string& option : options)
    if (has(option)) refuse(option, " ", reason);
}

bool Options::hasAnyOf(const std::vector<std::string>& options) const {
  return std::any_of(options.begin(), options.end(), [&](const std::string& option) { return has(option); });
}

void Options::set(const std::string& option, const std::string& value) const {
  check(PetscOptionsSetValue(database_.get(), option.c_str(), value.c_str()));
}

std::vector<std::string> Options::files() const {
  std::vector<std::string> paths;
  for (std::size_t i = 1; i < words_.size(); ++i)
    if (lowerCase(words_[i - 1]) == "-options_file") paths.push_back(words_[i]);
  return paths;
}

std::vector<std::string> Options::unread() const {
  PetscInt count = 0;
  char **names = nullptr, **values = nullptr;
  check(PetscOptionsLeftGet(database_.get(), &count, &names, &values));
  std::vector<std::string> unused(count);
  for (PetscInt i = 0; i < count; ++i) unused[i] = "-" + lowerCase(names[i]);
  check(PetscOptionsLeftRestore(database_.get(), &count, &names, &values));
  return unused;
}

std::vector<std::string> Options::names() const {
  std::vector<std::string> names;
  std::istringstream text(allText());
  for (std::string word; text >> word;)
    if (isOptionName(word)) names.push_back(lowerCase(word));
  return names;
}

std::string Options::allText() const {
  char* all = nullptr;
  check(PetscOptionsGetAll(database_.get(), &all));
  std::string line(trimmed(all));
  check(PetscFree(all));
  return line;
}

bool isOptionName(const std::string& word) {
  PetscBool isName = PETSC_FALSE;
  check(PetscOptionsValidKey(word.c_str(), &isName));
  return isName == PETSC_TRUE;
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

}  // namespace helmholtz
