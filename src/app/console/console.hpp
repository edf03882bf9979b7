// The program's lines on the terminal or in a log.
#pragma once

#include "simulation/common/wording.hpp"

namespace helmholtz {

void say(const std::string& line, bool fromThisRank);
// These two print on the job's first rank.
void say(const std::string& line);
void warn(const std::string& line);

// A line that begins with a heading of fixed width.
std::string headed(const std::string& heading, const std::string& text);

bool outputIsTerminal();

}  // namespace helmholtz
