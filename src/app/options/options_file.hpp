// Options files as editors save them. PETSc reads only plain ones.
#pragma once

#include <petscsys.h>

#include <string>
#include <vector>

namespace helmholtz {

// The options and values in a file. None for a pipe, which cannot be read again, or for YAML.
std::vector<std::string> wordsInOptionsFile(const std::string& path);

// Collective, and needs no PETSc. Puts the words of each -options_file that PETSc would misread in its place.
std::vector<std::string> withOddFilesSpeltOut(MPI_Comm comm, const std::vector<std::string>& words);

}  // namespace helmholtz
