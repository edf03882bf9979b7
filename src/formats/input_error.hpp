// Faults in what the user gave, as opposed to faults in the program.
#pragma once

#include <functional>
#include <stdexcept>

#include "support/broadcast.hpp"

namespace helmholtz {

using pseudodiff::broadcast;
using pseudodiff::joined;

// The message names the cause and the cure.
struct InputError : std::runtime_error {
  using runtime_error::runtime_error;
};

template <class... Parts>
[[noreturn]] void refuse(const Parts&... message) {
  throw InputError(joined(message...));
}

// Runs `body`, which must not communicate. If it throws on any rank, all ranks throw an InputError with the
// message of the lowest such rank.
void collectively(MPI_Comm comm, const std::function<void()>& body);

// The same, with `body` run by the first rank alone.
void onFirstRank(MPI_Comm comm, const std::function<void()>& body);

}  // namespace helmholtz
