// A model that is saved as one row per point: its coordinates, and its values.
#pragma once

#include "formats/readers/stored_array.hpp"

namespace helmholtz {

// Whether some of the titles are such as x or depth (km).
bool namesCoordinates(const std::vector<std::string>& titles);

// The grid that the rows of `rows` fill, in any order. `name.dataset` picks the column of values. Without
// `titles`, it is null unless the first columns are plainly coordinates.
std::unique_ptr<StoredArray> gridOfPoints(StoredArray& rows, const std::vector<std::string>& titles,
                                          const ArrayName& name);

}  // namespace helmholtz
