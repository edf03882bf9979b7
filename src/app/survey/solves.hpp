// Carries out a job's solves.
#pragma once

#include "app/survey/journal.hpp"

namespace helmholtz {

// Collective on the whole job. Each group of ranks takes its share of `tasks`, and sets up once per
// frequency. Returns the outcomes on the first rank of the group that solved them.
std::vector<Outcome> solveTasks(const Job& job, const std::vector<Index>& tasks, const Journal& journal);

}  // namespace helmholtz
