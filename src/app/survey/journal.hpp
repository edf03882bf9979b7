// Keeps each finished solve of a survey in a folder beside the results, so that the same command resumes it.
// Nothing here communicates.
#pragma once

#include <filesystem>

#include "app/results/outcome.hpp"

namespace helmholtz {

class Journal {
 public:
  // Does nothing for a single solve, or for a run that writes no file.
  explicit Journal(const Job& job);

  // The solves that this same job has finished and whose files are as it left them. Warns of all others.
  std::vector<Outcome> open() const;
  void record(const Outcome& outcome) const;
  void remove() const;

 private:
  std::filesystem::path entryOf(Index task) const;
  std::optional<Outcome> read(Index task) const;

  const Job& job_;
  std::filesystem::path folder_;
  std::string heading_;
};

}  // namespace helmholtz
