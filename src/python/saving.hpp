// The program's report and files, for solves that a caller holds. All is collective.
#pragma once

#include "python/workspace.hpp"

namespace helmholtz {

// `solves` are those of all tasks, or a single one, which then stands as a run of its own.
std::string reportOf(const Job& job, const SharedSolves& solves);
// `words` are the options that name results.
void save(const Job& job, const SharedSolves& solves, const std::vector<std::string>& words,
          const Warn& warn);

std::vector<Outcome> outcomesOf(const SharedSolves& solves);

}  // namespace helmholtz
