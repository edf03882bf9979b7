// Real quantities that follow from the pressure at each sample.
#pragma once

#include "simulation/resampling/model_field.hpp"

namespace helmholtz {

enum class MapKind {
  intensity,  // |p|^2 / (2 rho c) in W/m2, as for a plane wave
  heating,    // alpha |p|^2 / (rho c) in W/m3
};

// Collective. The field with that quantity in place of its pressure. `medium` is on the field's samples.
ModelField mapOf(MapKind kind, ModelField field, const MaterialMap& medium, double frequency);

}  // namespace helmholtz
