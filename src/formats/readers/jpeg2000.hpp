// JPEG 2000 through OpenJPEG, which DCMTK lacks and many archives of scans use.
#pragma once

#include <cstdint>
#include <string_view>

#include "formats/box.hpp"

namespace helmholtz {

// Row by row. Empty unless `packed` is a whole grey image of that size.
std::vector<std::int32_t> jpeg2000Pixels(std::string_view packed, Index rows, Index columns);

}  // namespace helmholtz
