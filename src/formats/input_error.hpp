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

inline constexpr const char* outOfMemoryText =
    "Out of memory. Use a smaller model or fewer points per wavelength, or more machines.";

struct Diagnosis {
  bool isBadInput = false;
  std::string message;
};

// A lack of memory and what the system refuses, such as a file, are the user's to cure. Any other exception
// is a fault of the program, and its message says where it arose if that is known.
Diagnosis diagnosisOf(const std::exception& error);

// Runs `body`, which must not communicate. If it throws on any rank, all ranks throw with the diagnosis of
// the lowest such rank: an InputError for bad input, and a std::runtime_error for a fault.
void collectively(MPI_Comm comm, const std::function<void()>& body,
                  pseudodiff::SourceLine line = pseudodiff::SourceLine::here());

// The same, with `body` run by the first rank alone.
void onFirstRank(MPI_Comm comm, const std::function<void()>& body,
                 pseudodiff::SourceLine line = pseudodiff::SourceLine::here());

}  // namespace helmholtz
