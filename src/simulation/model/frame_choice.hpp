// Settles the user's coordinates: along the array's axes, in another order, or the file's own.
#pragma once

#include "simulation/model/inputs.hpp"

namespace helmholtz {

// `stored` has the files' shape, and their spacing and origin where they state them.
ShearedGrid framedGrid(Model& model, const ModelGrid& stored, const GridInputs& given, const Warn& warn);

// As "the first sample at 36 mm, -2 mm, -8 mm (RAS), and oblique axes".
std::string frameText(const FileFrame& frame);

}  // namespace helmholtz
