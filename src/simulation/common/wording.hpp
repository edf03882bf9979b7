// For messages: numbers in the form that people write them, and where a warning goes.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace helmholtz {

// Takes a warning of what is unusual but may be meant. Every rank calls it, with the same text.
using Warn = std::function<void(const std::string&)>;

std::string rounded(double value, int digits = 4);
// With an SI prefix, as in "500 kHz".
std::string quantityText(double value, const std::string& unit);
std::string bytesText(double bytes);
std::string durationText(double seconds);
// As "5000 m, 40 m".
std::string lengthsText(const double* lengths, int count, const std::string& separator = ", ");
std::string listText(const std::vector<std::string>& items, const std::string& separator = ", ");

}  // namespace helmholtz
