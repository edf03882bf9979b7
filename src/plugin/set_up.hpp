// Takes a PC from its operator to a plan that works, down the ladder if need be. All is collective.
#pragma once

#include "plugin/pc.hpp"

namespace pseudodiff {

// From the top of the ladder.
void setUpPlan(PC pc);
// The rung that should take over from the one in force, if any. See Ladder::judge.
std::optional<Index> judgeRung(PC pc, const Trend& trend, bool isLast);
// Sets up that rung, or the next that can be.
void moveToRung(PC pc, Index rung);

// The matrix whose inverse the PC stands for.
Mat invertedMatrixOf(PC pc);
// `in` and `out` are laid out as its vectors.
void applyPlan(PcData& data, Vec in, Vec out, bool transposed);

}  // namespace pseudodiff
