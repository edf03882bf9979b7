// The check that a MATLAB v6 or v7 file holds what it promises. matio trusts it, and gives zeros if it does
// not.
#pragma once

#include <string>

namespace helmholtz {

// Walks over the file's variables, into structs and cells too, and unpacks each compressed one once.
void checkMatlabElements(const std::string& path, bool bigEndian);

}  // namespace helmholtz
