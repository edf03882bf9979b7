// The KSP type of pseudodiff/lockstep.h.
#pragma once

namespace pseudodiff::lockstep {

void registerType();

}  // namespace pseudodiff::lockstep
