// What the user reads, and numbers in the form that people write them.
#pragma once

#include <string>
#include <vector>

namespace helmholtz {

void say(const std::string& line, bool fromThisRank);
// These two print on the job's first rank.
void say(const std::string& line);
void warn(const std::string& line);

// A line that begins with a heading of fixed width.
std::string headed(const std::string& heading, const std::string& text);

bool outputIsTerminal();

std::string rounded(double value, int digits = 4);
// With an SI prefix, as in "500 kHz".
std::string quantityText(double value, const std::string& unit);
std::string bytesText(double bytes);
std::string durationText(double seconds);
// As "5000 m, 40 m".
std::string lengthsText(const double* lengths, int count, const std::string& separator = ", ");
std::string listText(const std::vector<std::string>& items, const std::string& separator = ", ");

}  // namespace helmholtz
