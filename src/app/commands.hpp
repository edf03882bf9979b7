// What the program can be asked to do. Each is collective on the whole job.
#pragma once

#include "app/options/options.hpp"

namespace helmholtz {

void solveJob(const Options& options);

// -info. `file` may be empty.
void describeJob(const Options& options, const std::string& file);

}  // namespace helmholtz
