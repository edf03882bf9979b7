// The check that a classic NetCDF file holds what it promises. The library trusts the header: it allocates
// whatever that says, and gives zeros past the end of the file.
#pragma once

#include <string>

namespace helmholtz {

void checkNetcdfLayout(const std::string& path);

}  // namespace helmholtz
