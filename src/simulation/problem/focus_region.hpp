// Where the focus is sought.
#pragma once

#include "simulation/model/material_map.hpp"

namespace helmholtz {

struct FocusRegion {
  enum class Kind { model, box, brain, behindBone };

  Kind kind = Kind::model;
  std::array<Range, 3> box;
  std::vector<double> obliqueEnds;  // of a box in the user's coordinates that lies askew within `box`
  // The peak of point sources is one of them, where the field has no value to seek between samples.
  bool samplesOnly = false;

  // `ends` holds a low and a high end by axis, from x on. With none, it starts at `fromX` if there is one.
  static FocusRegion between(const ModelGrid& grid, std::vector<double> ends, std::optional<double> fromX);

  const char* name() const {
    return std::array{"model", "box", "brain", "behind_bone"}[static_cast<int>(kind)];
  }
  bool holds(const ModelGrid& grid, const Indices& sample, const Material& material) const;
};

}  // namespace helmholtz
