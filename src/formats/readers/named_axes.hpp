// Axes that a file gives one by one, each along a coordinate of its own.
#pragma once

#include "formats/array_file.hpp"

namespace helmholtz {

struct NamedAxis {
  std::string name, unit;  // as the file spells them; either may be empty
  double first = 0;
  double step = 0;  // negative where the coordinate falls, and 0 if it is unknown
  bool uneven = false;

  static NamedAxis through(const std::string& name, const std::string& unit,
                           const std::vector<double>& coordinates);
};

// Gives `info` the names of its long axes and, if all have even steps of a known length, its spacing, origin
// and frame.
void adoptAxes(const std::vector<NamedAxis>& axes, ArrayInfo& info);

}  // namespace helmholtz
