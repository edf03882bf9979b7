// Slips that show only in the numbers that a model's files hold, and not in the medium that they give.
#pragma once

#include "simulation/common/wording.hpp"
#include "simulation/model/model.hpp"

namespace helmholtz {

// Does not communicate. Shows `visit` a few large slabs that cover `planes`, until it returns false.
void forEachSlab(const ArrayShape& shape, Range planes, const std::function<bool(const Box&)>& visit);

// Collective. Notices a CT that is not in Hounsfield units, and an empty mask among several.
void checkFileValues(MPI_Comm comm, const Model& model, const Warn& warn);

}  // namespace helmholtz
