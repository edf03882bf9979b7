// Every option of the program, for -help and for catching misspellings.
#pragma once

#include <string>
#include <vector>

namespace helmholtz {

struct OptionEntry {
  const char *name, *value, *meaning;
};

struct OptionGroup {
  const char* title;
  bool shapesField;
  std::vector<OptionEntry> entries;
};

const std::vector<OptionGroup>& optionCatalogue();

std::string helpText();

// A change to an option that shapes the field makes finished shots stale.
std::vector<std::string> optionNames(bool onlyThoseShapingField);

}  // namespace helmholtz
