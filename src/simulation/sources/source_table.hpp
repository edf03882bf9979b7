// Sources from a text table. docs/sources.md lists the columns.
#pragma once

#include <string>

#include "simulation/sources/array_placement.hpp"

namespace helmholtz {

// Sources that fire together.
struct Shot {
  std::string name;  // as in the table's shot column
  std::vector<Source> sources;
};

// What stands in for a table's blank cells. Positions and directions are in the table's coordinates.
struct ElementDefaults {
  std::optional<SourceKind> kind;
  std::optional<double> aperture, width, height, velocity;
  std::optional<Position> focus, normal;

  bool hasSize() const { return aperture || width || height; }
};

struct SourceTableInputs {
  std::optional<double> metresPerUnit;  // of lengths that carry no unit
  ElementDefaults elements;
  ArrayPlacement placement;
};

// Checked sources, by shot in order of first appearance. A table without a shot column is one shot.
std::vector<Shot> readShots(const std::string& path, int dimensions, const SourceTableInputs& inputs = {});

}  // namespace helmholtz
