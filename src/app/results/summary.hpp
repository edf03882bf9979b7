// The lines that tell the user what is being solved and what came of it.
#pragma once

#include "app/results/outcome.hpp"

namespace helmholtz {

// These two print on the job's first rank.
void sayModel(const Job& job);
void sayCost(const RunCost& cost);

std::string samplingText(const ModelGrid& grid);
std::string gridLine(const Job& job, double frequency);
// One line in a survey, and a few for a single solve.
std::string outcomeText(const Job& job, const Outcome& outcome);
// What went wrong and what to try.
std::string failureText(const Job& job, const std::vector<Outcome>& failed);

}  // namespace helmholtz
