// The values of options, from PETSc's database. Each refuses a value that it cannot read.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/text/strings.hpp"

namespace helmholtz {

// Empty text for an option without a value.
std::optional<std::string> rawOption(const std::string& option);

inline bool isGiven(const std::string& option) { return rawOption(option).has_value(); }
bool flagOption(const std::string& option);
std::optional<std::string> textOption(const std::string& option);

// Split at commas. Empty if the option is absent.
std::vector<std::string> listOption(const std::string& option);

// The index of the value among `choices`.
std::optional<int> choiceOption(const std::string& option, const std::vector<std::string>& choices);

// A finite number in `unit`, from text such as "0.5mm". Nothing if the text is no such number.
std::optional<double> quantityOf(const std::string& text, const std::string& unit);

std::vector<double> numbersOption(const std::string& option, const std::string& unit = "");
std::optional<double> numberOption(const std::string& option, const std::string& unit = "");
std::optional<double> positiveOption(const std::string& option, const std::string& unit = "");
std::optional<int> countOption(const std::string& option);

// Refuses the first of `options` that is given, with "<option> <reason>".
void refuseAnyOf(const std::vector<std::string>& options, const std::string& reason);

// Those that the command line names with -options_file.
std::vector<std::string> optionsFiles();

}  // namespace helmholtz
