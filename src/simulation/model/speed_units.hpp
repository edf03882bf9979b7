// Which units would make sense of a file's speeds.
#pragma once

#include <string>

#include "simulation/model/census.hpp"

namespace helmholtz {

// Turns a number in some unit of speed, slowness or squared slowness into m/s.
struct SpeedUnit {
  double factor = 1;
  int slownessPower = 0;

  static std::optional<SpeedUnit> named(const std::string& unit);
  double operator()(double value) const {
    value *= factor;
    return slownessPower == 0 ? value : slownessPower == 1 ? 1 / value : 1 / std::sqrt(value);
  }
};

// Each unit in which `numbers` would be the speeds of real materials, with those speeds, the likeliest first.
// As "-speed_unit km/s gives 1500 to 3300 m/s". Empty if there is none.
std::string fittingSpeedUnits(const Span& numbers);

}  // namespace helmholtz
