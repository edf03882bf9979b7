// Units as files spell them.
#pragma once

#include <optional>
#include <string>

namespace helmholtz {

// What turns a value in `from` into one in `to`, such as 0.001 for "mm" and "m". Nothing if either is unknown
// or they measure different things. Case does not count, so MPa and MHz are never milli.
std::optional<double> unitFactor(const std::string& from, const std::string& to);

}  // namespace helmholtz
