// All that the user asked for, read and checked before any solve.
#pragma once

#include "app/job/destinations.hpp"
#include "simulation/solver/memory.hpp"

namespace helmholtz {

// A problem, with where it runs and where its results go. The same on all ranks.
struct Job : Problem {
  Options options;
  std::string command;  // for the record
  Resources resources;
  Destinations destinations;
};

// These are collective on the ranks of the options.

// Makes no pass over the medium, and leaves the destinations empty.
Job jobOf(const Options& options, Model model, const Warn& warn);
// Examines the medium, if the job fits the memory.
void examineJob(Job& job, const Warn& warn);
void requireSource(const Job& job);
// All of those, for a job that must be able to write its results.
Job readJob(const Options& options, const Warn& warn);

}  // namespace helmholtz
