// The lines that tell the user what is being solved and what came of it.
#pragma once

#include "app/results/outcome.hpp"

namespace helmholtz {

// These print on the job's first rank.
void sayModel(const Job& job);
void sayGrids(const Job& job);
void sayCost(const RunCost& cost);

std::string samplingText(const ModelGrid& grid);
// One line in a survey, and a few for a single solve.
std::string outcomeText(const Job& job, const Outcome& outcome);
// What went wrong and what to try.
std::string failureText(const Job& job, const std::vector<Outcome>& failed);
// The same for a caller that stops at the first.
std::string failureText(const Job& job, const Outcome& failed);

}  // namespace helmholtz
