// A source s that is given by its samples on the model's grid.
#pragma once

#include <functional>

#include "simulation/sources/source_grid.hpp"

namespace helmholtz {

struct SourceField {
  std::array<Index, 3> shape{1, 1, 1};
  Position origin{}, spacing{1, 1, 1};
  // The samples of a box, in C order. Ranks call it on their own, for a few planes at a time.
  std::function<std::vector<Complex>(const std::array<Index, 3>& first, const std::array<Index, 3>& count)>
      read;
};

// Adds the field to `s`, band-limited to the coarser of the two grids. On equal grids it is copied.
void addSourceField(const SourceGrid& grid, const SourceField& field, Complex* s);

// Where the field has at least half its largest size.
std::vector<Position> strongPlacesOf(const SourceField& field);

}  // namespace helmholtz
