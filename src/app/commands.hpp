// What the program can be asked to do. Each is collective on the whole job.
#pragma once

#include <stdexcept>
#include <string>

namespace helmholtz {

struct NotConverged : std::runtime_error {
  using runtime_error::runtime_error;
};

// `command` is recorded in the results.
void solveJob(const std::string& command);

// -info. `file` may be empty.
void describeJob(const std::string& file);

}  // namespace helmholtz
