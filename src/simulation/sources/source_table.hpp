// Sources and receivers from text tables. docs/sources.md lists the columns.
#pragma once

#include <string>

#include "simulation/sources/source.hpp"

namespace helmholtz {

// Sources that fire together.
struct Shot {
  std::string name;  // as in the table's shot column
  std::vector<Source> sources;
};

// Checked sources, by shot in order of first appearance. A table without a shot column is one shot.
std::vector<Shot> readShots(const std::string& path, int dimensions);

std::vector<Position> readReceivers(const std::string& path, int dimensions);

}  // namespace helmholtz
