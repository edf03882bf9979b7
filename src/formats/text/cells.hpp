// Lines cut into cells.
#pragma once

#include <array>

#include "formats/text/lines.hpp"

namespace helmholtz {

// In order of trust. A space stands for any run of spaces and tabs.
inline constexpr std::array<char, 5> separators = {';', '|', '\t', ' ', ','};

// The line without the #, % or // that makes it a comment.
std::string_view uncommented(std::string_view line);
bool isComment(std::string_view line);

// Trimmed and unquoted cells, without blank ones at the end and without a closing # comment.
std::vector<std::string> splitCells(std::string_view line, char separator);

// The separator that turns the rows into numbers. For a single column it is one that does not occur.
char guessSeparator(const std::vector<Line>& lines);

}  // namespace helmholtz
