// Stores and draws the field of one solve.
#pragma once

#include "app/job/job.hpp"
#include "simulation/simulation.hpp"

namespace helmholtz {

// Collective on the field's ranks. The extension picks the format, and a picture needs the impedance.
void writeFieldFiles(const Job& job, const Task& task, const Solution& solution);

}  // namespace helmholtz
