// IDR(s) as a KSP type.
#pragma once

namespace pseudodiff::idr {

// Leaves a type of that name alone, should PETSc or the host have one.
void registerType();

}  // namespace pseudodiff::idr
