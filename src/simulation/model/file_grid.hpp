// Where the samples of a model's files lie. Nothing here communicates.
#pragma once

#include "simulation/model/inputs.hpp"

namespace helmholtz {

// The grid that the files share, with its frame. Also sets what `model` has to say about that: its placement,
// whether it has a spacing, and notes.
ShearedGrid gridOfFiles(Model& model, const GridInputs& given, const Warn& warn);

}  // namespace helmholtz
