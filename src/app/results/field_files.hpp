// Stores and draws the field of one solve.
#pragma once

#include "app/job.hpp"

namespace helmholtz {

// Collective. Returns the measures of the field, which hold on the first rank.
Focus measureAndWrite(const Job& job, const Task& task, ModelField field);

}  // namespace helmholtz
