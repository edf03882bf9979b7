// Pictures of a solve, and of the set-up before any. All is collective.
#pragma once

#include "app/job/job.hpp"
#include "formats/field_output.hpp"
#include "simulation/measurements/focus.hpp"

namespace helmholtz {

// `field` has its impedance. With a `map`, it holds that quantity in place of the pressure.
void drawField(const std::string& path, const Job& job, const Task& task, const ModelField& field,
               const Focus& focus, const std::optional<RealQuantity>& map);

// The speed of sound, with the sources and receivers of all shots.
void drawSetUp(const std::string& path, const Job& job);

}  // namespace helmholtz
